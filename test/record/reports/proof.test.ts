import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { journalPath } from '../../../src/record/journal/files.ts';
import { startLine } from '../../support/line.ts';
import { playIncident } from '../../support/replay.ts';
import { csvOf, printedTextsOf, reportOf } from '../../support/report.ts';

/**
 * Scans `before` and stops. With the machine at rest, it does the scans and actions in `work`. Then it resumes and
 * scans `after`.
 */
async function reworked(recheck, before, work, after) {
  const line = await startLine({ brakeMs: 100, job: { count: 20, recheck } });
  await line.command('resume');
  await line.scan(`XX1 ${before}`);
  await line.command('stop');
  await line.pass(400);
  for (const step of work) await (typeof step === 'string' ? line.scan(step) : line.act(step));
  await line.command('resume');
  await line.scan(after);
  return line;
}

const replace = { action: 'replace' };
const cut = { action: 'remove', from: 'NN0004', to: 'NN0005' };

async function expectProof(line, proved, column, words) {
  expect((await reportOf(line)).faults).toMatchObject([{ resolution: { proved } }]);
  expect((await csvOf(line)).filter((row) => row.proved)).toMatchObject([
    { code: 'NN0004', proved: column, unprovedMends: proved ? '0' : '1' },
  ]);
  for (const text of await printedTextsOf(line)) expect(text).toContain(words);
}

it.each([
  ['required', ['2 1', replace]],
  ['required', ['2 1']],
  ['optional', ['2 1', replace, '3']],
])('says in every format that a forward pass proved a repair (%s, %j)', async (recheck, work) => {
  await expectProof(
    await reworked(recheck, '1 2 4 5', work, '2-20'),
    true,
    'true',
    'Proved by a forward pass',
  );
});

it('says that a sticker that was only shown is not proved, and that an older record cannot tell', async () => {
  const line = await reworked('optional', '1 2 4 5', [replace, '3'], '6-20');
  await expectProof(line, false, 'false', 'Not proved by a forward pass');
  const db = new Database(journalPath(line.dataDir));
  db.exec("UPDATE rolls SET job = json_remove(job, '$.recheck')");
  db.close();
  await expectProof(line, null, 'unknown', 'Not known to be proved by a forward pass');
});

it.each([
  ['required', '1-8', [cut, '3 2'], '3 6-20', { cuts: [{ proved: true }] }],
  ['optional', '1-8', [cut, '3 2'], '3 6-20', { cuts: [{ proved: true }] }],
  ['optional', '1-8', [cut], '9-20', { cuts: [{ proved: false }] }],
  ['required', '1-3 # 5-8', [cut, '3 2'], '3 6-20', { cuts: [{ proved: true }] }],
  ['required', '1-8', [cut, '3 2'], '3-20', { cuts: [{ proved: false }] }],
  ['required', '1 2 2 3', ['1', { action: 'remove' }], '2-20', { peeled: [{ proved: true }] }],
  ['optional', '1 2 2 3', [{ action: 'remove' }], '4-20', { peeled: [{ proved: false }] }],
])('tells the proof of a removal (%s, %s, %j, %s)', async (recheck, before, work, after, found) => {
  expect(await reportOf(await reworked(recheck, before, work, after))).toMatchObject(found);
});

it('does not count an accepted defect as a repair', async () => {
  const line = await reworked('required', '1 2 4 5', [{ action: 'accept', reason: 'agreed' }], '6-20');
  expect((await reportOf(line)).faults[0].resolution).not.toHaveProperty('proved');
});

it('lists a Remove that was undone among the actions, and nowhere else', async () => {
  const undo = { action: 'undo' };
  const line = await reworked('optional', '1 2 4 5', [{ action: 'remove' }, cut, undo, undo], '6-20');
  const report = await reportOf(line);
  expect(report).toMatchObject({
    status: 'fail',
    faults: [{ resolution: null }],
    cuts: [],
    peeled: [],
    splices: 0,
  });
  expect(report.actions.filter(({ roll }) => roll)).toMatchObject([
    { action: 'remove', defect: 1 },
    { action: 'remove', range: ['NN0004', 'NN0005'] },
    { action: 'undo', undone: 'remove', range: ['NN0004', 'NN0005'] },
    { action: 'undo', undone: 'remove', defect: 1, reopened: [1] },
  ]);
  for (const text of await printedTextsOf(line)) expect(text).toContain('Undo · Remove');
  const replayed = await playIncident(await reportOf(line, { format: 'replay', roll: 1 }));
  expect(replayed.filter(({ action }) => action === 'undo')).toHaveLength(2);
  expect(replayed.findLast(({ type }) => type === 'roll-closed')).toMatchObject({ status: 'fail', good: 19 });
});

it('reports a roll as open again once the cut that had ended it is undone', async () => {
  const line = await startLine({ brakeMs: 100, job: { count: 20 } });
  await line.command('resume');
  await line.scan('XX1 1-5');
  await line.command('stop');
  await line.act({ action: 'remove', from: 'NN0006', to: 'NN0020' });
  expect(await reportOf(line)).toMatchObject({ status: 'reworked', good: 5 });
  await line.act({ action: 'undo' });
  expect(await reportOf(line)).toMatchObject({ status: 'open', removedCount: 0 });
  await line.command('resume');
  await line.scan('6-20');
  expect(await reportOf(line)).toMatchObject({ status: 'pass', good: 20, cuts: [] });
});
