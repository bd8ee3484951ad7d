/** Lists what is plugged in and could be a scanner. */
import { readdirSync, realpathSync } from 'node:fs';
import { devicesAsync } from 'node-hid';
import type { Protocol } from '../../settings/scanner-modes.ts';
import { type Interface, interfacesOf, settingsOf } from './hid/choose.ts';
import { descriptorOf } from './hid/devices.ts';

/** The interfaces of each HID device. */
export async function hidDevices(): Promise<Interface[][]> {
  const byDevice = new Map<string, Interface[]>();
  for (const found of interfacesOf(await devicesAsync(), {}, descriptorOf)) {
    const ids = settingsOf(found.device);
    byDevice.set(ids, [...(byDevice.get(ids) ?? []), found]);
  }
  return [...byDevice.values()];
}

export function modesOf(interfaces: Interface[]): Protocol[] {
  return [...new Set(interfaces.flatMap(({ channels }) => channels.map(({ protocol }) => protocol)))];
}

/**
 * The paths of the serial ports. The name in /dev/serial/by-id is preferred, because it stays the same after
 * replugging.
 */
export function serialPorts(): string[] {
  const list = (folder: string): string[] => {
    try {
      return readdirSync(folder).map((name) => `${folder}/${name}`);
    } catch {
      return [];
    }
  };
  const named = list('/dev/serial/by-id');
  const covered = new Set(named.map((path) => realpathSync(path)));
  return [...named, ...list('/dev').filter((path) => /tty(ACM|USB)\d+$/.test(path) && !covered.has(path))];
}
