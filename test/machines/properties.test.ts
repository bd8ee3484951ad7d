import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fill, has, spans } from '../../machines/job/index-set.ts';
import { Engine, firstCheckpoint } from '../../src/line/engine.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { restored } from '../support/play.ts';
import { check, code, codes, nn } from '../support/stickers.ts';

const seeded = (numRuns) => ({ seed: 20_261_221, numRuns });
const STRETCH = 6;
/** Each roll ends with this many good stickers, so that its last number is far ahead when it is planted as a stray. */
const TAIL = 12;

/**
 * The defects that can be planted. Each function takes six good codes. It returns what is printed instead, at which of
 * those stickers the line must stop, and what the roll's summary must list. These expectations share no code with the
 * statechart.
 */
const plantings = {
  none: (run) => ({ printed: run, stops: [] }),
  gap: ([a, b, c, ...rest], { size }) => ({
    printed: [a, ...[b, c].slice(size), ...rest],
    stops: [[1, 'gap']],
    missing: [b, c].slice(0, size),
  }),
  duplicate: ([a, b, ...rest], { size }) => ({
    printed: [a, b, [a, b][size - 1], ...rest],
    stops: [[2, 'duplicate']],
    duplicates: [[a, b][size - 1]],
  }),
  misprint: ([a, b, ...rest]) => ({ printed: [a, 'N#0?', ...rest], stops: [[1, 'bad-code']], missing: [b] }),
  smudge: ([a, ...rest]) => ({ printed: [a, 'NN12', ...rest], stops: [[1, 'bad-code']] }),
  swap: ([a, b, c, ...rest]) => ({ printed: [a, c, b, ...rest], stops: [[1, 'gap']] }),
  stray: ([a, b, ...rest], { last }) => ({
    printed: [a, last, ...rest],
    stops: [[1, 'gap']],
    missing: [b],
    strays: [last],
  }),
  block: ([a, ...rest]) => ({ printed: [a, ...codes('QC1-10'), ...rest], stops: [[1, 'quality-control']] }),
  brokenBlock: ([a, ...rest], { size }) => ({
    printed: [a, ...codes(`QC1-${size}`), ...rest],
    stops: [
      [1, 'quality-control'],
      [1 + size, 'broken-quality-block'],
    ],
  }),
};

const planting = fc.record({
  kind: fc.constantFrom('none', 'none', ...Object.keys(plantings)),
  size: fc.constantFrom(1, 2),
});

const shift = fc.integer({ min: 1, max: 8 }).chain((stretches) =>
  fc.record({
    step: fc.constantFrom(1, -1, 3, -7),
    first: fc.integer({ min: 1000, max: 9000 }),
    rolls: fc.array(
      fc.record({
        plan: fc.array(planting, { minLength: stretches, maxLength: stretches }),
        cut: fc.constantFrom(0, 0, 1, 2),
        hasEnd: fc.boolean(),
      }),
      { minLength: 1, maxLength: 3 },
    ),
  }),
);

it('finds exactly the defects that were planted in generated rolls', () => {
  fc.assert(
    fc.property(shift, ({ step, first, rolls }) => {
      const count = rolls[0].plan.length * STRETCH + TAIL;
      const run = Array.from({ length: count }, (_, index) => nn(first + index * step));
      const scans = [];
      const stops = [];
      const records = rolls.map(({ plan, cut, hasEnd }, index) => {
        const record = { marker: code('XX', index + 1), missing: [], duplicates: [], strays: [] };
        const stopsBefore = stops.length;
        scans.push(record.marker);
        for (const [index, { kind, size }] of plan.entries()) {
          const planted = plantings[kind](run.slice(index * STRETCH, (index + 1) * STRETCH), {
            size,
            last: run.at(-1),
          });
          stops.push(
            ...planted.stops.map(([offset, reason]) => ({ scan: scans.length + offset + 1, reason })),
          );
          scans.push(...planted.printed);
          for (const list of ['missing', 'duplicates', 'strays']) record[list].push(...(planted[list] ?? []));
        }
        scans.push(...run.slice(count - TAIL, count - cut));
        record.missing.push(...run.slice(count - cut));
        if (cut > 0) stops.push({ scan: scans.length + 1, reason: 'short-roll' });
        if (cut > 0 || hasEnd) scans.push('EE0001');
        const isClean = stops.slice(stopsBefore).every(({ reason }) => reason === 'quality-control');
        return { ...record, good: count - record.missing.length, status: isClean ? 'pass' : 'fail' };
      });

      const findings = check(scans, { step, first, count });
      expect(findings.stops).toMatchObject(stops);
      const spelledOut = (roll) => ({
        ...roll,
        missing: roll.missing.flatMap(([from, to]) => run.slice(run.indexOf(from), run.indexOf(to) + 1)),
      });
      expect(findings.rolls.map(spelledOut)).toMatchObject(records);
    }),
    seeded(500),
  );
});

const settings = { count: 8, quality: { size: 3 } };
const job = jobSchema.parse(settings);
const anySticker = fc.constantFrom(...codes('0-9 XX1 EE1 QC1-4 ?'));

it('finds a defect after any change to a run, and has quantities that add up', () => {
  const edit = fc.tuple(fc.nat(7), fc.nat(2), fc.array(fc.constantFrom(...codes('0-9 ?')), { maxLength: 2 }));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const run = edits.reduce(
        (printed, [index, cut, added]) => printed.toSpliced(index, cut, ...added),
        codes('1-8'),
      );
      const { faults, rolls } = check(['XX0001', ...run, 'EE0001'], settings);
      expect(faults === 0).toBe(run.join() === codes('1-8').join());
      if (rolls[0].status === 'pass') expect(run.slice(0, 8)).toEqual(codes('1-8'));
      expect(rolls[0].good + rolls[0].missingCount).toBe(8);
      expect(rolls[0].good).toBeLessThanOrEqual(new Set(run).size);
    }),
    seeded(3000),
  );
});

it('judges any stickers the same whether or not its checkpoint is stored and restored between them', () => {
  fc.assert(
    fc.property(fc.array(anySticker, { maxLength: 40, size: 'max' }), (scans) => {
      const steady = new Engine(firstCheckpoint(job));
      let checkpoint = firstCheckpoint(job);
      for (const text of scans) {
        const restarted = new Engine(restored(checkpoint));
        expect(restarted.scan({ text }, 0)).toEqual(steady.scan({ text }, 0));
        checkpoint = restarted.checkpoint;
      }
      expect(checkpoint).toEqual(steady.checkpoint);
    }),
    seeded(200),
  );
});

it('has an index set that behaves like an array of booleans', () => {
  const change = fc.tuple(fc.nat(40), fc.nat(40), fc.boolean());
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.array(change), (size, changes) => {
      const plain = Array(size).fill(false);
      let set = false;
      for (const [start, end, value] of changes) {
        plain.fill(value, start, end);
        set = fill(set, size, start, end, value);
      }
      expect(plain.map((_, index) => has(set, size, index))).toEqual(plain);
      const runs = [...plain.map(Number).join('').matchAll(/1+/g)];
      expect([...spans(set, size, true)]).toEqual(runs.map((run) => [run.index, run.index + run[0].length]));
    }),
    seeded(500),
  );
});
