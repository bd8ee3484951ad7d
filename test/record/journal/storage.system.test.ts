import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { rollcall } from '../../support/program.ts';
import { query } from '../../support/query.ts';
import { scratch } from '../../support/scratch.ts';
import { RUN, setUpRig, slowSync } from '../../support/system/rig.ts';

function smallDisk() {
  const folder = scratch();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'tmpfs', folder]);
  onTestFinished(() => execFileSync('umount', ['--lazy', folder]));
  return folder;
}

const storageStop = (text) => ({
  phase: 'halted',
  stop: { reason: 'storage', message: expect.stringContaining(text) },
});
const hasCleared = (rig) =>
  expect
    .poll(rig.plant.events)
    .toContainEqual(expect.objectContaining({ type: 'cleared', reason: 'storage' }));

async function hangingDisk(maxLagMs) {
  const rig = await setUpRig({ journal: { maxLagMs } });
  const gate = join(rig.folder, 'gate');
  await rig.run('XX1 1', slowSync({ SYNC_GATE: gate }));
  await rig.plant.until({ good: 1 });
  writeFileSync(gate, '');
  return { rig, releaseDisk: () => rmSync(gate) };
}

it('stops the line while a sync hangs, and publishes the fault only once it is on disk', async () => {
  const { rig, releaseDisk } = await hangingDisk(60_000);
  await rig.reader.send('2 4');
  await rig.runOutputIs(0);
  // The answer to this needs no disk. Once it has come, everything that was published before it has arrived too.
  await rig.plant.send('nonsense');
  expect(rig.plant.state()).toMatchObject({ phase: 'enumeratedRun', good: 1 });
  expect(rig.plant.events().map(({ type }) => type)).not.toContain('fault');
  releaseDisk();
  await rig.plant.until({ good: 3, stop: { causes: ['gap'] } });
});

it('stops the line when the journal falls behind, says only that, and loses nothing', async () => {
  const { rig, releaseDisk } = await hangingDisk(1500);
  await rig.reader.send('2 3');
  await rig.plant.until({ ...storageStop('1500 ms behind'), good: 1 });
  expect(rig.pins.level(RUN)).toBe(0);
  expect(await rig.plant.command('resume')).toMatchObject({
    ok: false,
    error: expect.stringContaining('storage'),
  });
  releaseDisk();
  await hasCleared(rig);
  await rig.plant.resume();
  await rig.plant.until({ phase: 'enumeratedRun', good: 3 });
});

it('stops the line on a full disk, and writes what it kept once there is room', async () => {
  const disk = smallDisk();
  const rig = await setUpRig({ dataDir: disk });
  await rig.run('XX1');
  await rig.plant.until({ phase: 'enumeratedRun' });
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(3e6))).toThrow('ENOSPC');
  await rig.reader.send('1-500');
  await rig.plant.until(storageStop('full disk'));
  expect(rig.pins.level(RUN)).toBe(0);
  rmSync(join(disk, 'filler'));
  await hasCleared(rig);
  expect(rig.query('SELECT count(*) AS scans FROM scans')).toEqual([{ scans: 501 }]);
});

it('stays up on a read-only disk, and goes on from its checkpoint when the disk is writable again', async () => {
  const disk = smallDisk();
  const rig = await setUpRig({ dataDir: disk });
  await rig.run('XX1 1 2');
  await rig.plant.until({ good: 2 });
  await rig.kill();
  execFileSync('mount', ['-o', 'remount,ro', disk]);
  await rig.start();
  await rig.plant.until(storageStop('read-only'));
  expect(await rig.plant.command('resume')).toMatchObject({ ok: false });
  execFileSync('mount', ['-o', 'remount,rw', disk]);
  await expect.poll(() => rig.plant.command('resume')).toMatchObject({ ok: true });
  await rig.plant.until({ phase: 'enumeratedRun', expected: 'NN0003' });
});

it('stops the line when its journal is deleted under it', async () => {
  const rig = await setUpRig();
  await rig.run('XX1');
  rmSync(rig.journal);
  await rig.reader.send('1');
  await rig.plant.until(storageStop('removed or replaced'));
});

it('keeps a corrupt journal, and goes on from a backup without reusing an event or roll number', async () => {
  const rig = await setUpRig({ job: { count: 5 } });
  const backup = join(rig.folder, 'backup.db');
  await rig.run('XX1 1 2');
  await rig.plant.until({ good: 2 });
  expect(rollcall(['backup', '--config', rig.config, backup]).status).toBe(0);
  await rig.reader.send('3-5 XX2');
  await rig.plant.until({ roll: { id: 2 } });
  await rig.kill('SIGTERM');
  const lastSeq = rig.plant.events().at(-1).seq;
  writeFileSync(rig.journal, 'no longer a database');

  await rig.start();
  await rig.plant.until(storageStop('position on the roll is unknown'));
  expect(await rig.plant.command('resume')).toMatchObject({ ok: false });
  const reset = () => rollcall(['reset-journal', '--config', rig.config, '--from', backup]);
  expect(reset()).toMatchObject({ status: 2, stderr: expect.stringContaining('controller is running') });
  await rig.kill('SIGTERM');
  expect(reset().status).toBe(0);
  const aside = readdirSync(dirname(rig.journal)).find((name) => name.startsWith('set-aside'));
  expect(readFileSync(join(dirname(rig.journal), aside, 'journal.db'), 'utf8')).toBe('no longer a database');

  await rig.run('3-5 XX3');
  await rig.plant.until({ phase: 'enumeratedRun', roll: { marker: 'XX0003' } });
  expect(rig.plant.state().roll.id).toBeGreaterThan(2);
  await expect
    .poll(() => rig.plant.events().find(({ type }) => type === 'journal-replaced')?.seq)
    .toBeGreaterThan(lastSeq);
});

it('takes a burst with no false stop, and backs up consistently in the middle of it', async () => {
  const rig = await setUpRig();
  const backup = join(rig.folder, 'backup.db');
  await rig.run('XX1 1-9999 '.repeat(10));
  expect(rollcall(['backup', '--config', rig.config, backup]).status).toBe(0);
  const [copy] = query(
    backup,
    "SELECT position ->> 'scans' AS counted, (SELECT count(*) FROM scans) AS stored FROM head",
  );
  expect(copy.stored).toBe(copy.counted);
  await rig.plant.until({ phase: 'awaitingNewRoll', scans: 100_000 });
  expect(rig.query("SELECT count(*) AS rolls FROM rolls WHERE status = 'pass'")).toEqual([{ rolls: 10 }]);
});

it('refuses a second controller on the same folder, which leaves the pins alone', async () => {
  const rig = await setUpRig();
  await rig.run('XX1');
  expect(rollcall(['run', '--config', rig.config])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is running on'),
  });
  expect(rig.pins.level(RUN)).toBe(1);
});
