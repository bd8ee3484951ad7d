import { deepStrictEqual, ok } from 'node:assert';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatCode } from '../../machines/job/codes.ts';
import { lanesOf } from '../../machines/lanes/line-context.ts';
import { entriesOf } from '../../machines/ledger/ledger.ts';
import { currentLedger } from '../../machines/roll/booking.ts';
import { isInForwardPass } from '../../machines/winding/forward-pass.ts';
import { Chart } from '../../src/line/chart.ts';
import { Engine, firstCheckpoint } from '../../src/line/engine.ts';
import { isAfterOrder } from '../../src/line/overrun.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { PackedList } from '../../src/settings/jobs/code-list.ts';
import { codesAt, jobKinds, scanOf } from '../support/job-kinds.ts';
import { codes } from '../support/stickers.ts';

const list = new PackedList();
for (let row = 1; row <= 200; row++) list.add(`L${(row * 7919) % 10_007}`);
await list.seal('any');

const jobs = jobKinds.map((written) => jobSchema.parse(written));
jobs.push({ ...jobs[0], codes: list }, { ...jobs[1], codes: list, stopAtEnd: true });

const others = ['XX1', 'XX2', 'EE1', 'QC1', 'QC1-3', 'QC2', 'QC1 # QC3', 'NN7777', 'NR', '#', '# #'];

/** Stretches of good stickers. After each, the numbers jump or something else comes. */
const moves = fc.array(
  fc.record({
    length: fc.integer({ min: 0, max: 14 }),
    isLastPoor: fc.boolean(),
    after: fc.oneof(fc.integer({ min: -9, max: 9 }), fc.constantFrom(...others)),
    event: fc.constantFrom('resume', 'resume', 'resume', 'resume', 'standstill'),
  }),
  { minLength: 4, maxLength: 14 },
);

/** Turns each move into the event that the line is sent and the scans that follow it. */
function played(job, all) {
  let position = 0;
  return all.map(({ length, isLastPoor, after, event }, index) => {
    const texts = Array.from({ length }, (_, at) =>
      scanOf(job, codesAt(job, position++), isLastPoor && at === length - 1),
    );
    if (index === 0) texts.unshift(scanOf(job, formatCode(job, 'newRoll', 1)));
    if (typeof after === 'number') position += after;
    else texts.push(...codes(after).map((code) => scanOf(job, code)));
    if (/^XX/.test(after) && !job.continues) position = 0;
    return { event, reads: texts.map((text) => ({ text })) };
  });
}

function forEachOf(chosen, check) {
  for (const job of chosen)
    fc.assert(
      fc.property(moves, (all) => check(job, played(job, all))),
      { seed: 20_261_221, numRuns: 12, endOnFailure: true },
    );
}

function takeAll(engine, reads) {
  const steps = [];
  for (let at = 0; at < reads.length; at += steps.at(-1).length) steps.push(engine.take(reads.slice(at), 0));
  return steps;
}

it('decides scans that arrive together as it would each one alone, for every kind of job', () => {
  const inBatches = { plain: 0, copies: 0, lanes: 0 };
  forEachOf(jobs, (job, steps) => {
    const [alone, together] = [new Engine(firstCheckpoint(job)), new Engine(firstCheckpoint(job))];
    for (const { event, reads } of steps) {
      for (const engine of [alone, together]) engine.send({ type: event });
      const taken = takeAll(together, reads);
      deepStrictEqual(
        taken.flat(),
        reads.map((read) => alone.scan(read, 0)),
      );
      deepStrictEqual(together.checkpoint, alone.checkpoint);
      const kind = job.lanes ? 'lanes' : job.copies > 1 ? 'copies' : 'plain';
      inBatches[kind] += taken.filter(({ length }) => length > 1).flat().length;
    }
  });
  expect(Math.min(...Object.values(inBatches))).toBeGreaterThan(300);
});

/** A batch leaves the ledger as it is, so the entries are brought up to date before they are compared. */
const booksOf = (context) => ({ ...context, ledger: entriesOf(currentLedger(context)) });

it('keeps the same books for a good sticker whether or not it is counted as a batch', () => {
  let compared = 0;
  forEachOf(
    jobs.filter(({ lanes }) => !lanes),
    (job, steps) => {
      const engine = new Engine(firstCheckpoint(job));
      for (const { event, reads } of steps) {
        engine.send({ type: event });
        for (const read of reads) {
          const chart = new Chart(engine.checkpoint);
          const outcome = engine.scan(read, 0);
          if (chart.state.web !== 'advancing' || isAfterOrder(chart.state.context)) continue;
          // A sticker that moves its roll to another start is no good one, and its copies are counted in another way.
          const [before, after] = [chart.state.context.roll, engine.checkpoint.context.roll];
          if (before?.id === after?.id && before?.job !== after?.job) continue;
          // After a preliminary finding, a sticker is never put into a batch.
          const { sticker } = outcome;
          const preliminary = { finding: { type: 'read.changesRoll' }, stops: false };
          deepStrictEqual(
            chart.record(sticker, preliminary, () => {}),
            outcome,
          );
          deepStrictEqual(booksOf(chart.state.context), booksOf(engine.checkpoint.context));
          compared++;
        }
      }
    },
  );
  expect(compared).toBeGreaterThan(5000);
});

it('drops the run output before the step for every reason that a sticker gives, and only if the line then stops', () => {
  const stops = { early: [], late: [] };
  forEachOf(jobs, (job, steps) => {
    let hasDropped = false;
    const engine = new Engine(firstCheckpoint(job), () => {
      hasDropped = true;
    });
    for (const { event, reads } of steps) {
      engine.send({ type: event });
      for (const read of reads) {
        if (event === 'resume') engine.send({ type: 'resume' });
        const { halted, context } = engine.checkpoint;
        hasDropped = false;
        const stop = engine.scan(read, 0).notices.find(({ type }) => type === 'stop');
        ok(!hasDropped || stop);
        const isReadAgain = lanesOf(context).some((lane) => lane.winding.isLocating || isInForwardPass(lane));
        if (stop && !halted && !isReadAgain) stops[hasDropped ? 'early' : 'late'].push(stop.cause.reason);
      }
    }
  });
  expect([...new Set(stops.early)].sort()).toEqual([
    'bad-code',
    'broken-quality-block',
    'duplicate',
    'end-of-roll',
    'gap',
    'long-roll',
    'low-quality',
    'misplaced-quality-block',
    'no-end-marker',
    'no-read',
    'no-roll',
    'order-complete',
    'out-of-order',
    'quality-control',
    'rule',
    'short-roll',
  ]);
  // The rest are found only by the whole step, such as the end of a roll on a web without markers.
  expect(stops.late.length).toBeLessThan(stops.early.length / 40);
});

it.each([{}, { copies: 3 }, { lanes: { count: 4, offset: 2000 } }])(
  'takes a long stretch of good stickers in one step, and finds the gap that ends it, with %j',
  (written) => {
    const job = jobSchema.parse({ count: 2000, ...written });
    const engine = new Engine(firstCheckpoint(job));
    engine.send({ type: 'resume' });
    const good = Array.from({ length: 1200 }, (_, position) => scanOf(job, codesAt(job, position)));
    const texts = [scanOf(job, 'XX0001'), ...good, scanOf(job, codesAt(job, 1200 + job.copies))];
    const steps = takeAll(
      engine,
      texts.map((text) => ({ text })),
    );
    expect(steps.map(({ length }) => length)).toEqual([1, 1200, 1]);
    expect(steps.flat().map(({ verdict }) => verdict)).toEqual([...Array(1201).fill('ok'), 'gap']);
    expect(engine.checkpoint).toMatchObject({ halted: true, scans: 1202 });
  },
);
