import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verbatim } from '../../../machines/message.ts';
import { audit } from '../../../src/record/audit.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { inspect } from '../../../src/record/journal/open.ts';
import { startLine } from '../../support/line.ts';
import { seededRandom } from '../../support/random.ts';
import { findingsOn, playIncident } from '../../support/replay.ts';
import { reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { code, codes, nn } from '../../support/stickers.ts';
import { eventsOf, expectEachRollToReplay, fileOf } from './replayed.ts';

const BRAKE_MS = 100;
const SEEDS = Number(process.env.SEEDS ?? 8);
const serial = (row) => `S${(row * 7919) % 10_007}x`;

function withList(job) {
  const folder = scratch();
  scratchFile('list.csv', Array.from({ length: 500 }, (_, at) => serial(at + 1)).join('\n'), folder);
  return { folder, job: { ...job, list: { file: 'list.csv' } } };
}

/**
 * The scan of a row whose first lane has `text`. One row in ten lacks a sticker, or has a duplicate of the first
 * lane's.
 */
function rowOf(text, { count, offset }, random) {
  const row = Array.from({ length: count }, (_, lane) =>
    text.startsWith('NN') ? nn(Number(text.slice(2)) + lane * offset) : text,
  );
  if (random.chance(0.1)) row.splice(random.between(0, count - 1), 1, ...random.pick([[], [row[0]]]));
  return row.reverse().join();
}

/** Runs four rolls with misprints, while an operator winds back, acts and restarts at random. */
async function work(seed, { begin, ...settings }, codeAt) {
  const random = seededRandom(seed);
  const between = seededRandom(1000 + seed);
  const hasMarkers = settings.job.markers !== 'none';
  let line = await startLine({ ...settings, brakeMs: BRAKE_MS });
  await begin?.(line);
  const web = [0, 1, 2, 3].flatMap((roll) => [
    // What lies between the rolls has its own random numbers, so that it does not change the rolls that a seed gives.
    ...codes(between.pick(['', '', '', 'SMUDGE', 'QC1-2', ...(hasMarkers ? ['EE1', 'EE1 QC1-2'] : [])])),
    ...(random.chance(0.1) || !hasMarkers ? [] : [code('XX', roll + 1)]),
    ...Array.from({ length: 10 }, (_, index) => codeAt(roll, index)).flatMap((good) =>
      random.chance(0.9)
        ? [good]
        : random.pick([[], [good, good], ['SMUDGE'], [codeAt(0, 3), good], [...codes('QC1-2'), good]]),
    ),
  ]);
  if (settings.job.lanes)
    web.splice(0, web.length, ...web.map((text) => rowOf(text, settings.job.lanes, random)));
  const read = (text) => text && line.controller.scans([{ text }]);
  for (let at = 0, stops = 0; at < web.length && stops < 40; ) {
    if (!line.controller.checkpoint.halted) {
      read(web[at++]);
      if (random.chance(0.02)) await line.command('stop');
      continue;
    }
    stops++;
    for (let braking = random.between(0, 3); braking > 0; braking--) read(web[at++]);
    if (random.chance(0.8)) {
      await line.pass(BRAKE_MS + 10);
      for (let back = random.between(0, 6); back > 0 && at > 1; back--) read(web[--at - 1]);
    }
    const action = random.pick([
      'replace',
      'remove',
      'accept',
      'accept',
      'start-roll',
      'quality-result',
      'scrap-roll',
      'close-roll',
      'stop',
    ]);
    const more = {
      accept: { reason: 'Agreed.' },
      'quality-result': { result: random.pick(['pass', 'fail']) },
    };
    if (random.chance(0.6)) await line.act({ action, ...more[action] });
    if (random.chance(0.1)) {
      await line.close();
      line = await startLine({ ...settings, brakeMs: BRAKE_MS, dataDir: line.dataDir });
    }
    if (!(await line.command('resume')).ok)
      await line.act({ action: 'accept', all: true, reason: 'Agreed.' });
  }
  return line;
}

describe.each([
  ['the same numbers on each roll', () => ({ job: {} }), (_, index) => nn(index + 1)],
  ['proof of each repair', () => ({ job: { recheck: 'required' } }), (_, index) => nn(index + 1)],
  [
    'numbers that count on down',
    () => ({ job: { continues: true, first: 900, step: -2 } }),
    (roll, index) => nn(900 - 2 * (10 * roll + index)),
  ],
  [
    'a list that continues',
    () => withList({ continues: true }),
    (roll, index) => serial(10 * roll + index + 1),
  ],
  ['no markers', () => ({ job: { markers: 'none', total: 40 } }), (roll, index) => nn(10 * roll + index + 1)],
  [
    'an order that wraps',
    () => ({
      job: { markers: 'none', count: 7, wrapTo: 1 },
      begin: (line) => line.act({ action: 'start-order', order: 'A', first: 9985, total: 36, count: 10 }),
    }),
    (roll, index) => nn(((9984 + 10 * roll + index) % 9999) + 1),
  ],
  ['lanes', () => ({ job: { lanes: { count: 3, offset: 100 } } }), (_, index) => nn(index + 1)],
  [
    'lanes that continue down the web',
    () => ({ job: { continues: true, lanes: { count: 2, offset: 40 } } }),
    (roll, index) => nn(10 * roll + index + 1),
  ],
  [
    'an order across the web',
    () => ({
      job: { markers: 'none', step: 2, lanes: { count: 2, offset: 1 } },
      begin: (line) => line.act({ action: 'start-order', order: 'A', first: 101, total: 80 }),
    }),
    (roll, index) => nn(101 + 2 * (10 * roll + index)),
  ],
])('with %s', (_, settingsOf, codeAt) => {
  it.each(Array.from({ length: SEEDS }, (_, at) => at + 1))(
    'each roll of seed %i replays to the same findings',
    async (seed) => {
      const { job, ...settings } = settingsOf();
      await expectEachRollToReplay(
        await work(seed, { ...settings, job: { count: 10, quality: { size: 2 }, ...job } }, codeAt),
      );
    },
  );
});

it('replays orders that follow one another, over a restart, an overlap and a return to the job', async () => {
  const job = { markers: 'none', count: 4, first: 500 };
  let line = await startLine({ job });
  const order = async (fields) => {
    expect(await line.act({ action: 'start-order', ...fields })).toEqual({ ok: true });
    await line.command('resume');
  };
  await order({ order: 'A', customer: 'Acme', first: 101, total: 8, count: 3 });
  await line.scan('101-105');
  await line.close();
  line = await startLine({ job, dataDir: line.dataDir });
  await line.command('resume');
  await line.scan('106-108');
  await order({ order: 'B', first: 'NN0105', total: 6, overlap: true });
  await line.scan('105-110');
  await line.act({ action: 'select-job', job: 'default' });
  await line.command('resume');
  await line.scan('500-505');
  await expectEachRollToReplay(line);
  const file = await reportOf(line, { format: 'replay', order: 'A' });
  // A roll's part of the file goes on until the overlap has put the roll on hold.
  const parts = await Promise.all(file.split('{"reset":true}\n').map(playIncident));
  expect(parts.map((events, at) => findingsOn(at + 1, events)[0])).toMatchObject(
    [3, 3, 2].map((good) => ({ type: 'roll-closed', good, order: 'A', status: 'pass' })),
  );
  const played = await playIncident(file);
  expect(played.filter(({ reason }) => reason === 'order-complete')).not.toEqual([]);
});

it('keeps text as it was read, and a garbled read bad', async () => {
  const line = await startLine({ job: { count: 3 } });
  const texts = ['XX0001', '"}\n{"reset":true}', '\0\u2028\\', '\x01'.repeat(4096)];
  line.controller.scans([
    ...texts.map((text) => ({ text })),
    { text: 'NN0001', problem: verbatim('Cut short.') },
  ]);
  line.controller.unread();
  await line.close();
  const file = await fileOf(line);
  const scans = file
    .trim()
    .split('\n')
    .flatMap((input) => JSON.parse(input).scan ?? []);
  expect(scans).toEqual([...texts, 'NN0001', '']);
  const reasons = (events) => findingsOn(1, events).map(({ reason }) => reason);
  expect(reasons(await playIncident(file))).toEqual(reasons(eventsOf(line)));
});

it('carries only the rows of a list that the roll needs, and says when the list is gone', async () => {
  const line = await startLine(withList({ count: 3, continues: true }));
  await line.command('resume');
  await line.scan(
    [0, 1, 2, 3]
      .map((roll) => `XX${roll + 1} ${[1, 2, 3].map((row) => serial(3 * roll + row)).join(' ')}`)
      .join(' '),
  );
  await expectEachRollToReplay(line);
  const file = await fileOf(line, 3);
  expect(file).toContain(serial(8));
  for (const row of [1, 20, 500]) expect(file).not.toContain(serial(row));
  rmSync(join(line.dataDir, 'lists'), { recursive: true });
  await expect(fileOf(line, 3)).rejects.toThrow('its list is no longer kept');
});

it('follows a change of job, for a roll whose QC result comes after it', async () => {
  const folder = scratch();
  scratchFile('other.json', JSON.stringify({ count: 2, first: 50 }), folder);
  const line = await startLine({ folder, jobsDir: '.', job: { count: 2, quality: { size: 2 } } });
  await line.scan('XX1 1 2 QC1-2');
  expect(await line.act({ action: 'select-job', job: 'other' })).toEqual({ ok: true });
  await line.scan('XX2 50');
  await line.act({ action: 'quality-result', result: 'fail' });
  await expectEachRollToReplay(line);
  expect(findingsOn(1, eventsOf(line)).at(-1)).toMatchObject({ status: 'fail' });
});

it('goes on past the next marker, for a roll that the web was wound back into', async () => {
  const line = await startLine({ brakeMs: BRAKE_MS, job: { count: 3 } });
  await line.scan('XX1 1 3 XX2 1');
  await line.pass(BRAKE_MS);
  await line.scan('XX2 3');
  await line.close();
  expect(await fileOf(line, 1)).toMatch(/{"standstill":true}\n{"scan":"XX0002"}\n{"scan":"NN0003"}\n$/);
});

it.each([
  ['waste', { leadIn: 2 }, '77 # XX1 1 3', '1 XX1 # 77', '# XX1 1 2 3'],
  ['a QC block', { markers: 'none' }, 'QC1-2 1 3', '1 QC2 QC1', 'QC2 1 2 3'],
  ['the end marker of the roll before', {}, 'XX1 1-3 EE1 XX2 1 3', '1 XX2 EE1', 'EE1 XX2 1 2 3'],
  ['a QC block between two rolls', {}, 'XX1 1-3 EE1 QC1-2 XX2 1 3', '1 XX2 QC2', 'QC1-2 XX2 1 2 3'],
])('begins before a roll whose web was wound back to %s', async (_, job, forward, back, again) => {
  const line = await startLine({ brakeMs: BRAKE_MS, job: { count: 3, quality: { size: 2 }, ...job } });
  await line.command('resume');
  await line.scan(forward);
  await line.pass(BRAKE_MS);
  await line.scan(back);
  await line.command('resume');
  await line.scan(again);
  await expectEachRollToReplay(line);
  const scans = (await fileOf(line)).match(/(?<="scan":")[^"]*/g);
  expect(scans).toEqual(codes(`${forward} ${back} ${again}`));
});

it('begins before a roll during which a QC block of no roll gets its result, but not before its job', async () => {
  const line = await startLine({ job: { count: 3, quality: { size: 2 } } });
  await line.scan('OTHER');
  await line.act({ action: 'select-job', job: 'default' });
  await line.scan('QC1-2 XX1 1');
  await line.act({ action: 'quality-result', result: 'fail' });
  await line.scan('3');
  await expectEachRollToReplay(line);
  expect(await fileOf(line)).not.toContain('OTHER');
});

it('records a standstill with no event, and the audit holds', async () => {
  const line = await startLine({ brakeMs: BRAKE_MS });
  await line.command('resume');
  line.controller.scans(codes('XX1 1 3 4').map((text) => ({ text })));
  await line.pass(20);
  const { length } = eventsOf(line);
  await line.pass(BRAKE_MS);
  await line.scan('3');
  await line.close();
  expect(eventsOf(line)).toHaveLength(length);
  expect(await fileOf(line)).toContain('{"scan":"NN0004"}\n{"standstill":true}\n{"scan":"NN0003"}\n');
  expect(inspect(journalPath(line.dataDir), (db) => audit(db, 0, []))).toMatchObject({ ok: true });
  await expect(reportOf(line, { format: 'replay', shift: 0 })).rejects.toThrow('Name a roll');
});
