/** What the reports and the files say after a change of reel or a restore, and from the journals of released versions. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { backUp, replaceJournal } from '../../../src/record/backup.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { startLine } from '../../support/line.ts';
import { pdfText } from '../../support/pdf.ts';
import { printedTextsOf, reportOf } from '../../support/report.ts';
import { scratch } from '../../support/scratch.ts';
import { act, deliveryOf, fileOf, lineWithOrder, only } from './orders.ts';

const [order, reason] = ['A', 'Checked.'];
const REELS = { markers: 'none', count: 100, faults: {} };
const BRAKE_MS = 300;
const lineFor = (total, job = REELS) => lineWithOrder({ total }, job, { brakeMs: BRAKE_MS });
const reprintOf = (line, request = { order }) => reportOf(line, { ...request, format: 'reprint' });
const comeToRest = (line) => line.pass(BRAKE_MS + 50);

/** Reel 1-100 lacks 50 and fails. The machine then stands. */
async function afterFailedReel() {
  const line = await lineFor(300, { ...REELS, faults: { gap: 'warn' } });
  await line.scan('1-49 51-100');
  await line.command('stop');
  await comeToRest(line);
  await line.command('resume');
  return line;
}

it('keeps a failed reel out of the delivery, and delivers its reprint', async () => {
  const line = await afterFailedReel();
  await line.scan('1-5');
  await comeToRest(line);
  expect(await line.act({ action: 'scrap-roll', roll: 1, reason })).toEqual({ ok: true });
  await line.command('resume');
  await line.scan('6-100');
  const { rolls, account } = await reportOf(line, { order });
  expect(account).toEqual(only({ shippable: 100, due: 200 }));
  expect(await deliveryOf(line)).toMatchObject([{ roll: rolls[1].uid, first: 'NN0001', quantity: '100' }]);
  for (const request of [{ order }, { roll: 1 }]) expect(await reprintOf(line, request)).toBe(fileOf(''));
});

it('shows the action that led back into a finished roll', async () => {
  const line = await afterFailedReel();
  await line.scan('45-47');
  await comeToRest(line);
  expect(await line.act({ action: 'wound-to', code: 'NN0047' })).toEqual({ ok: true });
  await line.command('resume');
  await line.scan('48-100');
  for (const text of await printedTextsOf(line, { roll: 1 }))
    expect(text).toMatch(/Reworked.*Set web position · NN0047/i);
});

it('leaves the rolls due that a reel has skipped, and does not have them reprinted', async () => {
  const line = await lineFor(300);
  await line.scan('201-220');
  await comeToRest(line);
  await line.command('resume');
  await line.scan('221-300');
  expect(await reportOf(line, { order })).toMatchObject({
    unread: 200,
    account: only({ shippable: 100, due: 200 }),
  });
  expect(await reprintOf(line)).toBe(fileOf(''));
});

it("says on both rolls' reports that wrong stickers lie between them", async () => {
  const line = await lineFor(200);
  await line.scan('1-100 AB0001 AB0002 101-110');
  const { rolls, account } = await reportOf(line, { order });
  expect([rolls.length, account.shippable]).toEqual([2, 0]);
  const [first, second] = [await printedTextsOf(line, { roll: 1 }), await printedTextsOf(line, { roll: 2 })];
  for (const text of first) expect(text).toContain('AB0001');
  for (const text of second) expect(text).toContain('between this roll and its neighbour');
});

it.each([
  ['at once', '', '16-35'],
  ['after three more stickers', '16-18', '19-35'],
])(
  'reprints nothing of a short roll whose numbers are on the next, if the machine stands %s',
  async (_, braking, rest) => {
    const line = await startLine({ job: { count: 20, continues: true }, brakeMs: BRAKE_MS });
    await line.command('resume');
    await line.scan(`XX1 1-15 XX2 ${braking}`);
    await comeToRest(line);
    expect(await line.act({ action: 'accept', reason })).toEqual({ ok: true });
    await line.command('resume');
    await line.scan(rest);
    expect(await reprintOf(line, { roll: 1 })).toBe(fileOf(''));
    expect(await reportOf(line, { roll: 2, format: 'good' })).toBe(fileOf('16-35'));
  },
);

it('has the reprints of a cut as a roll of their own, and leaves the finished roll as it is', async () => {
  const line = await lineFor(200, { ...REELS, recheck: 'optional' });
  await line.scan('1-180');
  await act(line, 'remove', { from: 'NN0171', to: 'NN0175' });
  await line.scan('181-200');
  const before = await reportOf(line, { order });
  expect(await reprintOf(line)).toBe(fileOf('171-175'));
  await comeToRest(line);
  await act(line, 'start-order', { order, first: 171, total: 5 });
  await line.scan('171-175');
  expect(await reportOf(line, { order })).toMatchObject({
    account: only({ shippable: 200 }),
    rolls: [...before.rolls, { status: 'pass', good: 5 }],
  });
  expect((await deliveryOf(line)).map(({ quantity }) => Number(quantity))).toEqual([100, 70, 5, 25]);
  expect(await reprintOf(line)).toBe(fileOf(''));
});

it('names the rolls that ran after a restored backup for a check in stock, and never has them reprinted', async () => {
  const [lost, backup, dataDir] = [await lineFor(500), join(scratch(), 'backup.db'), scratch()];
  await lost.scan('1-200');
  backUp(lost.dataDir, backup);
  await lost.scan('201-400');
  replaceJournal(dataDir, backup);
  const line = await startLine({ dataDir, job: REELS });
  await line.command('resume');
  await line.scan('401-410');
  await line.command('resume');
  await line.scan('411-500');
  const { toCheck, ...report } = await reportOf(line, { order });
  const unknown = only({ unknown: 200 });
  expect(report).toMatchObject({
    missingCount: 0,
    account: { ...unknown, shippable: 300 },
    notInRows: unknown,
  });
  expect(report.rolls).toHaveLength(3);
  expect(toCheck).toMatchObject([
    { roll: null, first: 'NN0201', last: 'NN0300', count: 100 },
    { roll: null, first: 'NN0301', last: 'NN0400', count: 100 },
  ]);
  expect(await reprintOf(line)).toBe(fileOf(''));
  for (const text of await printedTextsOf(line, { order }))
    expect(text).toContain(`Not on record ${toCheck[0].uid} NN0201`);

  await line.act({ action: 'settle', uid: toCheck[0].uid, found: 'in-stock', label: 'ON-LABEL-3', reason });
  await line.act({ action: 'settle', uid: toCheck[1].uid, found: 'gone', reason });
  expect((await deliveryOf(line))[2]).toMatchObject({ roll: 'ON-LABEL-3', first: 'NN0201', quantity: '100' });
  expect(await reprintOf(line)).toBe(fileOf('301-400'));
});

it("gives an order of a released version's journal the same account and uids before and after the upgrade", async () => {
  const old = { dataDir: scratch(), clock: { wall: () => 0 } };
  writeFileSync(journalPath(old.dataDir), gunzipSync(readFileSync('test/fixtures/released/orders.db.gz')));
  const { account, rolls, ...report } = await reportOf(old, { order });
  expect(report).toMatchObject({ total: 30, good: 26 });
  expect(await pdfText(await reportOf(old, { roll: 1, format: 'label' }))).toContain(rolls[0].uid);
  expect(rolls[0].uid).toMatch(/^\w{12}-1$/);
  expect(await reportOf(await startLine({ dataDir: old.dataDir }), { order })).toMatchObject({
    account,
    rolls,
  });
});
