/** Format 1 forgets a defect once it is closed. A pass must know the accepted ones, or it would stop for them again. */
import { codeAt } from '../../../machines/job/codes.ts';
import { has } from '../../../machines/job/index-set.ts';
import { indexInRoll } from '../../../machines/job/job.ts';
import type { Cause } from '../../../machines/job/reasons.ts';
import type { Roll } from '../../../machines/roll/roll.ts';
import type { Stretch } from '../../../machines/roll/web-order.ts';

/** The numbers that they had are lost, and no other defect has this one. */
const UNNUMBERED = 0;

/** What a stretch showed, if the roll still has that flaw. `due` is the place after the last good sticker before it. */
function flawAt({ job, sequence, removed, duplicates }: Roll, stretch: Stretch, due: number): Cause | null {
  const isLacking =
    due < sequence.reach && !has(sequence.read, job.count, due) && !has(removed, job.count, due);
  if (stretch.kind === 'bad') return isLacking ? { reason: 'bad-code', code: stretch.code } : null;
  const index = stretch.kind === 'enumerated' ? indexInRoll(job, stretch.number) : -1;
  if (index < 0) return null;
  const code = codeAt(job, index);
  if (stretch.judgedAs === 'extra')
    return has(duplicates, job.count, index) ? { reason: 'duplicate', code } : null;
  return stretch.judgedAs === 'faulty' && isLacking && index > due ? { reason: 'gap', code } : null;
}

/** A flaw that is still on the web, and has no open defect, was accepted. */
export function withAcceptedDefects(roll: Roll, web: readonly Stretch[]): Roll {
  const settled = [];
  let due = 0;
  for (const stretch of web.filter((one) => one.roll === roll.id && one.length > 0)) {
    const { scan, kind, judgedAs: mark, number, length } = stretch;
    const flaw = flawAt(roll, stretch, due);
    if (flaw && scan > 0 && !roll.open.some((open) => open.scan === scan))
      settled.push({ ...flaw, scan, roll: roll.id, defect: UNNUMBERED });
    if (kind === 'enumerated' && mark !== 'extra')
      due = Math.max(due, indexInRoll(roll.job, number) + length);
  }
  return { ...roll, closedDefects: settled };
}
