/** Reads the messages that the journal keeps beside the English of its events and of its refused commands. */
import type { Database } from 'better-sqlite3';
import type { Message } from '../../../machines/message.ts';
import { loadMessage } from '../stored-message.ts';
import { hasTable } from './has-table.ts';

/** Takes the number of an event or a command and its stored English, and gives the message behind that. */
export type MessageReader = (seq: number, sentence: string) => Message;

function readerOf(db: Database, table: string): MessageReader {
  const select = hasTable(db, table)
    ? db.prepare<[number], string>(`SELECT message FROM ${table} WHERE seq = ?`).pluck()
    : null;
  return (seq, sentence) => loadMessage(sentence, select?.get(seq));
}

/** Reads the message behind the `detail` of an event. */
export const detailReader = (db: Database): MessageReader => readerOf(db, 'event_messages');

/** Reads the message behind the `error` of a command. */
export const refusalReader = (db: Database): MessageReader => readerOf(db, 'command_messages');
