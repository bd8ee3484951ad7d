/**
 * Works out which defects of a roll were accepted, for a checkpoint from a journal of format 1, which did not keep
 * closed defects. Without them, a forward pass would stop again for a defect that a person has already accepted.
 */

import { codeAt } from '../../../machines/job/codes.ts';
import { has } from '../../../machines/job/index-set.ts';
import { indexInRoll } from '../../../machines/job/job.ts';
import type { Cause } from '../../../machines/job/reasons.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import type { Stretch } from '../../../machines/roll/web-order.ts';
import { isExtra } from '../../../machines/roll/web-order.ts';

/** The numbers that these defects had are lost. Real defects count from 1, so 0 cannot clash with one. */
const UNNUMBERED = 0;

/**
 * The defect that a stretch showed, if the roll still has that flaw. `due` is the index that follows the last good
 * sticker before the stretch.
 */
function flawAt({ job, tally, removed }: Roll, stretch: Stretch, due: number): Cause | null {
  const isLacking = due < tally.reach && !has(tally.read, job.count, due) && !has(removed, job.count, due);
  if (stretch.kind === 'bad') return isLacking ? { reason: 'bad-code', code: stretch.code } : null;
  const index = stretch.kind === 'enumerated' ? indexInRoll(job, stretch.number) : -1;
  if (index < 0) return null;
  const code = codeAt(job, index);
  if (isExtra(stretch)) return has(tally.duplicates, job.count, index) ? { reason: 'duplicate', code } : null;
  return stretch.judgedAs === 'faulty' && isLacking && index > due ? { reason: 'gap', code } : null;
}

/** A flaw that is still on the web and has no open defect must have been accepted. */
export function withAcceptedDefects(roll: Roll, web: readonly Stretch[]): Roll {
  const accepted = [];
  let due = 0;
  for (const stretch of web.filter((stretch) => stretch.roll === roll.id && stretch.length > 0)) {
    const { scan, kind, number, length } = stretch;
    const flaw = flawAt(roll, stretch, due);
    if (flaw && scan > 0 && !roll.open.some((open) => open.scan === scan))
      accepted.push({ ...flaw, scan, roll: roll.id, defect: UNNUMBERED });
    if (kind === 'enumerated' && !isExtra(stretch))
      due = Math.max(due, indexInRoll(roll.job, number) + length);
  }
  return { ...roll, closedDefects: accepted };
}
