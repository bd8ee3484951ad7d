import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { audit } from '../../src/record/audit.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { inspect } from '../../src/record/journal/open.ts';
import { startLine } from '../support/line.ts';
import { query } from '../support/query.ts';
import { findingsOn, playIncident } from '../support/replay.ts';
import { csvOf, printedTextsOf, reportOf } from '../support/report.ts';
import { scratch } from '../support/scratch.ts';
import { codes } from '../support/stickers.ts';

/** `scripts/released-journals.mjs` makes these journals with a released version, and shows what happened in each. */
const FIXTURES = 'test/fixtures/released';
const BRAKE_MS = 300;

const WHOLE = {
  status: 'reworked',
  good: 10,
  missingCount: 0,
  removedCount: 0,
  openDefects: 0,
  defects: 1,
  duplicates: [],
};
const LACKS_4 = { good: 9, missing: [['NN0004', 'NN0004']], defects: 1 };

/**
 * Each row has a journal, the scans and commands that follow the upgrade, the defects that these find, and the verdict
 * on roll 2.
 */
const sequels = [
  ['wound-back', ['resume', '3-10'], [], WHOLE],
  ['wound-back', ['resume', '3 5-10'], [], { ...LACKS_4, status: 'fail' }],
  ['replacement-awaited', ['4', 'resume', '5-10'], [], { ...WHOLE, replaced: 1 }],
  ['replacement-awaited', ['3 2', 'resume', '3-10'], [], { ...WHOLE, replaced: 1 }],
  ['replacement-awaited', ['3 2', 'resume', '3 5-10'], ['gap'], { status: 'fail', good: 9 }],
  ['replaced', ['resume', '5-10'], [], { ...WHOLE, replaced: 1 }],
  ['replaced', ['3 2', 'resume', '3-10'], [], { ...WHOLE, replaced: 1 }],
  ['replaced', ['3 2', 'resume', '3 5-10'], ['gap'], { status: 'fail', good: 9 }],
  ['removed', ['resume', '6-10'], [], { ...WHOLE, good: 8, removedCount: 2 }],
  ['removed', ['3 2', 'resume', '3 6-10'], [], { ...WHOLE, good: 8, removedCount: 2 }],
  ['duplicate-peeled', ['resume', '4-10'], [], WHOLE],
  ['duplicate-peeled', ['2 1', 'resume', '2-10'], [], WHOLE],
  ['duplicate-peeled', ['2 1', 'resume', '2 3 3-10'], ['duplicate'], { status: 'fail' }],
  ['gap-accepted', ['resume', '8-10'], [], { ...LACKS_4, status: 'reworked' }],
  ['gap-accepted', ['6 5 3 2', 'resume', '3 5-10'], [], { ...LACKS_4, status: 'reworked' }],
  ['gap-accepted', ['6 5 3 2', 'resume', '3 6-10'], ['gap'], { status: 'fail', good: 8 }],
  [
    'all-accepted',
    ['7 5 3 1', 'resume', 'SMUDGE 3 4 4 5 7-10'],
    [],
    { status: 'reworked', good: 8, defects: 3 },
  ],
  ['all-accepted', ['7 5 3 1', 'resume', 'SMUDGE 3 4 4 5 5 7-10'], ['duplicate'], { status: 'fail' }],
  ['second-pass', ['resume', '4-10'], [], WHOLE],
  ['second-pass', ['resume', '5-10'], [], { ...LACKS_4, status: 'fail' }],
  ['across-the-end', ['resume', '8-10 XX3 1-10'], [], WHOLE],
  ['across-the-end', ['resume', '8 10 XX3 1-10'], [], { status: 'fail', good: 9 }],
];

const WITHOUT_4 = { ...WHOLE, good: 9, removedCount: 1 };

/** Only format 2 has jobs that demand a forward pass. */
const proofs = [
  ['proved-replacement', ['resume', '8-10'], [], { ...WHOLE, replaced: 1 }],
  ['unproved-replacement', ['3 2', 'resume', '3-10'], [], { ...WHOLE, replaced: 1 }],
  ['unproved-replacement', ['3 2', 'resume', '3 5-10'], ['gap'], { status: 'fail', good: 9 }],
  ['unproved-removal', ['3 2', 'resume', '2 3 5-10'], [], WITHOUT_4],
  ['unproved-removal', ['3 2', 'resume', '2-10'], [], WHOLE],
  ['unproved-removal', ['3 2', 'resume', '2 3 SMUDGE 5-10'], ['bad-code'], { status: 'fail' }],
  ['unproved-cut', ['3 2', 'resume', '2 3 6-10'], [], { ...WHOLE, good: 8, removedCount: 2, splices: 1 }],
  ['unproved-cut', ['3 2', 'resume', '2-10'], ['out-of-order'], { status: 'fail', good: 10 }],
];

describe.each([
  ...sequels.map((row) => [1, ...row]),
  ...sequels.map(([name, ...rest]) => [2, `${name}-2`, ...rest]),
  ...proofs.map((row) => [2, ...row]),
])('a journal of format %i, %s, then %j', (format, name, steps, faults, verdict) => {
  it('goes on to the right verdict, and keeps its record, its seal and its reports', async () => {
    const dataDir = scratch();
    const path = journalPath(dataDir);
    writeFileSync(path, gunzipSync(readFileSync(`${FIXTURES}/${name}.db.gz`)));
    const seal = readFileSync(`${FIXTURES}/${name}.seal`, 'utf8').trim();
    const rowsOf = (table) => query(path, `SELECT * FROM ${table}`);
    const eventsOf = () => rowsOf('events').map(({ payload }) => JSON.parse(payload));
    const expectSealed = () =>
      expect(inspect(path, (db) => audit(db, 0, [seal]))).toMatchObject({ ok: true });
    const [rolls, scans, events] = [rowsOf('rolls'), rowsOf('scans'), eventsOf()];
    expect(query(path, 'PRAGMA user_version')).toEqual([{ user_version: format }]);
    const unmigrated = await reportOf({ dataDir }, { format: 'replay', roll: 1 }, 0);
    // The remedies are left out, because their wording has changed since these journals were made.
    const found = findingsOn(1, events).map(({ remedy, ...finding }) => finding);
    expect(findingsOn(1, await playIncident(unmigrated))).toMatchObject(found);

    const line = await startLine({
      dataDir,
      brakeMs: BRAKE_MS,
      job: { count: 10 },
      epoch: scans.at(-1).time + 60_000,
    });
    await line.pass(BRAKE_MS);
    expect(query(path, 'PRAGMA user_version')).toEqual([{ user_version: 3 }]);
    expect(line.state()).toMatchObject({ phase: 'halted', scans: scans.length });
    expect(rowsOf('rolls')).toEqual(rolls);
    expectSealed();

    for (const step of steps)
      if (step === 'resume') expect(await line.command(step)).toEqual({ ok: true });
      else await line.scan(step);
    await line.close();
    const since = eventsOf().slice(events.length);
    expect(since.filter(({ type }) => type === 'fault').map(({ reason }) => reason)).toEqual(faults);
    expect(JSON.parse(rowsOf('rolls')[1].summary)).toMatchObject(verdict);
    expect(rowsOf('rolls')[0]).toEqual(rolls[0]);
    expect(rowsOf('scans').slice(0, scans.length)).toEqual(scans);
    expectSealed();

    expect(await reportOf(line, { roll: 1 })).toMatchObject({ status: 'reworked', good: 9 });
    expect(await reportOf(line, { roll: 2 })).toMatchObject(verdict);
    for (const text of await printedTextsOf(line, { roll: 2 })) expect(text).toContain('XX0002');
    expect(await csvOf(line, { roll: 1 })).toHaveLength(10);
    const [good, reprint] = await Promise.all(
      ['good', 'reprint'].map((format) => reportOf(line, { format, roll: 1 })),
    );
    expect(good.match(/NN\d+/g)).toHaveLength(9);
    expect([good, reprint].join().match(/NN\d+/g).sort()).toEqual(codes('1-10'));
    const replayed = await playIncident(await reportOf(line, { format: 'replay', roll: 2 }));
    expect(findingsOn(2, replayed).findLast(({ status }) => status)).toMatchObject(verdict);
  });
});
