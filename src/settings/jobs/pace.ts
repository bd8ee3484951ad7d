import { setImmediate } from 'node:timers/promises';

/** Long work goes through this many rows at a time, which takes a few milliseconds even on a Pi. */
export const ROWS_AT_ONCE = 4096;
const PAUSE_AFTER_MS = 10;

let pausedAt = 0;

/**
 * Long work on the thread that checks scans awaits this often, so that the heartbeat keeps toggling. It pauses only if
 * the last pause was a while ago.
 */
export async function pace(): Promise<void> {
  if (performance.now() - pausedAt < PAUSE_AFTER_MS) return;
  await setImmediate();
  pausedAt = performance.now();
}

/** Calls `work` for each index from 0 up to, but not including, `count`, with pauses. */
export async function paced(count: number, work: (index: number) => void): Promise<void> {
  for (let start = 0; start < count; start += ROWS_AT_ONCE) {
    if (start > 0) await pace();
    const end = Math.min(count, start + ROWS_AT_ONCE);
    for (let index = start; index < end; index++) work(index);
  }
}
