import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Replay } from '../../../src/cli/replay/replay.ts';
import { prepare } from '../../../src/settings/jobs/library.ts';
import { startLine } from '../../support/line.ts';
import { reportOf } from '../../support/report.ts';
import { codes, nn } from '../../support/stickers.ts';
import { setUpLine } from './set-up-line.ts';

const VOUCHERS = Array.from({ length: 40 }, (_, row) => `V${((row + 1) * 37) % 101}X`);
const FILES = {
  'tags.yaml': '{ markers: none, count: 10 }\n',
  'other.yaml': '{ markers: none, count: 1, prefixes: { enumerated: TK } }\n',
  'vouchers.yaml': '{ markers: none, count: 10, list: { file: vouchers.txt } }\n',
  'vouchers.txt': VOUCHERS.join('\n'),
};
const SCANS = { tags: codes('1-40'), vouchers: VOUCHERS };

const listOf = async ({ upload }, rows) => ({ list: await upload('list.txt', rows.join('\n')) });

/** Each has the job that ran the order, the change, the job to select afterwards, and the first scan of a second reel. */
const changes = [
  ['its step is changed', 'tags', ({ edit }) => edit('tags', { step: 2 }), 'tags', nn(1)],
  [
    'it is given lanes',
    'tags',
    ({ edit }) => edit('tags', { 'lanes.count': 2, 'lanes.offset': 1, step: 2 }),
    'tags',
    `${nn(1)},${nn(2)}`,
  ],
  [
    'a digit moves into its prefix',
    'tags',
    ({ edit }) => edit('tags', { 'prefixes.enumerated': 'NN0', digits: 3 }),
    'tags',
    nn(1),
  ],
  ['it is copied', 'tags', ({ edit }) => edit('tags', {}, { as: 'copy' }), 'copy', nn(1)],
  ['it is renamed', 'tags', ({ ask }) => ask('rename', { name: 'tags', to: 'labels' }), 'labels', nn(1)],
  [
    'it is copied with a list of its codes',
    'tags',
    async (page) => page.edit('tags', { count: 2 }, { as: 'reprint', ...(await listOf(page, codes('7 3'))) }),
    'reprint',
    nn(7),
  ],
  [
    'its list is uploaded again with two more rows',
    'vouchers',
    async (page) => page.edit('vouchers', {}, await listOf(page, [...VOUCHERS, 'V201X', 'V202X'])),
    'vouchers',
    VOUCHERS[0],
  ],
  [
    'its list is uploaded again from the last row to the first',
    'vouchers',
    async (page) => page.edit('vouchers', {}, await listOf(page, VOUCHERS.toReversed())),
    'vouchers',
    VOUCHERS[39],
  ],
];

/** A line that has run an order of 40 with this job, and the Set-up tab's calls on its jobs. */
async function afterOrder(job) {
  const page = setUpLine('', FILES);
  const start = () => startLine({ folder: page.folder, dataDir: page.places.dataDir });
  const rig = {
    page,
    line: await start(),
    act: async (request) => expect(await rig.line.act(request)).toEqual({ ok: true }),
    async run(scans) {
      await rig.act({ action: 'resume' });
      await rig.line.scan(scans.join(' '));
      await rig.line.command('stop');
      await rig.line.pass(rig.line.settings.brakeMs + 100);
    },
    async restart() {
      await rig.line.close();
      rig.line = await start();
    },
  };
  await rig.act({ action: 'start-order', job, order: 'A', first: 1, total: 40 });
  await rig.run(SCANS[job]);
  return rig;
}

describe.each(changes)('the codes of an order are duplicates if %s', (_, job, change, next, scan) => {
  it.each([
    ['at once', false],
    ['after another job and restarts', true],
  ])('%s', async (_, isLater) => {
    const rig = await afterOrder(job);
    await rig.act({ action: 'select-job', job: 'other' });
    if (isLater) await rig.run(Array.from({ length: 8 }, (_, index) => `TK000${index + 1}`));
    await change(rig.page);
    if (isLater) await rig.restart();
    const again = await rig.line.act({ action: 'start-order', job: next, order: 'B', first: 1, total: 2 });
    expect(again.error).toContain('The order overlaps earlier rolls');
    await rig.act({ action: 'select-job', job: next });
    if (isLater) await rig.restart();

    await rig.act({ action: 'resume' });
    await rig.line.scan(scan);
    expect(rig.line.state().stop).toMatchObject({ reason: 'duplicate' });
    expect(rig.line.isRunning()).toBe(false);
  });
});

describe('a list that is uploaded again with two more rows', () => {
  const longer = async ({ page }) =>
    page.edit('vouchers', {}, await listOf(page, ['V201X', 'V202X', ...VOUCHERS]));

  it('runs those two as an order of their own', async () => {
    const rig = await afterOrder('vouchers');
    await longer(rig);
    await rig.restart();
    await rig.act({ action: 'start-order', order: 'B', first: 'V201X', total: 2 });
    await rig.run(['V201X', 'V202X']);
    expect(await reportOf(rig.line, { order: 'B' })).toMatchObject({ account: { shippable: 2 } });
    expect(await reportOf(rig.line, { order: 'A' })).toMatchObject({ account: { shippable: 40 } });
  });

  it('lets the line start even if the copy of the first list is lost', async () => {
    const rig = await afterOrder('vouchers');
    await longer(rig);
    await rig.act({ action: 'select-job', job: 'vouchers' });
    await rig.run(['V201X']);
    await rig.line.close();
    rmSync(join(rig.line.dataDir, 'lists'), { recursive: true });
    await rig.restart();
    await rig.run(['V202X']);
    expect(rig.line.state()).toMatchObject({ good: 2, defects: [] });
  });

  it('has the same duplicates in a replay, also after a restart', async () => {
    const page = setUpLine('', FILES);
    await page.edit(
      'vouchers',
      {},
      { as: 'longer', ...(await listOf(page, [...VOUCHERS, 'V201X', 'V202X'])) },
    );
    const jobOf = (name) => prepare(page.load(name));
    const replay = new Replay(await jobOf('vouchers'), jobOf);
    const lines = [
      ...[{ action: 'resume' }, ...VOUCHERS.slice(0, 10).map((scan) => ({ scan }))],
      ...[{ action: 'stop' }, { standstill: true }, { action: 'select-job', job: 'longer' }],
      ...[{ restart: true }, { action: 'resume' }],
    ];
    for (const line of lines) expect(await replay.answer(line)).toMatchObject({ ok: true });
    expect((await replay.answer({ scan: VOUCHERS[0] })).state.stop).toMatchObject({ reason: 'duplicate' });
  });
});

it('drops the bridges that neither a kept roll nor the next job needs', async () => {
  const rig = await afterOrder('tags');
  await rig.page.edit('tags', { 'prefixes.enumerated': 'NN0', digits: 3 }, { as: 'short' });
  const bridges = () => rig.line.controller.checkpoint.context.ledger.bridges;
  await rig.act({ action: 'select-job', job: 'short' });
  expect(bridges()).toHaveLength(2);
  await rig.act({ action: 'select-job', job: 'other' });
  expect(bridges()).toEqual([]);
});
