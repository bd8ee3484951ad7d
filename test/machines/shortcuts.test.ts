import { deepStrictEqual, ok } from 'node:assert';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatCode } from '../../machines/job/codes.ts';
import { highestOf, numberAt } from '../../machines/job/job.ts';
import { isInForwardPass } from '../../machines/rework/forward-pass.ts';
import { Engine, firstCheckpoint } from '../../src/line/engine.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { PackedList } from '../../src/settings/jobs/code-list.ts';
import { codes, nn } from '../support/stickers.ts';

const rule = (when, outcome = 'stop') => ({ code: `R-${outcome}`, when, outcome, reason: 'Look.' });
const grade = { scale: 'A-F', separator: ';' };
const GTIN = '04012345678901';
const list = new PackedList();
for (let row = 1; row <= 200; row++) list.add(`L${(row * 7919) % 10_007}`);
await list.seal('any');

const jobs = [
  {},
  { continues: true },
  { recheck: 'required' },
  { markers: 'none' },
  { markers: 'reversed', stopAtEnd: true },
  { count: 12, continues: true, total: 40 },
  { count: 9, stopAtEnd: true, leadIn: 2 },
  { first: 9985, wrapTo: 1, continues: true },
  { copies: 2 },
  { first: 90, step: -3, endMarker: 'required', stopAtEnd: true },
  { checkDigit: 'mod43', padded: false },
  { quality: { size: 3, stopAt: 'last' } },
  { quality: { size: 3, inRun: false } },
  { noRead: ['NR'], faults: { gap: 'warn', 'no-read': 'warn' } },
  { faults: { duplicate: 'warn', 'bad-code': 'warn', 'out-of-order': 'warn' }, noRead: ['NR'] },
  { faults: { 'bad-code': 'mark', gap: 'mark' }, maxMarked: 1 },
  { gs1: { gtin: GTIN } },
  { grade: { ...grade, min: 'C' } },
  { grade: { ...grade, min: 'C' }, copies: 2 },
  { rules: [rule({ field: 'good', operator: 'above', value: 20 })] },
  {
    grade,
    rules: [
      rule({ atLeast: 2, ofLast: 30, where: { field: 'quality', operator: 'below', value: 'C' } }),
      rule({ field: 'code', operator: 'endsWith', value: '7' }, 'warn'),
    ],
  },
].map((written) => jobSchema.parse({ count: 30, ...written }));
jobs.push({ ...jobs[0], codes: list }, { ...jobs[1], codes: list, stopAtEnd: true });

const others = ['XX1', 'XX2', 'EE1', 'QC1', 'QC1-3', 'QC2', 'QC1 # QC3', 'NN7777', 'NR', '#', '# #'];

/** Stretches of good stickers, with anything at all between them. */
const moves = fc.array(
  fc.record({
    length: fc.integer({ min: 0, max: 14 }),
    isLastPoor: fc.boolean(),
    after: fc.oneof(fc.integer({ min: -9, max: 9 }), fc.constantFrom(...others)),
    event: fc.constantFrom('resume', 'resume', 'resume', 'resume', 'standstill'),
  }),
  { minLength: 4, maxLength: 14 },
);

/** Each move, as what the line is told and the scans that follow. */
function played(job, all) {
  let place = 0;
  const opening = formatCode(job, 'newRoll', 1);
  return all.map(({ length, isLastPoor, after, event }, index) => {
    const texts = Array.from({ length }, () => {
      const number = Math.abs(numberAt(job, Math.floor(place++ / job.copies)));
      const code = formatCode(job, 'enumerated', Math.min(number, highestOf(job)));
      return job.gs1 ? `01${GTIN}21${code}` : code;
    });
    if (index === 0) texts.unshift(opening);
    const last = texts.length - 1;
    if (typeof after === 'number') place += after;
    else texts.push(...codes(after));
    if (/^XX/.test(after) && !job.continues) place = 0;
    const graded = (text, at) => (job.grade ? `${text};${isLastPoor && at === last ? 'D' : 'B'}` : text);
    return { event, reads: texts.map((text, at) => ({ text: graded(text, at) })) };
  });
}

const forEachJob = (check) => {
  for (const job of jobs)
    fc.assert(
      fc.property(moves, (all) => check(job, played(job, all))),
      { seed: 20_261_221, numRuns: 12, endOnFailure: true },
    );
};

it('decides a backlog as it would each scan alone, for every kind of job', () => {
  const seen = { inBursts: 0, gathered: 0 };
  forEachJob((job, steps) => {
    // `chart` is given each sticker as a `read`, and so takes none of the engine's shortcuts.
    const engines = Array.from({ length: 4 }, () => new Engine(firstCheckpoint(job)));
    const [single, batched, gathering, chart] = engines;
    for (const { event, reads } of steps) {
      for (const engine of engines) engine.send({ type: event });
      const alone = reads.map((read) => {
        const outcome = single.scan(read, 0);
        deepStrictEqual(outcome.notices, chart.send({ type: 'read', sticker: outcome.sticker }));
        return outcome;
      });
      deepStrictEqual({ ...single.checkpoint, scans: 0, last: null }, chart.checkpoint);
      const together = [];
      while (together.length < reads.length) {
        const burst = batched.burst(reads, together.length, 0);
        seen.inBursts += burst?.length ?? 0;
        together.push(...(burst ?? [batched.scan(reads[together.length], 0)]));
      }
      deepStrictEqual(together, alone);
      deepStrictEqual(batched.checkpoint, single.checkpoint);

      // Its position is asked for only at the end, so that an event can meet scans that are still held back.
      for (const [at, read] of reads.entries()) {
        if (gathering.gather(read, 0)) {
          seen.gathered++;
          deepStrictEqual([alone[at].verdict, alone[at].notices], ['ok', []]);
        } else deepStrictEqual(gathering.scan(read, 0), alone[at]);
      }
    }
    deepStrictEqual(gathering.checkpoint, single.checkpoint);
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(1000);
});

it('drops the run output before the step for every reason that a sticker gives, and only if the step halts', () => {
  const stops = { early: [], late: [] };
  forEachJob((job, steps) => {
    let isForeseen = false;
    const engine = new Engine(firstCheckpoint(job), () => {
      isForeseen = true;
    });
    for (const { event, reads } of steps) {
      engine.send({ type: event });
      for (const read of reads) {
        if (event === 'resume') engine.send({ type: 'resume' });
        const { halted, context } = engine.checkpoint;
        isForeseen = false;
        const stop = engine.scan(read, 0).notices.find(({ type }) => type === 'stop');
        ok(!isForeseen || stop);
        if (stop && !halted && !context.winding.isLocating && !isInForwardPass(context))
          stops[isForeseen ? 'early' : 'late'].push(stop.cause.reason);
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
  // The rest are second thoughts of one step, such as a gap that shows only once a QC block has been left.
  expect(stops.late.length).toBeLessThan(stops.early.length / 50);
});

it('gathers a stretch of any length, and finds the gap that ends it', () => {
  const job = jobSchema.parse({ count: 5000 });
  const [single, gathering] = [new Engine(firstCheckpoint(job)), new Engine(firstCheckpoint(job))];
  for (const engine of [single, gathering]) {
    engine.send({ type: 'resume' });
    engine.scan({ text: 'XX0001' }, 0);
  }
  for (let number = 1; number <= 3210; number++) {
    single.scan({ text: nn(number) }, 0);
    expect(gathering.gather({ text: nn(number) }, 0)).toBe(true);
  }
  const late = { text: nn(3212) };
  expect(gathering.gather(late, 0)).toBe(false);
  expect(gathering.scan(late, 0)).toEqual({ ...single.scan(late, 0), verdict: 'gap' });
  expect(gathering.checkpoint).toEqual(single.checkpoint);
});
