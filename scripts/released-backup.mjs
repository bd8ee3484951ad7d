/**
 * Makes the backup in test/fixtures/released with a version that writes backup format 1 and journal format 2. An order of
 * the first 40 codes of a list is run in rolls of 10. `order.zip` is made after 25 stickers, and `order-finished.db.gz` is
 * the same line's journal at the end.
 * Usage: node scripts/released-backup.mjs CHECKOUT
 * CHECKOUT is a checkout of commit 4a34782 after `npm ci && npm run build`.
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
const USER = { name: 'sam', pin: '4711' };
const SETTLE_MS = 3000;
const tickets = Array.from({ length: 60 }, (_, index) => `T-${((index + 1) * 37) % 1009}`);

const [checkout] = process.argv.slice(2);
if (checkout === undefined) throw new Error('Name a built checkout of commit 4a34782.');
const main = resolve(checkout, 'dist/main.js');
const folder = mkdtempSync(join(tmpdir(), 'rollcall-released-'));
const config = join(folder, 'line.json');
const rollcall = (...args) =>
  execFileSync(process.execPath, [main, ...args, '--config', config], { input: `${USER.pin}\n` });

const [reader, spare] = [0, 0].map((port) => createServer().listen(port, '127.0.0.1'));
await once(spare, 'listening');
const { port } = spare.address();
await once(spare.close(), 'close');
mkdirSync(join(folder, 'jobs'));
writeFileSync(join(folder, 'jobs/tickets.txt'), `${tickets.join('\n')}\n`);
writeFileSync(
  join(folder, 'jobs/tickets.yaml'),
  '{ markers: none, count: 10, list: { file: tickets.txt } }\n',
);
writeFileSync(
  config,
  JSON.stringify({
    line: 'line-1',
    dataDir: 'data',
    scanner: { type: 'tcp', host: '127.0.0.1', port: reader.address().port },
    gpio: { driver: 'simulated', run: { pin: 17 } },
    web: { host: '127.0.0.1', port },
  }),
);
rollcall('user', 'add', USER.name, '--role', 'supervisor');

const page = `http://127.0.0.1:${port}/page`;
async function post(path, body, token) {
  const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` };
  return (await fetch(`${page}/${path}`, { method: 'POST', headers, body: JSON.stringify(body) })).json();
}

const line = spawn(process.execPath, [main, 'run', '--config', config], {
  stdio: ['ignore', 'ignore', 'inherit'],
});
try {
  const [socket] = await once(reader, 'connection');
  const scan = (from, to) => socket.write(`${tickets.slice(from, to).join('\r\n')}\r\n`) && sleep(SETTLE_MS);
  await sleep(SETTLE_MS);
  rollcall(...'ctl start-order --job tickets --order A --first 1 --total 40 --user'.split(' '), USER.name);
  rollcall('ctl', 'resume', '--user', USER.name);
  await scan(0, 25);
  writeFileSync(join(FIXTURES, 'order.seal'), `${JSON.parse(rollcall('audit', '--json')).seal}\n`);
  const { token } = await post('sign-in', USER);
  const { id, name } = (await post('setup/backup.make', { input: {} }, token)).answer.file;
  const zip = await (await fetch(`${page}/download/${id}/${name}`)).arrayBuffer();
  writeFileSync(join(FIXTURES, 'order.zip'), Buffer.from(zip));

  await scan(25, 40);
} finally {
  line.kill();
  await once(line, 'exit');
  reader.close();
}
const journal = readFileSync(join(folder, 'data/journal.db'));
writeFileSync(join(FIXTURES, 'order-finished.db.gz'), gzipSync(journal, { level: 9 }));
rmSync(folder, { recursive: true });
