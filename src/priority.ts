/** Which thread goes first. On Linux a priority belongs to the calling thread alone, and to any that it starts. */
import { constants, getPriority, setPriority } from 'node:os';

export function yieldToTheLine(niceness = 19): void {
  if (getPriority() < niceness) setPriority(niceness);
}

/** Threads that `start` makes, at once or on the next tick, get the highest priority if the process may give it. */
export function aheadOfTheLine(start: () => void): void {
  const usual = getPriority();
  try {
    setPriority(constants.priority.PRIORITY_HIGHEST);
  } catch {
    // It takes root, or the service's LimitNICE.
  }
  try {
    start();
  } finally {
    process.nextTick(() => setPriority(usual));
  }
}
