/** Switches one output on for a moment, to test its wiring. */

import { setTimeout as sleep } from 'node:timers/promises';
import { message } from '../../../machines/message.ts';
import { systemClock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import type { GpioSettings, PinName } from '../../settings/gpio-schema.ts';
import { DeadMan } from './dead-man.ts';
import type { Output } from './pins.ts';

const ON_MS = 1500;

async function startDeadMan({ off }: Output, guardMs: number): Promise<DeadMan | undefined> {
  const deadMan = off && new DeadMan(off, guardMs, systemClock);
  await deadMan?.start();
  const problem = deadMan?.problem;
  if (problem) {
    deadMan.close();
    throw new UserError(message('deadMan.runOutputStaysOff', { problem }));
  }
  deadMan?.watch();
  return deadMan;
}

/**
 * The run output is raised only with a dead-man process, which drops it if this process hangs or dies. The heartbeat is
 * toggled instead of held on.
 */
export async function pulse(name: PinName, output: Output, gpio: GpioSettings): Promise<void> {
  const stepMs = name === 'heartbeat' ? (gpio.heartbeat?.intervalMs ?? ON_MS) : ON_MS;
  const deadMan = name === 'run' ? await startDeadMan(output, gpio.guardMs) : undefined;
  try {
    for (let step = 0; step * stepMs < ON_MS; step++) {
      output.write(step % 2 === 0);
      await sleep(stepMs);
    }
    output.write(false);
  } finally {
    deadMan?.close();
  }
}
