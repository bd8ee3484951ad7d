/** The journal's files in `dataDir`. */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../base/errors.ts';
import { replaceDurably } from '../../base/files/durable.ts';

export function journalPath(dataDir: string): string {
  return join(dataDir, 'journal.db');
}

/**
 * The watermark is a small file beside the journal that says how far the journal's events have come. It reveals a
 * journal that has vanished or has been swapped for an older copy. It also lets a new journal go on without using an
 * event number twice.
 */
export interface Watermark {
  /** The journal has held the event with this number. */
  reached: number;
  /** No event has had a higher number. */
  ceiling: number;
}

function watermarkPath(dataDir: string): string {
  return join(dataDir, 'journal.mark');
}

/**
 * Returns null if there has never been a journal. A garbled file gives zeros, because it still proves that there was
 * one.
 */
export function readWatermark(dataDir: string): Watermark | null {
  try {
    const [, reached = 0, ceiling = 0] =
      /^(\d+) (\d+)\n$/.exec(readFileSync(watermarkPath(dataDir), 'utf8')) ?? [];
    return { reached: Number(reached), ceiling: Number(ceiling) };
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw error;
  }
}

export function writeWatermark(dataDir: string, { reached, ceiling }: Watermark): void {
  const path = watermarkPath(dataDir);
  writeFileSync(`${path}.new`, `${reached} ${ceiling}\n`);
  replaceDurably(`${path}.new`, path);
}
