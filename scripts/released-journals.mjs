/**
 * Makes the journals in test/fixtures/released, by running a released version.
 * Usage: node scripts/released-journals.mjs FORMAT CHECKOUT [NAME...]
 * CHECKOUT is a checkout after `npm ci && npm run build`: of commit 5222cc0 for format 1, or of 4a34782 for format 2.
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';

const FIXTURES = 'test/fixtures/released';
const BRAKE_MS = 300;
/** Long enough for retention to delete 150,000 scans. */
const RETENTION_MS = 20_000;
const PIN = '4711\n';

/**
 * A step is either a command with its flags, or some scans, or `restart`. If a step stops the line, the machine comes to
 * rest after it. Each of these stories ends in the middle of a repair.
 */
const FIRST_ROLL = ['resume', 'XX1 1 2 4 5', 'accept --reason agreed', 'resume', '6 7 8 9 10'];
const repairs = {
  'wound-back': ['XX2 1 2 3 5 6 7', '6 5 3 2'],
  'replacement-awaited': ['XX2 1 2 3 5 6 7', '6 5', 'replace'],
  replaced: ['XX2 1 2 3 5 6 7', '6 5', 'replace', '4'],
  removed: ['XX2 1 2 3 SMUDGE 5 6 7', '6 5', 'remove --from NN0004 --to NN0005'],
  'duplicate-peeled': ['XX2 1 2 3 3 4 5', '4 3', 'remove'],
  'gap-accepted': ['XX2 1 2 3 5 6 7', 'accept --reason agreed'],
  'all-accepted': ['XX2 1 SMUDGE 3 4 4 5 7 8', 'accept --all --reason agreed'],
  'second-pass': ['XX2 1 2 3 5 6 7', '6 5 3 2 1', 'resume', '2 3'],
  'across-the-end': ['XX2 1 2 3 4 5 6 7 8 10 XX3 1 2', '1 XX3 10 8 7'],
};

/** These have a job that demands a forward pass. */
const proofs = {
  'proved-replacement': ['XX2 1 2 3 5 6 7', '6 5', 'replace', '3 2', 'resume', '2-7', 'stop'],
  'unproved-replacement': ['XX2 1 2 3 5 6 7', '6 5', 'replace', '4'],
  'unproved-removal': ['XX2 1 2 3 SMUDGE 5 6 7', '6 5', 'remove'],
  'unproved-cut': ['XX2 1 2 3 4 5 6', 'stop', 'remove --from NN0004 --to NN0005'],
};

const CONTINUES = { count: 10, continues: true };
const ORDERS = { count: 10, markers: 'none' };
const ACCEPT = ['accept --all --reason agreed', 'resume'];
const order = (name, first, total, job = 'default') => [
  `start-order --order ${name} --job ${job} --first ${first} --total ${total}`,
  'resume',
];
const LIST = Array.from({ length: 30 }, (_, index) => `L${((index + 1) * 37) % 101}`);
const rows = (from, to) => LIST.slice(from - 1, to).join(' ');

/** Each has the format, the line's settings, the steps, and any files for the folder of jobs. */
const stories = {
  ...Object.fromEntries(
    Object.entries(repairs).map(([name, steps]) => [
      name,
      [1, { job: { count: 10 } }, [...FIRST_ROLL, ...steps]],
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(repairs).map(([name, steps]) => [
      `${name}-2`,
      [2, { job: { count: 10 } }, [...FIRST_ROLL, ...steps]],
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(proofs).map(([name, steps]) => [
      name,
      [2, { job: { count: 10, recheck: 'required' } }, [...FIRST_ROLL, ...steps]],
    ]),
  ),
  continuing: [
    1,
    { job: CONTINUES },
    [
      ...[
        'resume',
        'XX1 1-3 NOREAD 5',
        ...ACCEPT,
        '6-10 XX2 11-14 17',
        'remove --from NN0015 --to NN0016',
        'resume',
      ],
      ...[
        '18-20 XX3 21-24',
        'stop',
        'scrap-roll --reason torn',
        'resume',
        'XX4 31-40 XX5 41-50 XX6 51-60 XX7 61-63',
      ],
    ],
  ],
  orders: [
    2,
    { job: { ...ORDERS, noRead: 'NOREAD' } },
    [
      ...[...order('A', 1, 30), '1-3 NOREAD NOREAD 6', ...ACCEPT, '7-14 17', ...ACCEPT, '18-30'],
      ...['start-order --order B --job default --first 21 --total 10 --overlap', 'resume', '21-30'],
      ...[...order('C', 101, 50), '101-132 SMUDGE 134', ...ACCEPT, '135'],
    ],
  ],
  lanes: [
    2,
    { job: { ...ORDERS, count: 3, step: 2, lanes: { count: 2, offset: 1, separator: ',' } } },
    [...order('A', 1, 40), Array.from({ length: 16 }, (_, row) => `${2 * row + 1},${2 * row + 2}`).join(' ')],
  ],
  wrapping: [
    2,
    { job: { ...ORDERS, continues: true, count: 30, digits: 2, first: 81, wrapTo: 0 } },
    ['resume', '81-99 0-99 0-62'],
  ],
  'list-deleted': [
    2,
    { job: ORDERS },
    [
      ...[...order('A', 1, 30, 'tickets'), `${rows(1, 12)} ${rows(14, 14)}`, ...ACCEPT],
      ...[
        `${rows(15, 22)} ${rows(26, 26)}`,
        ...ACCEPT,
        rows(27, 30),
        ...order('B', 1, 50),
        '1-50',
        'restart',
      ],
    ],
    {
      'tickets.yaml': 'count: 10\nmarkers: none\nlist: { file: tickets.csv, column: code }',
      'tickets.csv': ['code', ...LIST].join('\n'),
    },
  ],
  'rolls-deleted': [
    2,
    { job: { ...ORDERS, count: 30_000, digits: 6 }, journal: { retainMb: 1 } },
    [...order('A', 1, 300_000), '1-150005', 'wait'],
  ],
};

/** `1-3` stands for three codes, and `1,2` for a row of two lanes. */
function codesIn(step, digits = 4) {
  const codeOf = (word) =>
    word.replace(/^(XX)?(\d+)$/, (_, prefix, number) => (prefix ?? 'NN') + number.padStart(digits, '0'));
  return step.split(' ').flatMap((word) => {
    const [, from, to] = (/^(\d+)-(\d+)$/.exec(word) ?? []).map(Number);
    if (from === undefined) return word.split(',').map(codeOf).join();
    return Array.from({ length: to - from + 1 }, (_, index) => codeOf(String(from + index)));
  });
}

async function record(main, name, [, more, steps, files = {}]) {
  const folder = mkdtempSync(join(tmpdir(), 'rollcall-released-'));
  const config = join(folder, 'line.json');
  const rollcall = (...args) =>
    execFileSync(process.execPath, [main, ...args, '--config', config], { input: PIN, encoding: 'utf8' });
  const reader = createServer().listen(0, '127.0.0.1');
  await once(reader, 'listening');
  const scanner = { type: 'tcp', host: '127.0.0.1', port: reader.address().port, repeatMs: 0 };
  const gpio = { driver: 'simulated', run: { pin: 17 } };
  const settings = { line: 'line-1', dataDir: 'data', scanner, gpio, brakeMs: BRAKE_MS, ...more };
  mkdirSync(join(folder, 'jobs'));
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, 'jobs', file), text);
  writeFileSync(config, JSON.stringify(settings));
  rollcall('user', 'add', 'sam', '--role', 'supervisor');

  let line;
  let socket;
  async function start() {
    line = spawn(process.execPath, [main, 'run', '--config', config], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    [socket] = await once(reader, 'connection');
    await sleep(5 * BRAKE_MS);
  }
  async function stop() {
    line.kill();
    await once(line, 'exit');
  }
  try {
    await start();
    for (const step of steps) {
      if (step === 'restart') await stop().then(start);
      else if (step === 'wait') await sleep(RETENTION_MS);
      else if (/^[a-z]/.test(step)) rollcall('ctl', ...step.split(' '), '--user', 'sam');
      else socket.write(`${codesIn(step, more.job.digits).join('\r\n')}\r\n`);
      await sleep(2 * BRAKE_MS);
    }
  } finally {
    await stop();
    reader.close();
  }
  // A backup has no free pages.
  rollcall('backup', join(folder, 'copy.db'));
  const { seal } = JSON.parse(rollcall('audit', '--json'));
  writeFileSync(
    join(FIXTURES, `${name}.db.gz`),
    gzipSync(readFileSync(join(folder, 'copy.db')), { level: 9 }),
  );
  writeFileSync(join(FIXTURES, `${name}.seal`), `${seal}\n`);
  rmSync(folder, { recursive: true });
}

const [format, checkout, ...names] = process.argv.slice(2);
if (checkout === undefined) throw new Error('Name a format, and a built checkout of its commit.');
mkdirSync(FIXTURES, { recursive: true });
for (const [name, story] of Object.entries(stories))
  if (story[0] === Number(format) && (names.length === 0 || names.includes(name)))
    await record(resolve(checkout, 'dist/main.js'), name, story);
