/**
 * A small file beside the journal says from which event number and roll id the journal went on when it took over. With
 * the watermark, it gives a limit for the roll ids of a journal that can no longer be read.
 */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { replaceDurably } from '../../base/files/durable.ts';
import { writeWatermark } from '../journal/files.ts';
import { MIN_JUMP } from './numbering.ts';
import { attempt } from './salvage.ts';

export const START_MARK = 'journal.start';

export interface Start {
  event: number;
  rollFloor: number;
}

/** Writes both the watermark and the start mark of a journal that takes over. */
export function writeMarks(folder: string, { event, rollFloor }: Start): void {
  const path = join(folder, START_MARK);
  writeFileSync(`${path}.new`, `${event} ${rollFloor}\n`);
  replaceDurably(`${path}.new`, path);
  writeWatermark(folder, { reached: event, ceiling: event });
}

/** No roll can have had a higher id, because each has at least one event. It is 0 if the marks do not tell. */
export function rollCeiling(dataDir: string, eventCeiling: number): number {
  const text = attempt(() => readFileSync(join(dataDir, START_MARK), 'utf8')) ?? '';
  const [, event = 0, rollFloor = 0] = /^(\d{1,16}) (\d{1,15})\n$/.exec(text) ?? [];
  const events = eventCeiling - Number(event);
  return events >= 0 && events < MIN_JUMP ? Number(rollFloor) + events : 0;
}
