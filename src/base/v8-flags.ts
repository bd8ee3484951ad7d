import { setFlagsFromString } from 'node:v8';

/**
 * V8 sizes its heaps for a desktop, and lets garbage grow to several times what is in use. These flags save about a quarter of
 * the controller's memory. Each thread calls this as it begins, because starting a thread resets the first flag for all.
 */
export function keepHeapsSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--optimize-for-size');
  // Without this, each heap may grow by 8 MB between two collections.
  setFlagsFromString('--incremental-marking-soft-trigger=45');
  // Collections are then frequent, and must not discard the code for a stop just because it seldom runs.
  setFlagsFromString('--no-flush-bytecode');
}
