import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeAt } from '../../../machines/job/codes.ts';
import { toSticker } from '../../../src/codes/sticker.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { nested } from '../../../src/setup/jobs/keys.ts';
import { teach } from '../../../src/setup/jobs/teach.ts';
import { withMarkers } from '../../../src/setup/jobs/teach-markers.ts';
import { answerOf, narrowed } from '../../../src/ui/setup/job-questions.ts';

const GTIN = '09506000134352';
const load = (keys) => jobSchema.parse(nested({ ...keys, count: 1 }));
const taught = (scans, shared) => narrowed(teach(scans.split(' '), shared).proposals, {}, false);

const printed = fc
  .record({
    prefix: fc.constantFrom('', 'NN', 'TK-', 'A', 'LOT24', '7', 'QC', 'B0'),
    suffix: fc.constantFrom('', '', '-X', 'Z', '0', '/26'),
    digits: fc.integer({ min: 3, max: 9 }),
    alphabet: fc.constantFrom('decimal', 'decimal', 'decimal', 'hex', 'base36'),
    checkDigit: fc.constantFrom('none', 'gs1', 'luhn', 'mod43'),
    padded: fc.boolean(),
    step: fc.constantFrom(1, -1, 1, 2, -5, 10),
    copies: fc.constantFrom(1, 1, 2, 3),
    first: fc.integer({ min: 90, max: 900 }),
    moves: fc.tuple(fc.constantFrom(1, 1, 2, 3), fc.constantFrom(1, 1, 4)),
    frame: fc.constantFrom('plain', 'plain', 'gs1', 'record'),
  })
  .map(({ prefix, moves, frame, first, ...keys }) => {
    const prefixes = { enumerated: prefix, quality: 'Q?' };
    const gs1 = frame === 'gs1' ? { gs1: {} } : {};
    const job = jobSchema.safeParse({ ...keys, ...gs1, prefixes, count: 1 }).data;
    return { job: job && { ...job, first }, places: [0, moves[0], moves[0] + moves[1]], frame };
  })
  .filter(({ job }) => job !== undefined);

it('proposes only jobs that accept the scans, and the true one among them', () => {
  const property = fc.property(printed, ({ job, places, frame }) => {
    const framed = (code) => ({ plain: code, gs1: `01${GTIN}21${code}`, record: `cam1;${code};B` })[frame];
    const scans = places.flatMap((place) => Array(job.copies).fill(framed(codeAt(job, place))));
    const { proposals } = teach(scans);
    const jobs = proposals.map(({ keys }) => load(keys));
    const kinds = jobs.flatMap((one) => scans.map((text) => toSticker({ text }, one, 0, 0).kind));
    expect(new Set(kinds)).toEqual(new Set(['enumerated']));

    const look = (one) => {
      const { prefixes, suffix, alphabet, checkDigit, padded, step, copies, first, gs1 } = one;
      // No scan shows how long a number without leading zeros may get.
      const digits = padded && one.digits;
      return JSON.stringify([
        prefixes.enumerated,
        digits,
        suffix,
        alphabet,
        checkDigit,
        step,
        copies,
        first,
        !gs1,
      ]);
    };
    const truth = proposals[jobs.map(look).indexOf(look(job))];
    expect(truth).toBeDefined();
    // Answering each question truthfully must lead to the job that printed the scans.
    const answers = {};
    for (let { question } = narrowed(proposals, answers, true); question; ) {
      answers[question.doubt] = answerOf(truth, question.doubt);
      ({ question } = narrowed(proposals, answers, true));
    }
    expect(narrowed(proposals, answers, true).best).toBe(truth);
  });
  fc.assert(property, { seed: 17, numRuns: 50 });
});

it.each([
  ['NN0001 NN0002 NN0003', { 'prefixes.enumerated': 'NN', digits: 4, first: 1, step: 1, padded: true }],
  ['0500/A 0499/A 0498/A', { 'prefixes.enumerated': '', suffix: '/A', first: 500, step: -1 }],
  ['TK9 TK10 TK11', { padded: false, first: 9 }],
  [']C1ab0001 ]C1ab0002 ]C1ab0003', { 'prefixes.enumerated': 'ab' }],
  [[1, 2, 3].map((n) => `(01)${GTIN}(21)S000${n}`).join(' '), { gs1: true, 'gs1.gtin': GTIN, digits: 4 }],
  ['NN0001,A NN0002,A NN0003,A', { 'record.code': 1, 'record.grade': 2, 'grade.scale': 'A-F', suffix: '' }],
  ['10:15:01;NN0001 10:15:02;NN0002 10:15:03;NN0003', { 'record.separator': ';', 'record.code': 2 }],
])('asks nothing about %s', (scans, keys) => {
  expect(taught(scans)).toMatchObject({ best: { keys }, question: null });
});

it.each([
  ['TK000018 TK000026 TK000034', 'checkDigit'],
  ['LOT240001 LOT240002 LOT240003', 'counter'],
  ['NN0001 NN0003 NN0005', 'step'],
  ['TK101 TK102 TK103', 'padded'],
  ['NN0001 NN0001 NN0002 NN0002 NN0003', 'copies'],
  ['7,NN0001 8,NN0002 9,NN0003', 'reading'],
  ['X-0009 X-000A X-000B', 'alphabet'],
  ['NN0001 NN0003 NN0007', 'step'],
])('asks about %s: %s', (scans, doubt) => {
  expect(taught(scans).question?.doubt).toBe(doubt);
});

it('proposes nothing for codes that do not count, and keeps what it saw of GS1 for a list', () => {
  const scans = ['k7Q2x', 'A9x1b', 'm3Z8c'].map((serial) => `01${GTIN}21${serial}`);
  expect(teach(scans)).toMatchObject({ proposals: [], listKeys: { gs1: true, 'gs1.gtin': GTIN } });
  expect(teach(['NN0001', 'NN0003', 'NN0002']).proposals).toEqual([]);
  expect(teach(['', 'ü'.repeat(4096), '\x1d']).proposals).toEqual([]);
});

it('says when the stickers cannot have been neighbours', () => {
  expect(taught('NN0001 NN0002 NN0007').best).toMatchObject({ keys: { step: 1 }, areNeighbours: false });
  expect(taught('NN0001 NN0002 NN0003').best.areNeighbours).toBe(true);
});

it('keeps the line’s lowest grade', () => {
  const shared = { 'grade.scale': 'A-F', 'grade.min': 'B' };
  expect(taught('NN0001,A NN0002,B NN0003,A', shared).best.keys).toMatchObject(shared);
});

describe('markers', () => {
  const { keys } = taught('NN0001 NN0002 NN0003').best;

  it('gives the digits that the QC sticker lacks to the marker’s prefix', () => {
    expect(withMarkers(keys, 'NN0001', 'R24001', 'Q001')).toMatchObject({
      ...{ markers: 'forward', markerDigits: 3 },
      ...{ 'prefixes.newRoll': 'R24', 'prefixes.quality': 'Q' },
    });
    expect(withMarkers(keys, 'NN0001', null, null).markers).toBe('none');
  });

  it.each([
    ['NN0004', null],
    ['START', null],
    ['R01', 'R02'],
  ])('refuses %s and %s', (marker, quality) => {
    expect(withMarkers(keys, 'NN0001', marker, quality)).toBeNull();
  });
});
