import { setImmediate as pause } from 'node:timers/promises';
import { journalPath } from '../journal/files.ts';
import { Finder } from '../report/findings.ts';
import { listed, type MappedRoll } from '../report/history.ts';
import { findRollRow } from '../report/record.ts';
import { limitQuestions } from './reader.ts';

const MAX_FINDINGS = 500;
const MAX_ROLLS = 4;
const EVENTS_AT_A_TIME = 200;

/**
 * An open page asks for its roll after every event, so this needs no thread of its own: it reads only the events that
 * are new, and lets the beats through in between.
 */
export class RollMaps {
  readonly #path: string;
  /** The one that was last asked for comes last. */
  readonly #finders = new Map<number, Finder>();
  #waiting = 0;

  constructor(dataDir: string) {
    this.#path = journalPath(dataDir);
  }

  async of(id: number): Promise<MappedRoll> {
    limitQuestions(this.#waiting);
    this.#waiting++;
    try {
      const { readJournal } = await import('../journal/open.ts');
      return await readJournal(this.#path, async (db) => {
        let row = findRollRow(db, id);
        const finder = this.#finderOf(id);
        // The verdict and the last of the findings come from the same moment.
        const catchUp = db.transaction(() => {
          row = findRollRow(db, id);
          return finder.read(db, EVENTS_AT_A_TIME);
        });
        while (!catchUp()) await pause();
        return { ...listed(row), ...finder.findings };
      });
    } finally {
      this.#waiting--;
    }
  }

  #finderOf(id: number): Finder {
    const finder = this.#finders.get(id) ?? new Finder(id, MAX_FINDINGS);
    this.#finders.delete(id);
    this.#finders.set(id, finder);
    for (const old of [...this.#finders.keys()].slice(0, -MAX_ROLLS)) this.#finders.delete(old);
    return finder;
  }
}
