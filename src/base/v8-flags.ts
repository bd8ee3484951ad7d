/** How V8 is set for a controller: small in memory, and quick on its way to the pin. */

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

/**
 * Between scans the processor's caches go cold, and optimised code has far less to fetch. V8 would wait for many thousands
 * of stickers before it makes that. Call this once the start-up is over, whose code is not worth it.
 */
export function optimiseEarly(): void {
  // Later versions lack the flag, and would complain.
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--interrupt-budget=3000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=400');
}
