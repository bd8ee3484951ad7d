import { statSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { message } from '../../../machines/message.ts';
import { REMEMBERED_COMMANDS } from '../../line/line-journal.ts';
import { ledgerPagesOf } from '../ledger/pages.ts';
import { tracesOfRestores } from '../restore/traces.ts';
import { prepareCommit } from './commit.ts';
import type { Batch, CommandRow, EventRow, Recovered, Retention, SettingsRow, WithMessage } from './disk.ts';
import { unusable } from './failures.ts';
import { readWatermark, writeWatermark } from './files.ts';
import { IntegrityCheck } from './integrity-check.ts';
import { openJournal, readHead } from './open.ts';
import { retain } from './retention.ts';

/** The watermark's ceiling is set this far ahead of the latest event, so that the file seldom has to be written. */
const EVENT_HEADROOM = 1000;

/**
 * The journal in SQLite. Every method blocks until the disk has answered, so the controller runs it on a thread of its
 * own.
 */
export class Store {
  readonly #dataDir: string;
  readonly #db: Database;
  readonly #inode: number;
  readonly #commit: (batch: Batch) => void;
  readonly #integrityCheck: IntegrityCheck;
  #ceiling: number;
  #lastEvent: number;
  /** The first write after each start also writes the watermark, which repairs a garbled one. */
  #hasWrittenWatermark = false;

  static async open(dataDir: string): Promise<Store> {
    const integrityCheck = new IntegrityCheck();
    return new Store(dataDir, await openJournal(dataDir, (db) => integrityCheck.step(db)), integrityCheck);
  }

  private constructor(dataDir: string, db: Database, integrityCheck: IntegrityCheck) {
    this.#dataDir = dataDir;
    this.#db = db;
    this.#integrityCheck = integrityCheck;
    try {
      this.#inode = statSync(this.#db.name).ino;
      this.#commit = prepareCommit(this.#db);
      this.#ceiling = readWatermark(dataDir)?.ceiling ?? 0;
      this.#lastEvent = readHead(this.#db).lastEvent;
    } catch (error) {
      this.#db.close();
      throw error;
    }
  }

  recover(): Recovered {
    const { position, lastEvent, sentEvent, rollFloor, firstKeptCommand } = readHead(this.#db);
    const stored = Number(this.#db.prepare('SELECT max(seq) FROM commands').pluck().get());
    const lastCommand = Math.max(stored, firstKeptCommand - 1);
    const commands = this.#db
      .prepare<[], WithMessage<CommandRow>>(
        `SELECT seq, time, source, id, action, role, user, details, ok, error, after_event AS afterEvent, message
         FROM commands LEFT JOIN command_messages USING (seq)
         WHERE id IS NOT NULL ORDER BY seq DESC LIMIT ${REMEMBERED_COMMANDS}`,
      )
      .all()
      .reverse();
    const memory = this.#db.prepare<[], string>('SELECT value FROM memory').pluck().get() ?? null;
    const settings = this.#db.prepare<[], SettingsRow>('SELECT scope, value FROM settings').raw().all();
    const ledger = ledgerPagesOf(this.#db);
    return {
      checkpoint: position,
      memory,
      ledger,
      lastEvent,
      sentEvent,
      rollFloor,
      restores: tracesOfRestores(this.#db, sentEvent),
      lastCommand,
      commands,
      settings,
    };
  }

  write(batch: Batch): void {
    // SQLite would go on writing to a file that has been deleted, and report success.
    if (statSync(this.#db.name, { throwIfNoEntry: false })?.ino !== this.#inode) {
      throw unusable(message('journal.removedInUse', { path: this.#db.name }));
    }
    if (!this.#hasWrittenWatermark || batch.lastEvent > this.#ceiling)
      this.#writeWatermark(batch.lastEvent + EVENT_HEADROOM);
    this.#commit(batch);
    this.#lastEvent = batch.lastEvent;
  }

  eventsAfter(seq: number, limit: number): EventRow[] {
    return this.#db
      .prepare<[number, number], EventRow>('SELECT * FROM events WHERE seq > ? ORDER BY seq LIMIT ?')
      .all(seq, limit);
  }

  tidy(retention: Retention): void {
    this.#integrityCheck.step(this.#db);
    retain(this.#db, retention);
  }

  close(): void {
    try {
      if (this.#hasWrittenWatermark) this.#writeWatermark(this.#ceiling);
    } finally {
      this.abandon();
    }
  }

  /** Closes without trying to write. */
  abandon(): void {
    this.#db.close();
  }

  #writeWatermark(ceiling: number): void {
    const highest = Math.max(ceiling, this.#ceiling);
    writeWatermark(this.#dataDir, { reached: this.#lastEvent, ceiling: highest });
    this.#ceiling = highest;
    this.#hasWrittenWatermark = true;
  }
}
