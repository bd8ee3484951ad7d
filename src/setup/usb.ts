/** The USB devices of this computer. The native library is loaded only on first use, and a test can give its own devices. */
import type { Device } from 'node-hid';

interface OpenDevice {
  on(event: 'data' | 'error', listener: (report: Buffer) => void): unknown;
  close(): Promise<void>;
}

export interface Usb {
  list(): Promise<Device[]>;
  descriptorOf(path: string): Uint8Array;
  openDevice(path: string): Promise<OpenDevice>;
}

export async function systemUsb(): Promise<Usb> {
  const [{ devicesAsync }, { descriptorOf, openDevice }] = await Promise.all([
    import('node-hid'),
    import('../devices/scanner/hid/devices.ts'),
  ]);
  return { list: () => devicesAsync(), descriptorOf, openDevice };
}
