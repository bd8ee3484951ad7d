import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ManualClock } from '../../../../src/base/clock.ts';
import { UserError } from '../../../../src/base/errors.ts';
import {
  keyboardDescriptor,
  keyboardReports,
  posDescriptor,
  posReports,
} from '../../../../src/cli/simulator/scanner-reports.ts';
import { layoutNames } from '../../../../src/codes/keyboard-layouts.ts';
import { channelsOf, HidDecoder, usualChannel } from '../../../../src/devices/scanner/hid/decoder.ts';
import { defaultFraming, protocols } from '../../../../src/settings/scanner-modes.ts';
import { hex, ibmDescriptor, ibmReport, vendorDescriptor } from '../../../support/hid.ts';

function decodeWith(channels, reports, layout = 'us') {
  const scans = [];
  const decoder = new HidDecoder(channels, { ...defaultFraming, layout }, new ManualClock(), (scan) =>
    scans.push(scan),
  );
  for (const report of reports) decoder.push(report);
  return scans;
}

const decode = (descriptor, reports, layout) =>
  decodeWith(channelsOf(descriptor), reports, layout).map(({ text }) => text);

/**
 * Makes keyboard reports from hexadecimal text. Commas separate the reports, and each is the modifier byte followed by
 * the keys that are down.
 */
const keys = (text) =>
  text.split(',').map((report) => {
    const [modifiers, ...slots] = hex(report);
    return Buffer.concat([Buffer.of(modifiers, 0, ...slots)], 8);
  });

describe('keyboard mode', () => {
  it('reads NN0011 when each key-down report is sent twice before its release', () => {
    const reports = keyboardReports('NN0011\r').flatMap((report) =>
      report[2] ? [report, report] : [report],
    );
    expect(decode(keyboardDescriptor, reports)).toEqual(['NN0011']);
  });

  it('makes no empty code of a line feed after Enter', () => {
    const reports = [...keyboardReports('NN0001\r'), ...keys('03 0d, 00'), ...keyboardReports('NN0002\r')];
    expect(decode(keyboardDescriptor, reports)).toEqual(['NN0001', 'NN0002']);
  });

  it.each([
    ['keypad digits and keypad Enter', '00 59, 00 62, 00 58', '10'],
    ['Tab as the suffix', '00 04, 00 2b', 'a'],
    ['Shift in a report of its own', '20, 20 04, 20, 00, 00 05, 00 28', 'Ab'],
    ['several keys in one report', '00 1e 1f 20, 00, 00 28', '123'],
    ['a key pressed before the last is released', '00 1e, 00 1e 1f, 00 1f, 00 1f 1e, 00 28', '121'],
    ['Caps Lock', '00 39, 00 04, 02 05, 00 1e, 00 39, 00 06, 00 28', 'Ab1c'],
    ['Alt codes, digit by digit', '04, 04 62, 04, 04 5f, 04, 04 5f, 04, 00, 00 28', 'M'],
    ['Alt codes with a digit in two slots', '04 62 60 62, 00, 04 62 59 5b, 00', 'P'],
    ['GS as Ctrl+] and as Alt+029', '00 1e, 01 30, 00, 04 62 5a 61, 00, 00 28', '1\x1d\x1d'],
    ['a rollover report while a key is held', '00 1e, 00 01 01 01 01 01 01, 00 1e, 00 28', '1'],
    ['Num Lock and arrow keys', '00 53, 00 1e, 00 51, 00 28', '1'],
  ])('understands %s', (_, reports, text) => {
    expect(decode(keyboardDescriptor, keys(reports))).toEqual([text]);
  });

  it.each([
    ['fr', '02 04, 02 06, 02 27, 02 1e, 00 33, 00 1a, 00 23, 02 37', 'QC01mz-/'],
    ['de', '00 1c, 02 1d, 00 38, 02 24, 40 14, 00 35, 00 2c, 05 25', 'zY-/@^['],
    ['gb', '02 1f, 02 20, 02 34, 00 32, 00 64', '"£@#\\'],
    ['us', '02 1f, 02 20, 02 34, 00 31, 02 2d', '@#"\\_'],
  ])('has the %s layout', (layout, reports, text) => {
    expect(decode(keyboardDescriptor, keys(`${reports}, 00 28`), layout)).toEqual([text]);
  });

  it.each(layoutNames)('has a key for every printable ASCII character in %s', (layout) => {
    const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
    expect(decode(keyboardDescriptor, keyboardReports(`${ascii}\r`, layout), layout)).toEqual([ascii]);
  });

  it('follows a descriptor with a report id and one key slot, and passes over other reports', () => {
    const descriptor =
      hex(`05 01 09 06 a1 01 85 03 05 07 19 e0 29 e7 75 01 95 08 81 02 19 00 29 65 75 08 95 01 81 00 c0
      05 0c 09 01 a1 01 85 04 19 00 29 ff 75 08 95 02 81 00 c0`);
    expect(decode(descriptor, ['03 02 11', '04 00 05', '03 00 00', '03 00 28'].map(hex))).toEqual(['N']);
  });
});

describe('HID POS', () => {
  it('joins a code that is continued over several reports, and takes its suffix off', () => {
    const long = 'A1'.repeat(70);
    expect(decode(posDescriptor, [...posReports(`${long}\r\n`), ...posReports('NN0001')])).toEqual([
      long,
      'NN0001',
    ]);
  });

  it('finds the data where the descriptor puts it', () => {
    const dataFirst = hex(`05 8c 09 02 a1 01 85 02 75 08 95 01 05 01 09 3b 81 02 05 8c 09 fe 95 38 82 02 01
      09 fb 09 fc 09 fd 95 03 81 02 95 02 81 01 09 ff 75 01 95 08 81 02 c0`);
    const report = Buffer.concat([hex('02 06'), Buffer.from('NN0007 left over')], 64);
    expect(decode(dataFirst, [report])).toEqual(['NN0007']);
  });
});

describe('IBM hand-held', () => {
  it.each([
    ['a symbology of three bytes', ibmReport('NN0001'), ['NN0001']],
    ['a symbology of one byte', ibmReport('40170725', '0c'), ['40170725']],
    ['digits sent as values', ibmReport('\x04\x00\x01\x07', '0c'), ['4017']],
    ['a status, which is no code', ibmReport('', ''), []],
  ])('reads %s', (_, report, codes) => {
    expect(decode(ibmDescriptor, [report])).toEqual(codes);
  });
});

it('refuses an unknown or broken descriptor, with advice', () => {
  expect(() => channelsOf(vendorDescriptor)).toThrow(
    /usage page 0xff00.*Switch the scanner to "USB HID POS"/,
  );
  expect(() => channelsOf(keyboardDescriptor.subarray(0, 3))).toThrow(
    /middle of an item.*Switch the scanner/,
  );
});

describe('random bytes', () => {
  const options = { seed: 7, numRuns: 2000 };
  const reports = fc.array(fc.uint8Array({ maxLength: 70, size: 'max' }), { maxLength: 20 });
  const mutated = fc
    .tuple(
      fc.constantFrom(keyboardDescriptor, posDescriptor, ibmDescriptor),
      fc.array(fc.tuple(fc.nat(), fc.nat(255))),
    )
    .map(([descriptor, changes]) =>
      changes.reduce(
        (bytes, [index, byte]) => bytes.with(index % bytes.length, byte),
        Uint8Array.from(descriptor),
      ),
    );

  it('are refused as a descriptor, or give a decoder that takes any report', () => {
    let accepted = 0;
    const property = fc.property(
      fc.oneof(fc.uint8Array({ maxLength: 200, size: 'max' }), mutated),
      reports,
      (descriptor, input) => {
        try {
          expect(decode(descriptor, input).every((text) => text.length <= 4096)).toBe(true);
          accepted++;
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
      },
    );
    fc.assert(property, options);
    expect(accepted).toBeGreaterThan(100);
  });

  it.each(protocols)('cost the %s decoder at most the next code', (protocol) => {
    const two = {
      keyboard: [new Uint8Array(8), ...keyboardReports('\r0001\r0002\r')],
      pos: ['0001', '0002'].flatMap(posReports),
      ibm: [ibmReport('0001'), ibmReport('0002')],
    }[protocol];
    const channels = [usualChannel(protocol, two[0])];
    fc.assert(
      fc.property(reports, (junk) => decodeWith(channels, [...junk, ...two]).at(-1).text === '0002'),
      options,
    );
  });
});
