/**
 * Asks the kernel to export a pin to sysfs, and waits until udev has given this user access to the pin's files. onoff
 * could do this too, but it waits in a busy loop.
 */

import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Message, message } from '../../../machines/message.ts';
import { codeOf, UserError } from '../../base/errors.ts';
import { GPIO_ROOT } from './chip.ts';

const GRANT_WITHIN_MS = 5000;
const RETRY_MS = 10;

/** Whether udev has still to give access to a file. Any other error is thrown, because waiting would not help. */
function isPending(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return false;
  } catch (error) {
    if (['EACCES', 'EPERM', 'ENOENT'].includes(codeOf(error) ?? '')) return true;
    throw error;
  }
}

/**
 * Says why this user may not write to a file of sysfs. Joining the gpio group helps only if udev has opened the file to
 * that group.
 */
export function whyBarred(path: string): Message {
  const file = statSync(path, { throwIfNoEntry: false });
  if (file === undefined) return message('gpio.fileMissing', { path });
  return message(file.mode & constants.S_IWGRP ? 'gpio.notInGroup' : 'gpio.notOpenedByUdev', { path });
}

/** `number` is the kernel's number for the pin. This rejects with a UserError if access does not come in time. */
export async function exportPin(number: number): Promise<void> {
  const until = performance.now() + GRANT_WITHIN_MS;
  async function granted(path: string): Promise<void> {
    while (isPending(path)) {
      if (performance.now() >= until)
        throw new UserError(
          message('gpio.noAccess', { seconds: GRANT_WITHIN_MS / 1000, problem: whyBarred(path) }),
        );
      await sleep(RETRY_MS);
    }
  }

  const folder = `${GPIO_ROOT}/gpio${number}`;
  // The last controller may have left this pin at "run". To drop it quickly, only its value file is waited for.
  if (existsSync(folder)) return granted(`${folder}/value`);
  await granted(`${GPIO_ROOT}/export`);
  writeFileSync(`${GPIO_ROOT}/export`, String(number));
  for (const file of ['value', 'direction', 'active_low']) await granted(`${folder}/${file}`);
  // Only a pin that supports interrupts has an edge file.
  if (existsSync(`${folder}/edge`)) await granted(`${folder}/edge`);
}
