import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { keepReserve } from '../../src/setup/storage/reserve.ts';
import { card, DEVICES, lead, write } from '../support/card.ts';
import { scratch } from '../support/scratch.ts';
import { openPage } from '../support/system/browser.ts';
import { setUpPageRig } from '../support/system/page-rig.ts';

function mountDisk(folder, size) {
  execFileSync('mount', ['-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', folder]);
  onTestFinished(() => execFileSync('umount', ['--lazy', folder]));
  return folder;
}

it('says that the card is full, shows what takes it up, and lets a supervisor free it', async () => {
  const rig = await setUpPageRig();
  const [dataDir, before] = [join(rig.folder, 'data'), scratch()];
  execFileSync('cp', ['-a', `${dataDir}/.`, before]);
  execFileSync('cp', ['-a', `${before}/.`, mountDisk(dataDir, '8m')]);
  await rig.serve('XX1 1');
  const aside = join(dataDir, 'set-aside-2026-03-02T080000.000Z');
  mkdirSync(aside);
  expect(() => writeFileSync(join(aside, 'journal.db'), Buffer.alloc(9e6))).toThrow('ENOSPC');
  await rig.reader.send('2-40');
  await rig.runOutputIs(0);

  const screen = await openPage(rig.url);
  await screen.signIn('lead', '90210');
  for (const name of ['Set-up', 'Users and PINs', /^lab/, 'operator', 'Save']) await screen.press(name);
  await screen.shows('The card is full. Free some room under Set-up, Room on the card');
  for (const name of ['Back', 'Room on the card']) await screen.press(name);
  await screen.shows(
    /0 MB of 8.4 MB are free What a restore replaced on .* \d\.?\d? MB Delete The record of all rolls/,
  );
  await screen.inspect('storage');
  await screen.press('Delete');
  await screen.shows('exist only there');
  await screen.inspect('storage-confirm');
  expect(existsSync(aside)).toBe(true);
  await screen.press('Delete');
  await expect.poll(() => existsSync(aside)).toBe(false);
  await screen.shows('are free The record of all rolls');

  // The form that could not be saved is still there.
  for (const name of ['Back', /^Users and PINs Not saved yet/, 'Save']) await screen.press(name);
  await screen.shows('lab operator');
  await expect
    .poll(() =>
      rig.query("SELECT action, user, ok FROM commands WHERE action LIKE 'setup-%'").map(Object.values),
    )
    .toEqual([
      ['setup-free-space', 'lead', 1],
      ['setup-user-role', 'lead', 1],
    ]);
  await expect.poll(async () => (await rig.plant.command('resume')).ok, { interval: 300 }).toBe(true);
  await rig.plant.until({ good: 40 });
});

it('puts room aside only on a card that is filling up', async () => {
  const disks = ['90m', '300m', '600m'].map((size) => mountDisk(scratch(), size));
  for (const disk of disks) await keepReserve(disk);
  expect(disks.map((disk) => readdirSync(disk))).toEqual([[], ['reserve'], []]);
  expect(statSync(join(disks[1], 'reserve')).size).toBe(16 * 1024 ** 2);
});

it('deletes only what it has listed, and no list that a job names', async () => {
  const [used, retired, unused] = ['a', 'b', 'c'].map((letter) => `codes-${letter.repeat(12)}.csv`);
  const line = await card(
    { 'line.yaml': `line: a\ndataDir: data\n${DEVICES}`, 'data/journal.db': 'rolls' },
    [lead],
    null,
  );
  write(join(line.folder, 'jobs'), {
    'broken.yaml': `list: { file: ${used}`,
    'old.yaml_retired': `list: { file: ${retired} }`,
    ...Object.fromEntries([used, retired, unused, 'by-hand.csv'].map((name) => [name, 'A1\n'])),
  });
  expect((await line.ask('storage.read')).disposable).toMatchObject([
    { kind: 'unusedList', name: unused, bytes: 3 },
  ]);
  for (const [kind, name] of [
    ['unusedList', used],
    ['setAside', 'journal.db'],
    ['setAside', 'set-aside-/..'],
  ])
    await expect(line.ask('storage.free', { kind, name })).rejects.toThrow('no longer there');
  await line.ask('storage.free', { kind: 'unusedList', name: unused });
  expect(readdirSync(join(line.folder, 'jobs')).filter((name) => name.endsWith('.csv'))).toEqual([
    'by-hand.csv',
    used,
    retired,
  ]);
});
