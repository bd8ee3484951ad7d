/** How a line's process ends, whether it is shut down or crashes. In both cases the run output drops first. */
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { systemClock as clock } from '../base/clock.ts';
import { messageOf } from '../base/errors.ts';
import { keepInLog, type Log } from '../base/log.ts';
import type { DeadMan } from '../devices/pins/dead-man.ts';
import type { Panel } from '../devices/pins/panel.ts';
import type { Pins } from '../devices/pins/pins.ts';
import { type Extension, stopAll } from '../links/extension.ts';
import type { Settings } from '../settings/schema.ts';
import type { AssembledLine } from './assemble.ts';
import type { LinePage } from './line-page.ts';

/** How long a step of the shutdown may wait for the disk. */
export const DISK_GRACE_MS = 5000;
/**
 * How long any other step may take. Events that the broker has not got by then stay in the journal for the next start.
 */
const STEP_GRACE_MS = 1000;

/** Waits for the work, but no longer than `ms`. The work itself is not cancelled. */
export function within(ms: number, work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work, sleep(ms)]);
}

/**
 * Sees to it that the outputs are set to "stop" whatever ends the process, except SIGKILL, which the dead-man process
 * covers. After an uncaught exception, `saveRecord` then gets a moment to put the last scans on disk.
 */
export function dropOutputsOnExit(panel: Panel, saveRecord: () => Promise<unknown>): void {
  const dropOutputs = (): void => {
    const failed = panel.latch();
    if (failed.length > 0)
      process.stderr.write(`These outputs could not be set to stop: ${failed.join(', ')}.\n`);
  };
  let hasCrashed = false;
  process.prependListener('exit', dropOutputs);
  process.on('uncaughtException', (error) => {
    dropOutputs();
    if (hasCrashed) return;
    hasCrashed = true;
    const report = `Rollcall has failed, and has stopped the line.\n${inspect(error)}`;
    process.stderr.write(`${report}\n`);
    keepInLog('error', report);
    void within(STEP_GRACE_MS, saveRecord()).finally(() => process.exit(1));
  });
}

interface Running {
  line: AssembledLine;
  panel: Panel;
  pins: Pins;
  deadMan: DeadMan | undefined;
  extensions: readonly Extension[];
  page: LinePage;
  log: Log;
}

async function waitWhileSending(extensions: readonly Extension[]): Promise<void> {
  const deadline = clock.now() + STEP_GRACE_MS;
  while (extensions.some((extension) => extension.isSending?.()) && clock.now() < deadline) await sleep(10);
}

export async function shutDown(settings: Settings, running: Running): Promise<void> {
  const { line, panel, pins, deadMan, extensions, page, log } = running;
  const warn = (error: unknown): void => log.warn(`While shutting down: ${messageOf(error)}`);

  // This drops the run output at once, and goes on checking stickers until the machine is at rest.
  await within(settings.brakeMs + DISK_GRACE_MS, line.halt());
  panel.latch();
  deadMan?.close();
  pins.close();

  await waitWhileSending(extensions);
  await within(STEP_GRACE_MS, stopAll(extensions).catch(warn));
  await within(STEP_GRACE_MS, page.close());
  // The journal closes last, because it notes which events the broker has acknowledged.
  await within(DISK_GRACE_MS, line.journal.close().catch(warn));
  log.info(`Line ${settings.line} has shut down.`);
}
