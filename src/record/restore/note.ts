/** What the start-up stop tells the operator after the journal has been replaced. */

import { type Message, message } from '../../../machines/message.ts';
import type { Carried } from './carry.ts';
import { isRestored } from './checkpoints.ts';

/** The controller's local time, in a form that reads the same in every language: 2026-03-02 14:30. */
function localTime(time: number): string {
  return new Date(time).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

/** `backup` is null for an empty journal. */
export function noteFor(backup: { madeAt: number | undefined } | null, carried: Carried): Message {
  const { ledger, before, isTold, goesOn, checkpoint, unfinished } = carried;
  const hasCarried = ledger.entries !== before.entries;
  const lacksRolls = backup !== null && (!hasCarried || !isTold || isRestored(checkpoint));
  const notes = [
    backup
      ? message('restored.backup', { date: backup.madeAt === undefined ? null : localTime(backup.madeAt) })
      : message('restored.emptyJournal'),
    lacksRolls && message(hasCarried ? 'restored.rollsPerhapsLost' : 'restored.rollsLost'),
    hasCarried && message(isTold ? 'restored.ledgerKept' : 'restored.ledgerPartlyKept'),
    goesOn && message('restored.goesOn'),
    ...unfinished.map(({ id }) => message('restored.unfinishedRoll', { roll: id })),
  ];
  return message('restored.notes', { notes: notes.filter((note) => note !== false) });
}
