/** What a controller must know at start-up about the restores that its journal has been through. */

import type { Database } from 'better-sqlite3';
import { MIN_JUMP } from './numbering.ts';

type StoredNote = { sentence: string; json: string };

export interface RestoreTraces {
  /** What the operator is to be told. It is absent once the line has been resumed. */
  note: StoredNote | undefined;
  /** The jumps among the numbers of the unsent events. No event lies between `after` and `next`. */
  skipped: [after: number, next: number][];
}

function noteIn(db: Database): StoredNote | undefined {
  return db
    .prepare<[], StoredNote>(
      `SELECT payload ->> 'message' AS sentence, message AS json FROM events JOIN event_messages USING (seq)
       WHERE type = 'journal-replaced' AND seq > coalesce(
         (SELECT max(seq) FROM events WHERE type IN ('stop', 'resume') AND +type = 'resume'), 0)
       ORDER BY seq DESC LIMIT 1`,
    )
    .get();
}

/** The events between two jumps are fewer than `MIN_JUMP`, so each jump is found without reading them. */
function* jumpsAfter(db: Database, sentEvent: number): Generator<[number, number]> {
  const lastBelow = db.prepare<[number], number | null>('SELECT max(seq) FROM events WHERE seq < ?').pluck();
  const firstAbove = db.prepare<[number], number | null>('SELECT min(seq) FROM events WHERE seq > ?').pluck();
  for (let from = sentEvent; ; ) {
    const after = Math.max(from, lastBelow.get(from + MIN_JUMP) ?? 0);
    const next = firstAbove.get(after);
    if (!next) return;
    yield [after, next];
    from = next;
  }
}

export function tracesOfRestores(db: Database, sentEvent: number): RestoreTraces {
  return { note: noteIn(db), skipped: [...jumpsAfter(db, sentEvent)] };
}

/** How many events have numbers above `after`, up to `last`. */
export function countEvents(traces: RestoreTraces | undefined, after: number, last: number): number {
  const jumps = traces?.skipped.filter(([, next]) => next > after) ?? [];
  return Math.max(0, last - after - jumps.reduce((sum, [before, next]) => sum + next - before - 1, 0));
}
