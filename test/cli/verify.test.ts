import { describe, expect, it } from 'vitest';
import manifest from '../../package.json';
import {
  keyboardDescriptor,
  keyboardReports,
  posDescriptor,
  posReports,
} from '../../src/cli/simulator/scanner-reports.ts';
import { ibmReport, recording, vendorDescriptor } from '../support/hid.ts';
import { rollcall } from '../support/program.ts';
import { scratchFile } from '../support/scratch.ts';
import { codes } from '../support/stickers.ts';

const WITH_GAP = codes('XX1 1 2 4 5');
const FOUND = {
  scans: 5,
  stops: [{ scan: 4, reason: 'gap', code: 'NN0004' }],
  rolls: [{ marker: 'XX0001', status: 'fail', good: 4, missing: [['NN0003', 'NN0003']], duplicates: [] }],
};

describe('verify', () => {
  it.each([
    ['a log', WITH_GAP.join('\n')],
    ['a log with a BOM, CR LF, spaces and blank lines', `\ufeff${WITH_GAP.join(' \r\n\r\n\t')}\r\n`],
    ['a log with CR alone', WITH_GAP.join('\r')],
    ['a log in UTF-16', Buffer.from(`\ufeff${WITH_GAP.join('\r\n')}`, 'utf16le')],
    ['a keyboard recording', recording(keyboardDescriptor, keyboardReports(`${WITH_GAP.join('\r')}\r`))],
    ['a POS recording', recording(posDescriptor, WITH_GAP.flatMap(posReports))],
  ])('finds the gap in %s on standard input', (_, input) => {
    const { status, stdout } = rollcall(['verify', '-', '--json'], input);
    expect([status, JSON.parse(stdout)]).toMatchObject([1, FOUND]);
  });

  it('tells a person the same', () => {
    expect(rollcall(['verify', scratchFile('scans.log', WITH_GAP.join('\n'))]).stdout).toBe(
      'Scan 4: gap. Read NN0004 where NN0003 was due.\n\nRoll XX0001: FAIL, 4 of 9999 good\n  missing: NN0003\n\n5 scans, 1 roll, 1 fault.\n',
    );
  });

  it('numbers the rolls of a job that has no markers', () => {
    const job = scratchFile('job.yaml', '{ markers: none, count: 2 }');
    expect(rollcall(['verify', '-', '--job', job], codes('1-4').join('\n')).stdout).toContain(
      'Roll 1: PASS, 2 of 2 good\nRoll 2: PASS, 2 of 2 good',
    );
  });

  it('exits 0 for a roll whose only stop is for quality control', () => {
    const job = scratchFile('job.yaml', 'count: 3');
    const { status, stdout } = rollcall(['verify', '-', '--job', job], codes('XX1 1 QC1-10 2 3').join('\n'));
    expect([status, stdout]).toEqual([0, expect.stringContaining('PASS, 3 of 3 good')]);
  });

  it('takes a line of megabytes, or one like a comment, for one bad code', () => {
    const { stdout } = rollcall(['verify', '-', '--json'], `# note\nXX0001\n${'7'.repeat(5e6)}\nNN0001`);
    expect(JSON.parse(stdout)).toMatchObject({
      scans: 4,
      stops: [{ scan: 1 }, { scan: 3 }],
      rolls: [{ good: 1 }],
    });
  });
});

describe('decode', () => {
  it.each([
    [[], recording(posDescriptor, posReports('a z\r\n\x1bb\x1dc')), 'a z\\r\\n\\x1bb\x1dc\n'],
    [['--layout', 'fr'], recording(keyboardDescriptor, keyboardReports('QC0001\r', 'fr')), 'QC0001\n'],
    [['--protocol', 'ibm'], recording(null, [ibmReport('A'), ibmReport('B')]), 'A\nB\n'],
    [
      ['--protocol', 'keyboard'],
      recording(
        null,
        keyboardReports('A\r').map((report) => [1, ...report]),
      ),
      'A\n',
    ],
  ])('prints one code a line, with %j', (flags, input, stdout) => {
    expect(rollcall(['decode', '-', ...flags], input)).toMatchObject({ status: 0, stdout });
  });
});

it.each([
  [['verify', 'nowhere.log'], '', 'nowhere.log: there is no such file'],
  [['verify', '-'], Buffer.alloc(500, 'ff01c3', 'hex'), 'not a text file'],
  [['verify', '-', '--job', 'package.json'], '', 'package.json:2 name: unknown key'],
  [['verify'], '', "missing required argument 'file'"],
  [['decode', '-'], recording(vendorDescriptor, []), 'standard input:2 The report descriptor'],
  [['decode', '-'], recording(null, [ibmReport('A')]), '--protocol'],
  [['decode', '-'], 'E: 0.0 3 00 01', 'announces 3 bytes, and holds 2'],
  [['decode', '-'], '', 'no R: or E: line'],
  [['decode', '-', '--layout', 'xx'], '', 'us, gb, de, fr'],
  [['run', '--config', '.'], '', 'this is a folder'],
])('exits 2 and names the cause: %j', (args, input, message) => {
  expect(rollcall(args, input)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('has --version and --help', () => {
  expect(rollcall(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(rollcall(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/run.*demo.*verify.*decode/s),
  });
});
