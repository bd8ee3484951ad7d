/** Works out what the operator has to do on the web about each open defect, and which action records that work. */

import { codeAt } from '../../../machines/job/codes.ts';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import { isLostInRestore, reasons } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import type { Context } from '../../../machines/roll/context.ts';
import { type OpenDefect, openDefects } from '../../../machines/roll/defects.ts';
import { repairOf } from '../../../machines/roll/roll.ts';
import { webIndexOf } from '../../../machines/roll/web-index.ts';
import { lastScanOf, type Stretch } from '../../../machines/roll/web-order.ts';
import { lackedBy, locationOf } from '../../../machines/winding/defect-location.ts';
import { countedIndex } from '../../../machines/winding/web-position.ts';

export interface Task {
  defect: number;
  /**
   * `putIn` adds missing stickers, `swap` exchanges a wrong sticker for the right one, `renew` exchanges a badly
   * printed one, `takeOff` removes a wrong one, and `sort` moves a stray to where it belongs. `takeOffTwin` removes a
   * duplicate. It keeps that name because `rollcall ctl --json` prints it. `vouch` is no work on the web: the stickers
   * may have run after the backup that has been restored, so new ones could be duplicates.
   */
  work: 'putIn' | 'swap' | 'renew' | 'takeOff' | 'takeOffTwin' | 'sort' | 'vouch';
  action: 'replace' | 'remove' | 'accept';
  /** The stickers to put in, or to vouch for. */
  range?: CodeRange;
  /** How many copies of each number the job has, if that is more than one. */
  copies?: number;
  /** Which of the copies are meant, counted from 1. It is absent if the scans do not tell. */
  copy?: [from: number, to: number];
}

/** The same as the number of open defects that the line's state lists. */
const MAX_TASKS = 50;

/** Gives null if the defect cannot be repaired on the web, or needs no repair. */
function workOf(context: Context, { roll, defect }: OpenDefect): Omit<Task, 'defect'> | null {
  const { reason } = defect;
  const { isRepairable, isUnreadable } = reasons[reason];
  const location =
    isRepairable && !defect.reel && defect.code !== roll.marker ? locationOf(context, roll, defect) : null;
  if (location === null) return null;
  const { job, tally, ended } = roll;
  const rangeOf = (from: number, to: number): CodeRange => [codeAt(job, from), codeAt(job, to)];
  const [first, last] = [location.lacks[0], location.lacks.at(-1)];
  const range = first && last && rangeOf(first[0], last[1] - 1);
  // If the only missing sticker has been read while winding, nothing is left to do. A longer gap still needs work.
  if (repairOf(roll, defect) === 'found' && (isUnreadable || !location.isWrong) && range?.[0] === range?.[1])
    return null;
  if (reason === 'low-quality' && location.index >= 0)
    return { work: 'renew', action: 'replace', range: rangeOf(location.index, location.index) };
  if (!location.isWrong)
    return { work: range ? 'putIn' : 'sort', action: 'replace', ...(range && { range }) };
  // After 1 2 2, the second 2 is probably an extra sticker. Only once 4 has been read, or the roll has ended, is it
  // known to lie where 3 belongs.
  const isDisplacing = first && (reason !== 'duplicate' || first[0] < tally.reach || ended);
  if (range && isDisplacing) return { work: 'swap', action: 'replace', range };
  return { work: reason === 'duplicate' ? 'takeOffTwin' : 'takeOff', action: 'remove' };
}

/** The task for a defect whose missing numbers are those that a restore has left without a record. */
function lostWorkOf(context: Context, { roll, defect }: OpenDefect): Omit<Task, 'defect'> | null {
  const { job } = roll;
  const lacks = isLostInRestore(defect) ? lackedBy(context, roll, defect) : [];
  const [first, last] = [lacks[0], lacks.at(-1)];
  if (!first || !last) return null;
  return { work: 'vouch', action: 'accept', range: [codeAt(job, first[0]), codeAt(job, last[1] - 1)] };
}

/** How many scans lie between the last number that had all its copies and the scan that showed the defect. */
function scansSinceCompleteNumber({ webOrder }: Context, { roll, defect }: OpenDefect): number | null {
  const web = webIndexOf(webOrder);
  const isComplete = (stretch: Stretch): boolean => stretch.scan > 0 && countedIndex(roll, stretch) >= 0;
  const lastComplete = web.all[web.lastBefore(web.indexOf(defect.scan ?? 0), isComplete)];
  if (lastComplete === undefined || defect.scan === undefined) return null;
  return defect.scan - lastScanOf(lastComplete) - 1;
}

/** For a job with copies, adds which copy of the number the work is about. */
function withCopies(context: Context, open: OpenDefect, work: Omit<Task, 'defect'>): Omit<Task, 'defect'> {
  const { copies } = open.roll.job;
  const { reason, code } = open.defect;
  if (copies === 1) return work;
  // A badly printed copy must always be renewed, although only the last copy counts the number as read.
  const task: typeof work =
    reason === 'low-quality' && code ? { work: 'renew', action: 'replace', range: [code, code] } : work;
  const before = scansSinceCompleteNumber(context, open);
  const isOneNumber = task.range !== undefined && task.range[0] === task.range[1];
  if (!isOneNumber || before === null || before < 0 || before >= copies) return { ...task, copies };
  return { ...task, copies, copy: [before + 1, task.work === 'putIn' ? copies : before + 1] };
}

export function tasksOf(context: Context): Task[] {
  if (context.causes.length === 0) return [];
  const all = lanesOf(context).flatMap((lane) => openDefects(lane).map((open) => ({ lane, open })));
  if (context.lanes) all.sort((a, b) => a.open.defect.defect - b.open.defect.defect);
  return all.slice(-MAX_TASKS).flatMap(({ lane, open }) => {
    const lost = lostWorkOf(lane, open);
    if (lost) return { defect: open.defect.defect, ...lost };
    const work = workOf(lane, open);
    return work ? { defect: open.defect.defect, ...withCopies(lane, open, work) } : [];
  });
}
