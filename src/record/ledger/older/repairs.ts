/** What the events of an old roll tell about its defects, beyond what its verdict says. */
import type { Database } from 'better-sqlite3';
import { numberOfCode } from '../../../../machines/job/codes.ts';
import { fill, type IndexSet } from '../../../../machines/job/index-set.ts';
import { indexInRoll, type Job } from '../../../../machines/job/job.ts';
import { type Cause, traitsOf } from '../../../../machines/job/reasons.ts';
import type { Resolution } from '../../../../machines/roll/action-record.ts';

export interface PastDefect
  extends Pick<Cause, 'reason' | 'defect' | 'scan' | 'code' | 'expected' | 'range'> {
  /** How it was closed. It is absent while the defect is open. */
  how?: Resolution['how'];
}

/** Returns a function that gives a roll's defects, the oldest first. */
export function defectReader(db: Database): (roll: number) => PastDefect[] {
  const events = db
    .prepare<[number], string>(
      "SELECT payload FROM events WHERE roll = ? AND type IN ('fault', 'resolved', 'action') ORDER BY seq",
    )
    .pluck();
  return (roll) => {
    const defects = new Map<number, PastDefect>();
    for (const event of events.all(roll).map((payload) => JSON.parse(payload))) {
      if (event.type === 'fault') defects.set(event.defect, event);
      else if (event.type === 'resolved')
        for (const id of event.defects) Object.assign(defects.get(id) ?? {}, { how: event.how });
      // A roll lists only its first open defects, so no other event tells that the rest were accepted with them.
      else if (event.action === 'accept' && event.defect === undefined)
        for (const defect of defects.values()) defect.how ??= 'accept';
    }
    return [...defects.values()];
  };
}

/** Whether the sticker that showed the defect is off the web, or has since been read as it should be. */
export const isRepaired = ({ how }: PastDefect): boolean =>
  how === 'replace' || how === 'remove' || how === 'found';

/** The indexes of the stickers that passed unread: each no-read that is still there, and each accepted bad code. */
export function unreadIn(job: Job, defects: readonly PastDefect[]): IndexSet {
  let unread: IndexSet = false;
  // Several wrong stickers in a row all name the same expected code, though each takes the place of a further one.
  const inRow = new Map<string, number>();
  for (const defect of defects) {
    const { reason, expected, how } = defect;
    if (expected === undefined || isRepaired(defect) || how === 'superseded') continue;
    const before = inRow.get(expected) ?? 0;
    const { isUnreadable, lacksDueSticker } = traitsOf(reason);
    if (isUnreadable || lacksDueSticker) inRow.set(expected, before + 1);
    const index = indexInRoll(job, numberOfCode(job, expected) ?? Number.NaN);
    if (index >= 0 && (reason === 'no-read' || (isUnreadable && how === 'accept')))
      unread = fill(unread, job.count, index + before, index + before + 1, true);
  }
  return unread;
}
