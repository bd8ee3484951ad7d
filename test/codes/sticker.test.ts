import { expect, it } from 'vitest';
import { toSticker } from '../../src/codes/sticker.ts';
import { explain } from '../../src/line/explain.ts';
import { english } from '../../src/locales/english.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';

const read = (scan) => toSticker(scan, jobSchema.parse({}), 1, 1234);

it.each([
  ['XX0815', 'newRoll', 815],
  [']C0nn0042', 'enumerated', 42],
  ['Qc0010', 'quality', 10],
  ['EE0000', 'endRoll', 0],
])('takes %s for a %s sticker, and keeps it as read', (text, kind, number) => {
  expect(read({ text })).toEqual({
    kind,
    number,
    text,
    code: text.slice(-6).toUpperCase(),
    scan: 1,
    time: 1234,
  });
});

it.each(['NN0005NN0005', 'NN005', 'NN-005', 'NN 005', 'NN1e03', 'NN٠٠٠٥', 'ZZ0001', 'NR', ']C0', 'NN0005\0'])(
  'takes %j for bad',
  (text) => {
    expect(read({ text })).toMatchObject({ kind: 'bad', flaw: { reason: 'bad-code' } });
  },
);

it('has a quality only when the scanner gave one', () => {
  expect(read({ text: 'NN0001' })).not.toHaveProperty('quality');
  expect(toSticker({ text: 'NN0001,F' }, jobSchema.parse({ grade: { scale: 'A-F' } }), 1, 0).quality).toBe(0);
});

it('suggests the layout of a French scanner that is read as a US one', () => {
  expect(english.say(read({ text: 'AC)))!', layout: 'us' }).flaw.detail)).toMatch(
    /QC0001: set scanner.layout to fr/,
  );
  expect(english.say(read({ text: 'AC)))!' }).flaw.detail)).not.toContain('layout');
});

it('spells out control characters in what the operator is told', () => {
  expect(explain(english, { reason: 'bad-code', code: 'a\x1b[2J\nb\u202e' }).message).toBe(
    'Read "a\\x1b[2J\\nb\\u{202e}".',
  );
});
