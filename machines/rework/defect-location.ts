/** Where on the web a defect lies, and which stickers it lacks. */

import type { Span } from '../job/index-set.ts';
import { reasons } from '../job/reasons.ts';
import type { Context } from '../roll/context.ts';
import type { OpenDefect } from '../roll/defects.ts';
import { findRoll } from '../roll/recent-rolls.ts';
import { type Defect, holesOf, type Roll } from '../roll/roll.ts';
import { webIndexOf } from '../roll/web-index.ts';
import type { Stretch } from '../roll/web-order.ts';
import { countedIndex } from './web-position.ts';

/** What names a defect in the web order. No scan has shown a cut. */
export function keyOf({ scan, reason, defect }: Defect): number {
  return scan ?? (reason === 'unchecked' ? -defect : 0);
}

export interface DefectLocation {
  /** The defect's own sticker, or the mark of where it was. */
  stretch: Stretch;
  /** The defect goes with that sticker. */
  isOwn: boolean;
  /** That sticker is on the web and does not belong there. */
  isWrong: boolean;
  /** Its place, if it counts as good. */
  index: number;
  /** The unread places next to it. */
  lacks: Span[];
}

/** Null if the defect has no sticker, or one that the web order has forgotten. */
export function locationOf(context: Context, roll: Roll, defect: Defect): DefectLocation | null {
  const web = webIndexOf(context.webOrder);
  const { all } = web;
  const index = web.indexOf(keyOf(defect));
  const stretch = all[index];
  if (stretch === undefined) return null;
  const isOwn = reasons[defect.reason].isAboutSticker === true && (stretch.roll ?? roll.id) === roll.id;
  const place = isOwn ? countedIndex(roll, stretch) : -1;
  const isWrong =
    isOwn && place < 0 && stretch.length > 0 && (stretch.kind === 'bad' || stretch.kind === 'enumerated');
  // Stickers that were put in since may have come in any order, so they do not bound the hole.
  const isBound = (one: Stretch): boolean => one.scan > 0 && countedIndex(roll, one) >= 0;
  const [before, after] = [all[web.lastBefore(index, isBound)], all.slice(index).find(isBound)];
  const { job, sequence, ended, hasKnownStart } = roll;
  // Without a marker, nothing is known to belong before the first sticker read.
  const start = before ? countedIndex(roll, before) + before.length : hasKnownStart ? 0 : job.count;
  const end = after
    ? countedIndex(roll, after)
    : Math.min(job.count, ended ? job.count : sequence.next + sequence.allowance);
  return {
    stretch,
    isOwn,
    isWrong,
    index: place,
    lacks: reasons[defect.reason].mayDisplaceNumber ? holesOf(roll, start, end) : [],
  };
}

/** Its sticker is wrong, and stands in no number's place. A twin seldom stands for the next one. */
export function isOneTooMany(context: Context, { roll, defect }: OpenDefect): boolean {
  const location = locationOf(context, roll, defect);
  const [first] = location?.lacks ?? [];
  const isTwin = first && defect.reason === 'duplicate' && first[0] >= roll.sequence.reach && !roll.ended;
  return !!location?.isWrong && (isTwin ?? true);
}

export function isAmong(spans: readonly Span[], index: number): boolean {
  return spans.some(([start, end]) => index >= start && index < end);
}

/** Whether a change has supplied the last of what a defect lacked. */
export function isSupplied(before: Context, after: Context, id: number, defect: Defect): boolean {
  const [had, has] = [before, after].map((context) => {
    const roll = findRoll(context, id);
    return roll && locationOf(context, roll, defect)?.lacks.length;
  });
  return Boolean(had) && has === 0;
}
