/**
 * Sets the priorities of threads, so that checking scans comes before all other work. On Linux each thread has a
 * priority of its own.
 */
import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { promisify } from 'node:util';

const THREADS = '/proc/self/task';
/**
 * The two lowest real-time priorities, which are below the kernel's interrupt threads. The service's LimitRTPRIO allows
 * both.
 */
const [LOOP, READER] = [1, 2];

/** Lowers the priority of the calling thread. 19 is the lowest. */
export function yieldToTheLine(niceness = 19): void {
  if (getPriority() < niceness) setPriority(niceness);
}

/** Node has no function for this, so it runs chrt. Threads that this thread starts later get an ordinary priority. */
async function runInRealTime(thread: number, priority: number): Promise<void> {
  await promisify(execFile)('chrt', ['--fifo', '--reset-on-fork', '--pid', `${priority}`, `${thread}`]);
}

/**
 * Gives the event loop real-time priority. With any ordinary priority, a scan can wait milliseconds for a core while
 * V8's own threads or a report use it.
 */
export function putTheLoopFirst(): Promise<void> {
  return runInRealTime(process.pid, LOOP);
}

/**
 * Puts the dead-man process ahead of the event loop, so that a loop that spins cannot keep it from running. A failure
 * is ignored, because the same failure is already logged for the loop.
 */
export function aheadOfTheLoop(pid: number): void {
  runInRealTime(pid, READER).catch(() => {});
}

/**
 * Puts the threads that `start` creates, at once or on the next tick, ahead of the event loop. A failure is ignored,
 * because the same failure is already logged for the loop.
 */
export function aheadOfTheLine(start: () => void): void {
  const threads = (): number[] => (existsSync(THREADS) ? readdirSync(THREADS).map(Number) : []);
  const before = threads();
  start();
  // The page may have started a thread in the meantime too. That one has inherited the page's low priority, and is left
  // alone.
  const raise = async (thread: number): Promise<unknown> =>
    !before.includes(thread) && getPriority(thread) <= 0 && runInRealTime(thread, READER);
  process.nextTick(() => void Promise.allSettled(threads().map(raise)));
}
