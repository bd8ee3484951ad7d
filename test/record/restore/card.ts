/** Test support: a controller's card, on which a line runs, is backed up and is restored. */
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { entriesOf } from '../../../machines/ledger/ledger.ts';
import { audit } from '../../../src/record/audit.ts';
import { backUp, replaceJournal } from '../../../src/record/backup.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { storedLedger } from '../../../src/record/ledger/read.ts';
import { backupHandlers } from '../../../src/setup/backup/handlers.ts';
import { answererOf } from '../../../src/setup/calls.ts';
import { Transfers } from '../../../src/setup/transfers.ts';
import { startLine } from '../../support/line.ts';
import { query } from '../../support/query.ts';
import { reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

export const BRAKE_MS = 100;
export const REELS = { markers: 'none', count: 10 };
/** The ways to back a line up and to restore it. The last restores a file from `rollcall backup` on the page. */
export const WAYS = ['the command', 'the page', 'a journal on the page'];
const NO_CODES = { held: 0, shippable: 0, unknown: 0, scrapped: 0, removed: 0, missing: 0, due: 0 };
const AUTHOR = { name: 'lead', role: 'supervisor' };

export function newCard({ files = {}, ...settings } = {}) {
  const folder = scratch();
  const [config, dataDir] = [join(folder, 'line.json'), join(folder, 'data')];
  const path = journalPath(dataDir);
  mkdirSync(dataDir);
  const transfers = new Transfers(dataDir);
  const ask = (name, input, noLine) => {
    const places = { config, dataDir, stateDir: folder, noLine, address: { host: '127.0.0.1', port: 8080 } };
    return answererOf(backupHandlers, places, async () => true)({ name, input, author: AUTHOR, sender: '' });
  };
  const card = {
    ...{ folder, config, dataDir, path },
    /** The running line, or the one that ran last. */
    line: undefined,
    write(written) {
      for (const [name, content] of Object.entries(written)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), content);
      }
    },
    async start() {
      card.line = await startLine({ folder, dataDir, brakeMs: BRAKE_MS, job: REELS, ...settings });
      await card.line.pass(BRAKE_MS + 10);
      return card.state();
    },
    state: () => card.line.state(),
    stop: () => card.line?.close(),
    /** Leaves the files as they are at this moment, as a kill does. */
    async kill() {
      const copy = scratch();
      cpSync(dataDir, copy, { recursive: true, filter: (name) => !name.endsWith('.new') });
      await card.stop();
      rmSync(dataDir, { recursive: true });
      cpSync(copy, dataDir, { recursive: true });
    },
    async act(action, fields) {
      expect(await card.line.act({ action, ...fields })).toEqual({ ok: true });
      await card.line.pass(10);
    },
    order: (order, first, total, more) => card.act('start-order', { order, first, total, ...more }),
    /** Resumes, and runs some scans. If they stop the line, the machine comes to rest. */
    async run(scans) {
      await card.act('resume');
      await card.line.scan(scans);
      await card.line.pass(BRAKE_MS + 10);
    },
    async backUp(way = WAYS[0]) {
      const copy = join(scratch(), 'copy.db');
      if (way !== 'the page') backUp(dataDir, copy);
      const file =
        way === 'the page' ? await transfers.collect((await ask('backup.make', {}, null)).file.id) : copy;
      return { way, bytes: readFileSync(file) };
    },
    async restore({ way, bytes }) {
      const noLine = card.line ? 'asked' : 'first-run';
      await card.stop();
      if (way === 'the command') replaceJournal(dataDir, scratchFile('copy.db', bytes));
      else await ask('backup.restore', { upload: await transfers.receive(null, 0, bytes) }, noLine);
      card.expectSealed();
    },
    async reset() {
      await card.stop();
      replaceJournal(dataDir, undefined, settings.line ?? 'line-1');
      card.expectSealed();
    },
    expectSealed: (...seals) => expect(inspect(path, (db) => audit(db, 0, seals)).problems).toEqual([]),
    entries: () => inspect(path, (db) => entriesOf(storedLedger(db).all())),
    events: () => query(path, 'SELECT payload FROM events').map(({ payload }) => JSON.parse(payload)),
    report: (request) => reportOf(card.line, request),
    /** The states that are not named must have no code. */
    async expectAccount(order, counts) {
      expect((await card.report({ order })).account).toEqual({ ...NO_CODES, ...counts });
    },
    /** The codes in one of an order's files. */
    codesIn: async (order, format) => (await card.report({ order, format })).match(/NN\d+|T-\d+/g) ?? [],
  };
  card.write(files);
  return card;
}

/** A card whose line has started the order A at 1, and has run some scans. */
export async function cardWithOrder(total, scans, settings) {
  const card = newCard(settings);
  await card.start();
  await card.order('A', 1, total);
  await card.run(scans);
  return card;
}

/** Another card that has got a backup and has been started. */
export async function newCardFrom(backup, settings) {
  const card = newCard(settings);
  await card.restore(backup);
  await card.start();
  return card;
}

export const tickets = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, index) => `T-${((from + index) * 37) % 1009}`);

/** The files of a job that has these rows of the tickets as its list. */
export const ticketJob = (from, to) => ({
  'jobs/tickets.yaml': '{ markers: none, count: 10, list: { file: tickets.txt } }\n',
  'jobs/tickets.txt': `${tickets(from, to).join('\n')}\n`,
});

export const LANES = { job: { ...REELS, step: 2, lanes: { count: 2, offset: 1 } } };

/** The scans of the rows `from` to `to` of `LANES`. Row 1 has the numbers 1 and 2. */
export const rows = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, index) =>
    [1, 0].map((back) => `NN${String(2 * (from + index) - back).padStart(4, '0')}`).join(),
  ).join(' ');
