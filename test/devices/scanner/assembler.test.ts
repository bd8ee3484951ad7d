import { expect, it } from 'vitest';
import { ManualClock } from '../../../src/base/clock.ts';
import { CodeAssembler } from '../../../src/devices/scanner/assembler.ts';
import { defaultFraming } from '../../../src/settings/scanner-modes.ts';
import { withEnglishProblem } from '../../support/stickers.ts';

function assemble(framing = {}) {
  const clock = new ManualClock();
  const scans = [];
  return {
    clock,
    scans,
    assembler: new CodeAssembler({ ...defaultFraming, ...framing }, clock, (scan) =>
      scans.push(withEnglishProblem(scan)),
    ),
  };
}

it('ends codes at CR, LF, both, or ETX, however the text is cut', () => {
  const { assembler, scans } = assemble();
  for (const piece of ['A\rB', '\nC\r', '\n\x02D', 'D\x03\r\n']) assembler.type(piece);
  expect(scans).toEqual([{ text: 'A' }, { text: 'B' }, { text: 'C' }, { text: 'DD' }]);
});

it('says that the scanner sends no suffix, and how to set one', () => {
  const { assembler, scans, clock } = assemble();
  assembler.type('XX0001');
  clock.advance(999);
  expect(scans).toEqual([]);
  clock.advance(1);
  expect(scans).toEqual([
    { text: 'XX0001', problem: expect.stringMatching(/no suffix.*Enter.*scanner\.suffix/) },
  ]);
});

it('notices a missing suffix also when the stickers never pause', () => {
  const { assembler, scans, clock } = assemble();
  for (let sticker = 0; sticker < 101; sticker++) {
    assembler.type('NN0001');
    clock.advance(30);
  }
  expect(scans.map(({ problem }) => problem)).toEqual([expect.stringContaining('no suffix')]);
});

it('ends a code at a silence when told that there is no suffix', () => {
  const { assembler, scans, clock } = assemble({ suffix: 'none' });
  for (const piece of ['XX0', '001']) {
    assembler.type(piece);
    clock.advance(40);
  }
  clock.advance(10);
  expect(scans).toEqual([{ text: 'XX0001' }]);
});

it('takes 4096 characters, and reports an endless code once, at once, keeping none of the rest', () => {
  const { assembler, scans } = assemble();
  assembler.type(`${'A'.repeat(4096)}\r${'B'.repeat(4097)}`);
  expect(scans).toEqual([
    { text: 'A'.repeat(4096) },
    { text: 'B'.repeat(4096), problem: expect.stringContaining('4096') },
  ]);
  // In all, this is more than a string can hold, so an assembler that kept it would throw.
  const piece = 'B'.repeat(2 ** 20);
  for (let count = 0; count < 2000; count++) assembler.add(piece);
  assembler.type('\rNN0001\r');
  expect(scans.slice(2)).toEqual([{ text: 'NN0001' }]);
});

it.each([
  [0, 5],
  [100, 2],
])('with repeatMs %i, passes on %i of five reads of one sticker', (repeatMs, passed) => {
  const { assembler, scans, clock } = assemble({ repeatMs });
  for (const pauseMs of [30, 90, 90, 101, 0]) {
    assembler.type('NN0005\r');
    clock.advance(pauseMs);
  }
  expect(scans).toHaveLength(passed);
});

it('drops a fragment when its device is gone', () => {
  const { assembler, scans, clock } = assemble();
  assembler.type('NN00');
  assembler.close();
  clock.advance(5000);
  expect(scans).toEqual([]);
});
