/** Picks the scanner from the USB HID devices that are plugged in. */

import type { Device } from 'node-hid';
import { type Message, message } from '../../../../machines/message.ts';
import { problemOf, UserError } from '../../../base/errors.ts';
import { printable } from '../../../base/text.ts';
import type { Protocol } from '../../../settings/scanner-modes.ts';
import { type Channel, channelsOf } from './decoder.ts';

/** The settings that say which scanner is meant. */
export interface Wanted {
  vendorId?: number | undefined;
  productId?: number | undefined;
  serialNumber?: string | undefined;
  protocol?: Protocol | undefined;
}

/** One USB interface. A scanner may have several, such as one for keyboard mode and one for HID POS. */
export interface Interface {
  path: string;
  device: Device;
  channels: Channel[];
  /** Why the interface cannot be used. It is set if there are no channels. */
  refusal?: Message;
}

const hex = (id: number): string => `0x${id.toString(16).padStart(4, '0')}`;

/** The settings that select a device, as a person would write them in the settings file. */
export function settingsOf({ vendorId, productId, serialNumber }: Wanted): string {
  const ids =
    vendorId === undefined ? [] : [`vendorId: ${hex(vendorId)}`, `productId: ${hex(productId ?? 0)}`];
  return [...ids, ...(serialNumber ? [`serialNumber: ${JSON.stringify(serialNumber)}`] : [])].join(', ');
}

export function nameOf(device: Device): string {
  return printable(`${device.product || 'a device'} (${settingsOf(device)})`);
}

function list(devices: Device[]): string {
  return [...new Set(devices.map(nameOf))].join('; ');
}

export function interfacesOf(
  devices: Device[],
  wanted: Wanted,
  descriptorOf: (path: string) => Uint8Array,
): Interface[] {
  // node-hid lists an interface once for each of its top-level collections.
  const byPath = new Map(devices.flatMap((device) => (device.path ? [[device.path, device] as const] : [])));
  return [...byPath].map(([path, device]) => {
    try {
      const all = channelsOf(descriptorOf(path));
      const channels = all.filter(({ protocol }) => protocol === (wanted.protocol ?? protocol));
      const refusal = message('hid.otherMode', { mode: all[0]?.protocol, protocol: wanted.protocol });
      return { path, device, channels, ...(channels.length === 0 && { refusal }) };
    } catch (error) {
      return { path, device, channels: [], refusal: problemOf(error) };
    }
  });
}

function isSameModel(a: Wanted, b: Wanted): boolean {
  return a.vendorId === b.vendorId && a.productId === b.productId;
}

function isOneDevice(interfaces: Interface[]): boolean {
  const identities = new Set(interfaces.map(({ device }) => settingsOf(device)));
  // Two scanners of the same model without serial numbers look alike. The only sign is that the same interface appears
  // twice.
  const roles = new Set(
    interfaces.map(({ device, channels }) => `${device.interface} ${channels[0]?.protocol}`),
  );
  return identities.size === 1 && roles.size === interfaces.length;
}

/**
 * Finds the one scanner that the settings mean, and returns all of its interfaces that can carry codes. A scanner may
 * offer a POS interface and still type on its keyboard interface, so listening to only one could miss every scan.
 */
export function chooseScanner(
  devices: Device[],
  wanted: Wanted,
  descriptorOf: (path: string) => Uint8Array,
): Interface[] {
  const byIds = wanted.vendorId !== undefined;
  const matching = devices.filter(
    (device) =>
      (!byIds || isSameModel(device, wanted)) &&
      (!wanted.serialNumber || device.serialNumber === wanted.serialNumber),
  );
  const interfaces = interfacesOf(matching, wanted, descriptorOf);
  const usable = interfaces.filter(({ channels }) => channels.length > 0);
  // Unless the settings give its ids, a device that is only a keyboard is left alone, because it may be a real
  // keyboard.
  const scanners = usable.filter(
    ({ channels }) => byIds || channels.some(({ protocol }) => protocol !== 'keyboard'),
  );
  const chosen = usable.filter(({ device }) =>
    scanners.some((scanner) => isSameModel(scanner.device, device)),
  );

  if (chosen.length > 0 && isOneDevice(chosen)) return chosen;
  if (chosen.length > 0) {
    const found = list(chosen.map(({ device }) => device));
    throw new UserError(message('hid.severalFit', { devices: found }));
  }
  const [refused] = interfaces;
  if (byIds && refused)
    throw new UserError(
      message('hid.unusable', { device: nameOf(refused.device), problem: refused.refusal }),
    );
  const pluggedIn = { devices: list(devices) };
  throw new UserError(
    byIds
      ? message('hid.noneWithIds', { ids: settingsOf(wanted), ...pluggedIn })
      : message('hid.none', pluggedIn),
  );
}
