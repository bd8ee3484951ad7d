import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import { watchTimeSync } from '../../../src/base/time-sync.ts';
import { Vitals } from '../../../src/line/vitals.ts';
import { journalPath } from '../../../src/record/journal/files.ts';
import { startLine } from '../../support/line.ts';
import { csvOf, printedTextsOf, reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

const [HOUR, job] = [3_600_000, { count: 3 }];

/** A stand-in for systemd-timesyncd's folder. */
function timesyncd() {
  const folder = scratch();
  const watch = () => watchTimeSync({ folder, everyMs: 5 });
  return { watch, set: () => scratchFile('synchronized', '', folder) };
}

async function expectWarning(line, request, isDue) {
  expect((await reportOf(line, request)).clockUnsynchronised).toBe(isDue);
  expect((await csvOf(line, request))[0].clockUnsynchronised).toBe(String(isDue));
  for (const text of await printedTextsOf(line, request))
    expect(text.includes('not synchronised')).toBe(isDue);
}

it('warns in the reports that cover a time before the clock was set, and in no others', async () => {
  const server = timesyncd();
  const timeSync = server.watch();
  const line = await startLine({ job, timeSync });
  const vitals = new Vitals(line.whole, line.settings, line.clock);
  await line.command('resume');
  await line.scan('XX1 1-3 XX2 1');
  expect(vitals.read().clock.status).toBe('warning');
  server.set();
  await timeSync.synchronised;
  expect(vitals.read().clock.status).toBe('ok');
  await line.scan('2 3');
  line.clock.epoch += 24 * HOUR;
  await line.scan('XX3 1-3');

  for (const roll of [1, 2, 3]) await expectWarning(line, { roll }, roll < 3);
  await expectWarning(line, { shift: 0 }, true);
  await expectWarning(line, { shift: 24 * HOUR }, false);
  expect((await reportOf(line, { roll: 2 })).actions).toEqual([]);
});

it('warns of a roll that goes on after a power cut, also when retention has deleted the change', async () => {
  const server = timesyncd();
  server.set();
  const line = await startLine({ job, timeSync: server.watch() });
  await line.command('resume');
  await line.scan('XX1 1-3 XX2 1');
  await line.close();
  const again = await startLine({ job, dataDir: line.dataDir, timeSync: timesyncd().watch() });
  await again.command('resume');
  await again.scan('2 3');
  await expectWarning(again, { roll: 1 }, false);
  await expectWarning(again, { roll: 2 }, true);

  const db = new Database(journalPath(line.dataDir));
  db.exec('DELETE FROM commands');
  db.close();
  await expectWarning(again, { roll: 2 }, true);
});

function timedatectl(script) {
  const folder = scratch();
  chmodSync(scratchFile('timedatectl', `#!/bin/sh\ncd "${folder}"\n${script}\n`, folder), 0o755);
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
  onTestFinished(vi.unstubAllEnvs);
  return folder;
}

it('asks timedatectl from one shell where timesyncd does not run, until the clock is set', async () => {
  const folder = timedatectl('echo "$*" >> asked; cat answer');
  const timeSync = watchTimeSync({ folder: join(folder, 'absent'), everyMs: 5, withinMs: 20_000 });
  await timeSync.known;
  expect(timeSync.isSynchronised).toBe(false);
  writeFileSync(join(folder, 'answer'), 'yes\n');
  await timeSync.synchronised;
  const asked = readFileSync(join(folder, 'asked'), 'utf8');
  expect(asked).toMatch(/^(show --property=NTPSynchronized --value\n){2,}$/);
  await sleep(50);
  expect(readFileSync(join(folder, 'asked'), 'utf8')).toBe(asked);
});

it('does not wait for a timedatectl that is slow', async () => {
  const folder = timedatectl('for n in $(seq 400); do [ -e go ] || sleep 0.05; done; echo yes');
  const timeSync = watchTimeSync({ folder: join(folder, 'absent'), withinMs: 10 });
  await timeSync.known;
  expect(timeSync.isSynchronised).toBe(false);
  writeFileSync(join(folder, 'go'), '');
  await timeSync.synchronised;
  expect(timeSync.isSynchronised).toBe(true);
});
