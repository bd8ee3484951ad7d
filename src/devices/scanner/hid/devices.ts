/** Opens a HID device, and reads its report descriptor. */

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { HIDAsync } from 'node-hid';
import { message } from '../../../../machines/message.ts';
import { problemOf, UserError } from '../../../base/errors.ts';

// node-hid has no function that gives the descriptor, so it is read from sysfs.
export function descriptorOf(path: string): Uint8Array {
  return readFileSync(`/sys/class/hidraw/${basename(path)}/device/report_descriptor`);
}

/**
 * `HIDAsync` reads on a thread of its own. That matters when the event loop stalls, because the kernel keeps only 63
 * unread reports.
 */
export async function openDevice(path: string): Promise<HIDAsync> {
  try {
    return await HIDAsync.open(path);
  } catch (error) {
    throw new UserError(message('hid.cannotOpen', { path, error: problemOf(error) }));
  }
}
