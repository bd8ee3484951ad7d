import { setFlagsFromString } from 'node:v8';

/**
 * V8 sizes its heaps for a desktop, and lets garbage grow to several times what is in use. Each thread of the controller
 * calls this as it begins, since starting a thread resets the first flag for all of them.
 */
export function keepHeapsSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--optimize-for-size');
  // Else each heap may grow by 8 MB between collections.
  setFlagsFromString('--incremental-marking-soft-trigger=45');
  // Its frequent collections must not discard the code for a stop, which seldom runs.
  setFlagsFromString('--no-flush-bytecode');
  // The baseline compiler's code takes megabytes, and is no quicker for work that comes a scan at a time.
  setFlagsFromString('--no-sparkplug');
}
