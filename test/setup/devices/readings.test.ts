import { expect, it } from 'vitest';
import {
  keyboardDescriptor,
  keyboardReports,
  posDescriptor,
  posReports,
} from '../../../src/cli/simulator/scanner-reports.ts';
import { layoutNames } from '../../../src/codes/keyboard-layouts.ts';
import { channelsOf } from '../../../src/devices/scanner/hid/decoder.ts';
import { workOut } from '../../../src/setup/devices/readings.ts';
import { ibmDescriptor, ibmReport } from '../../support/hid.ts';

const tcp = { type: 'tcp', host: '127.0.0.1', port: 1 };
const serial = { type: 'serial', path: '/dev/ttyUSB0' };
function hid(descriptor, reports) {
  const channels = channelsOf(descriptor);
  return workOut(
    reports.map((report) => ({ channels, report })),
    { type: 'hid' },
  );
}

it.each([
  ['A12\r\n', 'A12<CR><LF>', { suffix: 'required' }],
  ['\x02A12\x03', '<STX>A12<ETX>', { suffix: 'required' }],
  ['A12', 'A12', { suffix: 'none' }],
  ['A12\x1e', 'A12<RS>', { suffix: 'required', separator: '\x1e' }],
])('works out the framing of %j', (sent, arrived, framing) => {
  expect(workOut([...sent], tcp)).toEqual({
    arrived,
    readings: [{ text: 'A12', scanner: { ...tcp, ...framing }, layouts: [] }],
  });
});

it('asks whether a last sign belongs to the code', () => {
  expect(workOut(['A12;'], tcp).readings.map(({ text }) => text)).toEqual(['A12', 'A12;']);
});

it('finds 7E1, and offers nothing for bytes at a wrong speed', () => {
  const sent = 'A\xb1\xb23\xb4\x8d';
  expect(workOut([sent], serial).readings).toMatchObject([
    { text: 'A1234', scanner: { dataBits: 7, parity: 'even' } },
  ]);
  expect(workOut([sent], tcp).readings).toEqual([]);
  expect(workOut(['\x80\x00\xf8\x78\xfe'], serial).readings).toEqual([]);
});

it('takes no heartbeat for a sticker', () => {
  expect(workOut(['HB\r'], { ...tcp, heartbeat: { text: 'HB', withinMs: 1000 } })).toBeNull();
});

it.each(layoutNames)(
  'offers the printed code, with the layout %s, for a scanner that is set to it',
  (layout) => {
    const { readings } = hid(keyboardDescriptor, keyboardReports('AZ-0012/y\r', layout));
    expect(readings.find(({ text }) => text === 'AZ-0012/y').layouts).toContain(layout);
  },
);

it('takes a function key within a code for GS, and one after it for the suffix', () => {
  const key = (usage) => [Uint8Array.of(0, 0, usage, 0, 0, 0, 0, 0), new Uint8Array(8)];
  const reports = [...keyboardReports('10'), ...key(0x41), ...keyboardReports('21'), ...key(0x45)];
  expect(hid(keyboardDescriptor, reports).readings[0]).toMatchObject({
    text: '10<GS>21',
    scanner: { suffix: 'required', functionKeys: { F8: 'gs', F12: 'suffix' } },
  });
});

it('needs neither layout nor suffix where the scanner marks the end itself', () => {
  const readings = [{ text: 'A12', scanner: { type: 'hid' }, layouts: [] }];
  expect(hid(posDescriptor, posReports('A12')).readings).toEqual(readings);
  expect(hid(ibmDescriptor, [ibmReport('A12')]).readings).toEqual(readings);
});
