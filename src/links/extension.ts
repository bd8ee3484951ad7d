/** What the service needs of a part that runs beside the line, such as a link. */
import type { Clock } from '../base/clock.ts';
import type { Log } from '../base/log.ts';
import type { Vitals } from '../line/vitals.ts';
import type { ReportingLine } from './mqtt/reporter.ts';

/**
 * An extension is made while the line is still starting, so its constructor must not open anything or start a timer.
 */
export interface Extension {
  /** Called once the line has started. It must not wait for another system, because the line works without any. */
  start(): void;
  /**
   * Whether it is in the middle of delivering something. At a shutdown, the service gives such an extension a moment to
   * finish before it calls `stop`.
   */
  isSending?(): boolean;
  /** Called after the run output has dropped and the last scans are on disk. The service waits only briefly for it. */
  stop(): Promise<void>;
}

/** What every extension is given. */
export interface ExtensionParts {
  line: ReportingLine;
  vitals: Vitals;
  clock: Clock;
  log: Log;
}

/** They stop side by side, so that one that hangs cannot keep the others from saying goodbye. */
export async function stopAll(extensions: readonly Extension[]): Promise<void> {
  await Promise.all(extensions.map((extension) => extension.stop()));
}
