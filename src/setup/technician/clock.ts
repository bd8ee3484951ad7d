/** The calls that read and set the Pi's clock. */

import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { localTimeZone } from '../../base/time-zone.ts';
import type { TechnicianCalls } from '../../ui/setup/calls/technician.ts';
import type { Context, Handlers } from '../calls.ts';

const TIMESYNCD = '/run/systemd/timesync';
const ASK_WITHIN_MS = 5000;

/**
 * Asks the system whether a time server has set the clock. This may start a process, which would disturb a running
 * line.
 */
async function askTheSystem(): Promise<boolean> {
  if (existsSync(TIMESYNCD)) return existsSync(`${TIMESYNCD}/synchronized`);
  const args = ['show', '--property=NTPSynchronized', '--value'];
  const answer = await promisify(execFile)('timedatectl', args, { timeout: ASK_WITHIN_MS }).catch(() => null);
  return answer?.stdout.trim() === 'yes';
}

export async function isSynchronised({ askHost }: Context): Promise<boolean> {
  const vitals = await askHost('vitals');
  return vitals ? vitals.clock.status === 'ok' : askTheSystem();
}

export const clockHandlers: Handlers<Pick<TechnicianCalls, 'clock.read' | 'clock.set'>> = {
  'clock.read': {
    input: z.object({}),
    answer: async (_, context) => ({
      isSynchronised: await isSynchronised(context),
      canSet: context.machine.canSetClock,
      timeZone: localTimeZone(),
      time: Date.now(),
    }),
  },
  'clock.set': {
    input: z.object({ time: z.int().min(Date.UTC(2020, 0)).max(Date.UTC(2100, 0)) }),
    needsStoppedLine: true,
    writes: true,
    async answer({ time }, context) {
      const askedAt = performance.now();
      // Once a time server has set the clock, the record calls its times synchronised until the Pi reboots. Setting the
      // clock by hand would make that untrue.
      if ((await isSynchronised(context)) || (await askTheSystem()))
        context.refuse(message('setup.clock.hasTimeServer'));
      const changes = [{ key: 'time', from: new Date().toISOString(), to: new Date(time).toISOString() }];
      await context.change('clock', { changes }, () =>
        context.machine.setClock(new Date(time + performance.now() - askedAt)),
      );
      return null;
    },
  },
};
