/** What a hand has to do on the web about each open defect, and the action that puts it on record. */

import { codeAt } from '../../../machines/job/codes.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import { reasons } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import { locationOf } from '../../../machines/rework/defect-location.ts';
import { countedIndex } from '../../../machines/rework/web-position.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { type OpenDefect, openDefects } from '../../../machines/roll/defects.ts';
import { webIndexOf } from '../../../machines/roll/web-index.ts';
import { lastScanOf, type Stretch } from '../../../machines/roll/web-order.ts';

export interface Task {
  defect: number;
  work: 'putIn' | 'swap' | 'renew' | 'takeOff' | 'takeOffTwin' | 'sort';
  action: 'replace' | 'remove';
  /** The stickers to put in. */
  range?: CodeRange;
  /** How often each number comes, if more than once. */
  copies?: number;
  /** Which of them are meant, counting from 1, where the scans tell. */
  copy?: [from: number, to: number];
}

/** As many as the state lists. */
const MAX_TASKS = 50;

/** Null if no hand can mend it, or need to. */
function workOf(context: Context, { roll, defect }: OpenDefect): Omit<Task, 'defect'> | null {
  const { reason, repair } = defect;
  const { isRepairable, isUnreadable } = reasons[reason];
  const location = isRepairable ? locationOf(context, roll, defect) : null;
  if (location === null) return null;
  const { job, sequence, ended } = roll;
  const rangeOf = (from: number, to: number): CodeRange => [codeAt(job, from), codeAt(job, to)];
  const [first, last] = [location.lacks[0], location.lacks.at(-1)];
  const range = first && last && rangeOf(first[0], last[1] - 1);
  // One sticker that was read by hand says nothing of the others in a longer gap.
  if (repair?.how === 'found' && (isUnreadable || !location.isWrong) && range?.[0] === range?.[1])
    return null;
  if (reason === 'low-quality' && location.index >= 0)
    return { work: 'renew', action: 'replace', range: rangeOf(location.index, location.index) };
  if (!location.isWrong)
    return { work: range ? 'putIn' : 'sort', action: 'replace', ...(range && { range }) };
  // Until a later number has been read, a twin is more likely one too many than in another's place.
  const isDisplacing = first && (reason !== 'duplicate' || first[0] < sequence.reach || ended);
  if (range && isDisplacing) return { work: 'swap', action: 'replace', range };
  return { work: reason === 'duplicate' ? 'takeOffTwin' : 'takeOff', action: 'remove' };
}

/** How many scans came between the last number that was whole and the one that showed the defect. */
function scansSinceWhole({ webOrder }: Context, { roll, defect }: OpenDefect): number | null {
  const web = webIndexOf(webOrder);
  const isWhole = (one: Stretch): boolean => one.scan > 0 && countedIndex(roll, one) >= 0;
  const whole = web.all[web.lastBefore(web.indexOf(defect.scan ?? 0), isWhole)];
  if (whole === undefined || defect.scan === undefined) return null;
  return defect.scan - lastScanOf(whole) - 1;
}

function withCopies(context: Context, open: OpenDefect, work: Omit<Task, 'defect'>): Omit<Task, 'defect'> {
  const { copies } = open.roll.job;
  const { reason, code } = open.defect;
  if (copies === 1) return work;
  // Any copy that is badly printed is needed, though only the last one counts for its number.
  const task: typeof work =
    reason === 'low-quality' && code ? { work: 'renew', action: 'replace', range: [code, code] } : work;
  const before = scansSinceWhole(context, open);
  const isOne = task.range !== undefined && task.range[0] === task.range[1];
  if (!isOne || before === null || before < 0 || before >= copies) return { ...task, copies };
  return { ...task, copies, copy: [before + 1, task.work === 'putIn' ? copies : before + 1] };
}

export function tasksOf(context: Context): Task[] {
  if (context.causes.length === 0) return [];
  const all = lanesOf(context).flatMap((lane) => openDefects(lane).map((open) => ({ lane, open })));
  if (context.lanes) all.sort((one, other) => one.open.defect.defect - other.open.defect.defect);
  return all.slice(-MAX_TASKS).flatMap(({ lane, open }) => {
    const work = workOf(lane, open);
    return work ? { defect: open.defect.defect, ...withCopies(lane, open, work) } : [];
  });
}
