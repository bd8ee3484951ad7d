/** Works out roll maps for the page, reading only the events that are new. */

import { setImmediate as pause } from 'node:timers/promises';
import { journalPath } from '../../record/journal/files.ts';
import { FindingsCollector, type Stretch } from '../../record/reports/findings.ts';
import { listed, type MappedRoll } from '../../record/reports/history.ts';
import { missingOf } from '../../record/reports/positions.ts';
import { findRollRow } from '../../record/reports/rows.ts';
import { limitQueries } from './report-threads.ts';

const MAX_FINDINGS = 500;
const MAX_ROLLS = 4;
const EVENTS_AT_A_TIME = 200;

interface CachedMap {
  collector: FindingsCollector;
  /**
   * The missing stretches, and the verdict that they were worked out from. They are kept because working them out may
   * mean reading a long list.
   */
  missing?: { verdict: string; stretches: Stretch[] };
}

/**
 * An open page asks for its roll after every event. That needs no thread, because each answer reads only the new
 * events, a few at a time, and lets the server do other work in between.
 */
export class RollMaps {
  readonly #dataDir: string;
  /** The roll that was asked for most recently comes last. */
  readonly #cache = new Map<number, CachedMap>();
  #waiting = 0;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  async of(id: number): Promise<MappedRoll> {
    limitQueries(this.#waiting);
    this.#waiting++;
    try {
      const { readJournal } = await import('../../record/journal/open.ts');
      return await readJournal(journalPath(this.#dataDir), async (db) => {
        let row = findRollRow(db, id);
        const cached = this.#cachedMapOf(id);
        // The verdict is read in the same transaction as the last findings, so that the two agree.
        const catchUp = db.transaction(() => {
          const isDone = cached.collector.read(db, EVENTS_AT_A_TIME);
          if (isDone) row = findRollRow(db, id);
          return isDone;
        });
        while (!catchUp()) await pause();
        const { findings } = cached.collector;
        const verdict = JSON.stringify(row.summary);
        // A roll whose scans have been deleted has no positions any more, and a reel that was taken off lacks nothing.
        if (row.deleted || row.summary?.isTakenOff) return { ...listed(db, row), ...findings, missing: [] };
        if (cached.missing?.verdict !== verdict)
          cached.missing = { verdict, stretches: await missingOf(db, this.#dataDir, row.summary, findings) };
        return { ...listed(db, row), ...findings, missing: cached.missing.stretches };
      });
    } finally {
      this.#waiting--;
    }
  }

  #cachedMapOf(id: number): CachedMap {
    const cached = this.#cache.get(id) ?? { collector: new FindingsCollector(id, MAX_FINDINGS) };
    this.#cache.delete(id);
    this.#cache.set(id, cached);
    for (const old of [...this.#cache.keys()].slice(0, -MAX_ROLLS)) this.#cache.delete(old);
    return cached;
  }
}
