/** This is apart from `traces.ts`, so that the journal's thread need not load the texts. */

import { type Message, message } from '../../../machines/message.ts';
import { loadMessage } from '../stored-message.ts';
import type { RestoreTraces } from './traces.ts';

/** The note for the start-up stop, which tells of a restore before anything else. */
export function noteAfterRestore(
  traces: RestoreTraces | undefined,
  other: Message | undefined,
): Message | undefined {
  const note = traces?.note && loadMessage(traces.note.sentence, traces.note.json);
  return note && other ? message('restored.notes', { notes: [note, other] }) : (note ?? other);
}
