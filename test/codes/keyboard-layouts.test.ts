import { expect, it } from 'vitest';
import { layoutHint, layoutNames, retype } from '../../src/codes/keyboard-layouts.ts';
import { layoutTables } from '../../src/codes/layout-tables.ts';
import { english } from '../../src/locales/english.ts';

function hintFor(code, scanner, setting = 'us') {
  return english.say(layoutHint(retype(code, scanner, setting), setting, (text) => text === code));
}

it.each(layoutNames)('has every key once in the %s table', (layout) => {
  expect([layoutTables[layout].plain.length, layoutTables[layout].shift.length]).toEqual([49, 49]);
});

it('suggests no French layout for a Czech scanner whose code tells them apart', () => {
  expect(hintFor('QY0001', 'cz')).toMatch(/reads QY0001: set scanner.layout to cz or sk, whichever/);
  expect(hintFor('QY(1)', 'cz')).toMatch(/set scanner.layout to cz\.$/);
});

it('picks none of several layouts that fit', () => {
  expect(hintFor('NN0001', 'cz')).toMatch(/layouts \(be, cz, cz-qwerty, fr, sk\)\. Look up which/);
});

it('suggests nothing for a code that is bad in every layout', () => {
  expect(layoutHint('NN00O1', 'us', (text) => /^NN\d{4}$/.test(text))).toBeNull();
});

it('takes the space after an accent as part of it', () => {
  expect(retype('A` 1', 'us', 'de')).toBe('A^1');
});

it.each(layoutNames)('names %s whenever a scanner set to it is misread', (scanner) => {
  for (const code of ['NN0001', 'QZ-10/7'])
    if (retype(code, scanner, 'us') !== code)
      expect(hintFor(code, scanner).split(/[ ,.()]/)).toContain(scanner);
});
