/**
 * Makes the journals in test/fixtures/released. Each is in format 1, and ends in the middle of a repair.
 * Usage: node scripts/released-journals.mjs CHECKOUT [NAME...]
 * CHECKOUT is a checkout of commit 5222cc0 after `npm ci && npm run build`.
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
const PIN = '4711\n';

/**
 * A step is either a command with its flags, or some scans. If a step stops the line, the machine comes to rest after
 * it.
 */
const FIRST_ROLL = ['resume', 'XX1 1 2 4 5', 'accept --reason agreed', 'resume', '6 7 8 9 10'];
const stories = {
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

const codeOf = (word) =>
  word.replace(/^(XX)?(\d+)$/, (_, prefix, number) => (prefix ?? 'NN') + number.padStart(4, '0'));

async function record(main, name, steps) {
  const folder = mkdtempSync(join(tmpdir(), 'rollcall-released-'));
  const config = join(folder, 'line.json');
  const rollcall = (...args) =>
    execFileSync(process.execPath, [main, ...args, '--config', config], { input: PIN, encoding: 'utf8' });
  const reader = createServer().listen(0, '127.0.0.1');
  await once(reader, 'listening');
  const scanner = { type: 'tcp', host: '127.0.0.1', port: reader.address().port, repeatMs: 0 };
  const gpio = { driver: 'simulated', run: { pin: 17 } };
  const settings = { line: 'line-1', dataDir: 'data', scanner, gpio, brakeMs: BRAKE_MS, job: { count: 10 } };
  writeFileSync(config, JSON.stringify(settings));
  rollcall('user', 'add', 'sam', '--role', 'supervisor');

  const line = spawn(process.execPath, [main, 'run', '--config', config], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  try {
    const [socket] = await once(reader, 'connection');
    await sleep(2 * BRAKE_MS);
    for (const step of [...FIRST_ROLL, ...steps]) {
      if (/^[a-z]/.test(step)) rollcall('ctl', ...step.split(' '), '--user', 'sam');
      else {
        socket.write(`${step.split(' ').map(codeOf).join('\r\n')}\r\n`);
        await sleep(2 * BRAKE_MS);
      }
    }
  } finally {
    line.kill();
    await once(line, 'exit');
    reader.close();
  }
  const { seal } = JSON.parse(rollcall('audit', '--json'));
  writeFileSync(
    join(FIXTURES, `${name}.db.gz`),
    gzipSync(readFileSync(join(folder, 'data/journal.db')), { level: 9 }),
  );
  writeFileSync(join(FIXTURES, `${name}.seal`), `${seal}\n`);
  rmSync(folder, { recursive: true });
}

const [checkout, ...names] = process.argv.slice(2);
if (checkout === undefined) throw new Error('Name a built checkout of commit 5222cc0.');
mkdirSync(FIXTURES, { recursive: true });
for (const [name, steps] of Object.entries(stories))
  if (names.length === 0 || names.includes(name))
    await record(resolve(checkout, 'dist/main.js'), name, steps);
