/** How a line's process ends: in order, or by a fault. */
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { systemClock as clock } from '../base/clock.ts';
import { messageOf } from '../base/errors.ts';
import { keepInLog, type Log } from '../base/log.ts';
import type { DeadMan } from '../devices/pins/dead-man.ts';
import type { Panel } from '../devices/pins/panel.ts';
import type { Pins } from '../devices/pins/pins.ts';
import type { Settings } from '../settings/schema.ts';
import type { AssembledLine } from './assemble.ts';

/** How long each step of a shutdown may take. What is unsent stays in the journal. */
export const DISK_GRACE_MS = 5000;
const BROKER_GRACE_MS = 1000;

export function within(ms: number, work: Promise<unknown> | undefined): Promise<unknown> {
  return Promise.race([work, sleep(ms)]);
}

/** Whatever ends the process, short of SIGKILL, drops the permit before anything else. */
export function latchAtTheEnd(panel: Panel, lastWords: () => Promise<unknown>): void {
  const latch = (): void => {
    const failed = panel.latch();
    if (failed.length > 0)
      process.stderr.write(`These outputs could not be set to stop: ${failed.join(', ')}.\n`);
  };
  let isDying = false;
  process.prependListener('exit', latch);
  process.on('uncaughtException', (error) => {
    latch();
    if (isDying) return;
    isDying = true;
    const message = `Rollcall has failed, and has stopped the line.\n${inspect(error)}`;
    process.stderr.write(`${message}\n`);
    keepInLog('error', message);
    void within(BROKER_GRACE_MS, lastWords()).finally(() => process.exit(1));
  });
}

interface Running {
  line: AssembledLine;
  panel: Panel;
  pins: Pins;
  guard: DeadMan | null | undefined;
  plant: { isSending(): boolean; close(): Promise<unknown> } | undefined;
  page: { close(): Promise<unknown> } | undefined;
  log: Log;
}

export async function shutDown(settings: Settings, running: Running): Promise<void> {
  const { line, panel, pins, guard: deadMan, plant, page, log } = running;
  await within(settings.brakeMs + DISK_GRACE_MS, line.halt());
  panel.latch();
  deadMan?.close();
  pins.close();
  for (const until = clock.now() + BROKER_GRACE_MS; plant?.isSending() && clock.now() < until; )
    await sleep(10);
  const complain = (error: unknown): void => log.warn(`While shutting down: ${messageOf(error)}`);
  await within(BROKER_GRACE_MS, plant?.close().catch(complain));
  await within(BROKER_GRACE_MS, page?.close());
  await within(DISK_GRACE_MS, line.journal.close().catch(complain));
  log.info(`Line ${settings.line} has shut down.`);
}
