/**
 * Finds the name that the line had at some point of its record, so that renaming the line changes no earlier report. The
 * line records its settings at each start, and retention keeps the entries that give it a name.
 */
import type { Database } from 'better-sqlite3';

/** An SQL condition for the commands that give the line its first name or a new one. */
export const NAMES_THE_LINE = `action = 'settings' AND ok IS NOT 0 AND details ->> 'scope' IS 'line'
  AND EXISTS (SELECT 1 FROM json_each(details, '$.changes') WHERE value ->> 'key' = 'line')`;

interface Naming {
  time: number;
  afterEvent: number;
  was: string | null;
  is: string;
}

export class LineNames {
  readonly #namings: Naming[];
  readonly #first: string;

  /** `present` is the name in the settings. It stands in where the record has none. */
  constructor(db: Database, present: string) {
    this.#namings = db
      .prepare<[], Naming>(
        `SELECT time, after_event AS afterEvent, change.value ->> 'from' AS was, change.value ->> 'to' AS "is"
         FROM (SELECT * FROM commands WHERE ${NAMES_THE_LINE}), json_each(details, '$.changes') AS change
         WHERE change.value ->> 'key' = 'line' ORDER BY seq`,
      )
      .all();
    const recorded = db.prepare<[], string | null>(
      "SELECT value ->> 'line' FROM settings WHERE scope = 'line'",
    );
    const [oldest] = this.#namings;
    this.#first = oldest?.was ?? oldest?.is ?? recorded.pluck().get() ?? present;
  }

  atTime(time: number): string {
    return this.#namings.findLast((naming) => naming.time <= time)?.is ?? this.#first;
  }

  /** The name when the roll was begun. The clock may have been wrong, so it is used only if the roll's events are gone. */
  ofRoll({
    firstEvent,
    openedAt,
    deleted,
  }: {
    firstEvent: number;
    openedAt: string;
    deleted?: unknown;
  }): string {
    if (deleted) return this.atTime(Date.parse(openedAt));
    return this.#namings.findLast(({ afterEvent }) => afterEvent < firstEvent)?.is ?? this.#first;
  }
}
