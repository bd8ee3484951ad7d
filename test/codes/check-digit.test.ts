import { expect, it } from 'vitest';
import { formatCode } from '../../machines/job/codes.ts';
import { toSticker } from '../../src/codes/sticker.ts';
import { english } from '../../src/locales/english.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';

it.each([
  ['01 and a GTIN-14', '0104006381333931'],
  ['02 and a GTIN-14', '0204006381333931'],
  ['414 and a GLN', '4144006381333931'],
  ['253 and a GDTI', '2534006381333931'],
  ['402 and a GSIN', '40200004006381333931'],
  ['00 and an SSCC', '00095200000000000011'],
  ['8018 and a GSRN', '8018095200000000000011'],
  ['a date, then 01', '112501310104006381333931'],
  ['01 in brackets', '(01)04006381333931'],
  ['a bare GTIN-13 that begins with 01', '0123456789012'],
  ['a bare GTIN-14 that begins with 01', '01234567890128'],
  ['a bare SSCC that begins with 01', '010000000000000016'],
  ['a bare SSCC that begins with 8003', '800300000000000010'],
  ['a number behind letters', 'A0104006381333930'],
])('takes only the right check digit on %s', (_, code) => {
  for (const digits of code.length === 16 ? [4, 15] : [4]) {
    const prefixes = { enumerated: code.slice(0, -digits - 1) };
    const job = jobSchema.parse({ prefixes, digits, markerDigits: 4, checkDigit: 'gs1' });
    const endings = [...'0123456789'].map((digit) =>
      toSticker({ text: code.slice(0, -1) + digit }, job, 1, 0),
    );
    const [good, ...others] = endings.filter(({ kind }) => kind === 'enumerated');
    expect([good.code, others, formatCode(job, 'enumerated', good.number)]).toEqual([code, [], code]);
    expect(english.say(endings.find(({ flaw }) => flaw).flaw.detail)).toBe(
      `Its check digit should be ${code.at(-1)}.`,
    );
  }
});

it('looks for no identifier within a serial number', () => {
  const job = jobSchema.parse({ gs1: {}, prefixes: { enumerated: '01' }, digits: 13, checkDigit: 'gs1' });
  expect(toSticker({ text: '(21)0104006381333930' }, job, 1, 0).kind).toBe('enumerated');
});
