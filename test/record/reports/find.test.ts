import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { journalPath } from '../../../src/record/journal/files.ts';
import { readJournal } from '../../../src/record/journal/open.ts';
import { findCode } from '../../../src/record/reports/find.ts';
import { historyQueries } from '../../../src/record/reports/history.ts';
import { startLine } from '../../support/line.ts';
import { rollcall } from '../../support/program.ts';
import { query } from '../../support/query.ts';
import { reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { codes, nn } from '../../support/stickers.ts';

const GTIN = '09506000134352';
const job = { markers: 'none', count: 5 };

const find = ({ dataDir }, text) => readJournal(journalPath(dataDir), (db) => findCode(db, dataDir, text));

/** What is found, as in "shippable 2, scrapped 1". */
async function statesOf(line, text) {
  const { found } = await find(line, text);
  return found.map(({ state, roll, order }) => [state, roll, order].filter(Boolean).join(' ')).join(', ');
}

async function act(line, request) {
  expect(await line.act(request)).toEqual({ ok: true });
}

async function rest(line) {
  await line.command('stop');
  await line.pass(line.settings.brakeMs + 100);
}

async function run(line, scans) {
  await act(line, { action: 'resume' });
  await line.scan(scans);
  await rest(line);
}

describe('a code of a job whose numbers continue', () => {
  it('is found in each of the seven states', async () => {
    const line = await startLine({ job });
    await act(line, { action: 'start-order', order: 'A', first: 1, total: 40 });
    expect(await statesOf(line, nn(1))).toBe('due A');
    await run(line, '1-6 8');
    await act(line, { action: 'accept', reason: 'Agreed' });
    await run(line, '9-11 13');
    await act(line, { action: 'remove', from: nn(12), to: nn(12) });
    await run(line, '14-16 ?? 18');
    await act(line, { action: 'accept', reason: 'It is there' });
    await run(line, '19-27');
    await act(line, { action: 'scrap-roll', roll: 5, reason: 'Creased' });
    const states = [];
    for (const number of [1, 7, 12, 17, 22, 27, 29, 40, 41]) states.push(await statesOf(line, nn(number)));
    expect(states).toEqual([
      ...['shippable 1 A', 'missing 2 A', 'removed 3 A', 'unknown 4 A', 'scrapped 5 A', 'held 6 A'],
      ...['due A', 'due A', ''],
    ]);
    const { uid } = await reportOf(line, { roll: 2 });
    expect(await find(line, ' ]C0nn0007 ')).toEqual({
      code: nn(7),
      found: [{ roll: 2, uid, order: 'A', state: 'missing' }],
    });
    expect((await find(line, nn(29))).found).toEqual([{ roll: null, uid: null, order: 'A', state: 'due' }]);
    expect(await find(line, '0007')).toEqual({ code: '0007', found: [] });
  });

  it('stays due in an order that another has followed', async () => {
    const line = await startLine({ job: { ...job, lanes: { count: 2, offset: 100 }, count: 2 } });
    await act(line, { action: 'start-order', order: 'A', first: 1, total: 8 });
    await run(line, 'NN0001,NN0101 NN0002,NN0102');
    await act(line, { action: 'start-order', order: 'B', first: 501, total: 8 });
    const states = [];
    for (const number of [102, 4, 104, 105, 604, 605]) states.push(await statesOf(line, nn(number)));
    expect(states).toEqual(['shippable 2 A', 'due A', 'due A', '', 'due B', '']);
  });

  it('is found on the roll of a reprint list before the roll that lacks it, and in another series', async () => {
    const folder = scratch();
    scratchFile('reprint.txt', `${nn(3)}\n`, folder);
    scratchFile('reprint.yaml', '{ markers: none, series: default, list: { file: reprint.txt } }', folder);
    scratchFile('other.yaml', '{ markers: none, count: 5 }', folder);
    const line = await startLine({ job, folder, jobsDir: folder });
    await run(line, '1 2 4 5');
    await act(line, { action: 'select-job', job: 'reprint' });
    await run(line, '3');
    expect(await statesOf(line, 'nn0003')).toBe('shippable 2, missing 1');
    await act(line, { action: 'select-job', job: 'other' });
    await run(line, '1-5');
    expect(await statesOf(line, nn(2))).toBe('held 1, shippable 3');

    rmSync(join(line.dataDir, 'lists'), { recursive: true });
    expect(await find(line, nn(3))).toMatchObject({ found: [{ roll: 3 }, { roll: 1 }], isIncomplete: true });
  });

  it('is found as a whole GS1 code or as its serial number, in the case in which it is printed', async () => {
    const file = scratchFile('list.txt', 'aB12x\nAb12x\n');
    const line = await startLine({ job: { markers: 'none', count: 1, gs1: { gtin: GTIN }, list: { file } } });
    await run(line, `01${GTIN}21aB12x 01${GTIN}21Ab12x`);
    expect(await find(line, `]d201${GTIN}21Ab12x\x1d10LOT`)).toMatchObject({
      code: 'Ab12x',
      found: [{ roll: 2 }],
    });
    expect(await statesOf(line, `(01)${GTIN}(21)aB12x`)).toBe('shippable 1');
    expect(await statesOf(line, 'aB12x')).toBe('shippable 1');
    expect(await statesOf(line, 'AB12X')).toBe('');
    expect(await statesOf(line, '(01)09506000134369(21)aB12x')).toBe('');
  });

  it.each([1, -1])(
    'is found in every round of a counter that wraps with step %i, the latest first',
    async (step) => {
      const first = step > 0 ? 1 : 9;
      const line = await startLine({
        job: { ...job, count: 3, digits: 1, markerDigits: 4, wrapTo: 1, step, first },
      });
      const round = Array.from({ length: 9 }, (_, at) => `NN${first + at * step}`);
      await run(line, [...round, ...round, ...round.slice(0, 5)].join(' '));
      expect(await statesOf(line, round[1])).toBe('shippable 7, shippable 4, shippable 1');
      expect(await statesOf(line, round[4])).toBe('held 8, shippable 5, shippable 2');
    },
  );
});

describe('a code of a plain job', () => {
  it('is found on each roll by that roll’s verdict, the latest first', async () => {
    const line = await startLine({ job: { count: 4 } });
    await run(line, 'XX1 1-4 XX2 1 3 4 XX3 1-4');
    await act(line, { action: 'scrap-roll', roll: 3, reason: 'Creased' });
    await run(line, 'XX4 1 2');
    expect(await statesOf(line, nn(2))).toBe('held 4, scrapped 3, missing 2, shippable 1');
    expect(await statesOf(line, nn(3))).toBe('scrapped 3, held 2, shippable 1');
    expect(await statesOf(line, nn(5))).toBe('');
  });

  it('is found by its row in a list', async () => {
    const file = scratchFile('list.txt', 'Z9\nK4\nA1\nQ7\n');
    const line = await startLine({ job: { continues: false, list: { file } } });
    await run(line, 'XX1 Z9 K4 A1 Q7 XX2 Z9 Q7');
    expect(await statesOf(line, 'k4')).toBe('missing 2, shippable 1');
  });
});

it.each([
  ['whose numbers continue', job, '1-5 6'],
  ['that is plain', { count: 5 }, 'XX1 1-5 XX2 1'],
])('finds a roll of a job %s by its uid', async (_, keys, scans) => {
  const line = await startLine({ job: keys });
  await run(line, scans);
  for (const [roll, state] of [
    [1, 'shippable'],
    [2, 'held'],
  ]) {
    const { uid } = await reportOf(line, { roll });
    const found = [{ roll, uid, order: null, state }];
    expect(await find(line, `]C0${uid.toLowerCase()}`)).toEqual({ code: uid, found, isUid: true });
  }
  expect((await find(line, '000000000000-1')).found).toEqual([]);
});

it.each([
  [
    'whose numbers continue',
    { markers: 'none', count: 3000 },
    (roll) => `${roll * 3000 + 1}-${roll * 3000 + 3000}`,
  ],
  ['that is plain', { count: 3000 }, () => 'XX1 1-3000'],
])(
  'finds a code of a job %s, and lists its roll, after retention has deleted the scans',
  async (_, keys, scansOf) => {
    const line = await startLine({ job: { ...keys, digits: 5, markerDigits: 4 }, journal: { retainMb: 1 } });
    for (let roll = 0; roll < 10; roll++) {
      await line.scan(
        codes(scansOf(roll))
          .map((code) => code.replace(/^NN(?=\d{4}$)/, 'NN0'))
          .join(' '),
      );
      await line.pass(2000);
    }
    const path = journalPath(line.dataDir);
    expect(query(path, 'SELECT seq FROM scans WHERE roll = 1')).toEqual([]);
    const first = (await find(line, 'NN00050')).found.at(-1);
    expect(first).toMatchObject({ roll: 1, state: 'shippable' });
    expect((await find(line, first.uid)).found).toEqual([first]);
    const { rolls } = await readJournal(path, (db) => historyQueries.rolls(db));
    expect(rolls.map(({ id }) => id)).toEqual([10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
    expect(rolls.at(-1)).toMatchObject({
      uid: first.uid,
      holds: [],
      isDeleted: true,
      verdict: { good: 3000 },
    });
    expect(rolls[0].isDeleted).toBeUndefined();
  },
);

it.each([
  ['removed', { NN0002: 'held 2, shippable 1', NN0004: 'removed 2, shippable 1' }],
  ['continuing', { NN0003: 'shippable 1', NN0015: 'removed 2', NN0022: 'scrapped 3', NN0062: 'held 7' }],
  ['orders', { NN0004: 'unknown 1 A', NN0015: 'missing 2 A', NN0025: 'held 4 B, held 3 A', NN0150: 'due C' }],
])(
  'finds codes in the journal "%s" of a released version, and leaves it as it is',
  async (name, expected) => {
    const dataDir = scratch();
    const released = gunzipSync(readFileSync(`test/fixtures/released/${name}.db.gz`));
    writeFileSync(journalPath(dataDir), released);
    const states = {};
    for (const code of Object.keys(expected)) states[code] = await statesOf({ dataDir }, code);
    expect(states).toEqual(expected);
    expect(readFileSync(journalPath(dataDir)).equals(released)).toBe(true);
  },
);

it('shows both rolls of an order that was run twice as held, in the search and in the list of rolls', async () => {
  const line = await startLine({ job });
  for (const order of ['A', 'B']) {
    await act(line, { action: 'start-order', order, first: 1, total: 5, overlap: true });
    await run(line, '1-5');
  }
  expect(await statesOf(line, nn(3))).toBe('held 2 B, held 1 A');
  const { rolls } = await readJournal(journalPath(line.dataDir), (db) => historyQueries.rolls(db));
  const onHold = { holds: ['duplicate'], verdict: { status: 'pass', holds: ['duplicate'] } };
  expect(rolls).toMatchObject([onHold, onHold]);
  await act(line, { action: 'scrap-roll', roll: 2, reason: 'Run twice' });
  expect(await statesOf(line, nn(3))).toBe('shippable 1 A, scrapped 2 B');
});

it('answers on the command line while the line runs', async () => {
  const line = await startLine({ job });
  await act(line, { action: 'start-order', order: 'A', first: 1, total: 10 });
  await run(line, '1-5');
  const { uid } = await reportOf(line, { roll: 1 });
  const ask = (...args) => rollcall(['find', '--config', join(line.folder, 'line.json'), ...args]);
  expect(JSON.parse(ask(nn(2), '--json').stdout)).toEqual({
    code: nn(2),
    found: [{ roll: 1, uid, order: 'A', state: 'shippable' }],
  });
  expect(ask(nn(2))).toMatchObject({
    status: 0,
    stdout: `NN0002: Shippable\n  Shippable    roll 1 (${uid}), order A\n`,
    stderr: '',
  });
  expect(ask('\x1b[2J').stdout).toMatch(/^[ -~\u2400-\u243f]+ is on no roll/);
  for (const text of [' ', 'N'.repeat(4097)])
    expect(ask(text)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('1 to 4096') });
});
