import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { FallBack } from '../../src/service/fall-back.ts';
import { KeptSettings } from '../../src/setup/kept-settings.ts';
import { machineOf } from '../../src/setup/machine.ts';
import { foldersOf } from '../../src/setup/places.ts';
import { SettingsFile } from '../../src/setup/settings-file.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

const OLD = `# Ours.
line: line-1
scanner: { type: hid }
gpio: { driver: onoff, run: { pin: 17 }, red: { pin: 25 } }
`;
const NEW = `${OLD}brakeMs: 500\n`;

async function lineThatWorked() {
  const config = scratchFile('line.yaml', OLD, scratch());
  const [folders, machine] = [foldersOf(config), machineOf()];
  const fallBack = new FallBack(config, machine.writeFile);
  await fallBack.noteWorking(OLD, folders.dataDir, true);
  return {
    config,
    folders,
    fallBack,
    kept: new KeptSettings(folders),
    settings: new SettingsFile({ ...folders, noLine: null }, machine),
    text: () => readFileSync(config, 'utf8'),
  };
}

it.each([
  ['empty', ''],
  ['cut short', NEW.slice(0, -2)],
  ['zeroed', '\0'.repeat(80)],
  ['missing', null],
])('puts the last settings that worked in the place of a file that is %s', async (_, torn) => {
  const { config, settings, fallBack, kept, text } = await lineThatWorked();
  await settings.write(NEW);
  if (torn === null) rmSync(config);
  else writeFileSync(config, torn);
  await fallBack.recover();
  expect([text(), readFileSync(kept.failedPath, 'utf8')]).toEqual([OLD, NEW]);
  expect(kept.read('fell-back').reason).toMatch('torn');
});

it('leaves a file that was broken by hand, and still finds the users', async () => {
  const { config, folders, settings, fallBack, kept, text } = await lineThatWorked();
  await settings.write(NEW);
  writeFileSync(config, 'line: [');
  await fallBack.recover();
  expect([text(), kept.read('trial'), kept.read('fell-back')]).toEqual(['line: [', null, null]);
  expect(fallBack.folders().dataDir).toBe(folders.dataDir);
});

it('goes back after two starts that were cut short, and not after one', async () => {
  const { settings, fallBack, text } = await lineThatWorked();
  await settings.write(NEW);
  for (const expected of [NEW, OLD]) {
    await fallBack.countStart(NEW, 1);
    await fallBack.recover();
    expect(text()).toBe(expected);
  }
});

it.each(['pin: 17, activeLow: true }, red: { pin: 25', 'pin: 25 }, red: { pin: 24'])(
  'does not go back to settings whose stop could start a machine that is wired for %s',
  async (pins) => {
    const { config, settings, fallBack, text } = await lineThatWorked();
    const rewired = OLD.replace('pin: 17 }, red: { pin: 25', pins);
    await settings.write(rewired);
    expect(await fallBack.goBack('It failed.')).toBe(false);
    writeFileSync(config, '');
    await fallBack.recover();
    expect(text()).toBe(rewired);
  },
);

/**
 * A program that saves new settings, fails to start with them and goes back. It kills itself after a given number of
 * steps on the disk. It writes the settings file in three steps, to imitate a card on which a write is not atomic.
 */
const CHANGE = `
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { FallBack } from './src/service/fall-back.ts';
import { KeptSettings } from './src/setup/kept-settings.ts';
import { foldersOf } from './src/setup/places.ts';
let [config, old, text, left] = process.argv.slice(2);
const stepped = (work) => async (...args) => {
  await work(...args);
  if (--left === 0) process.kill(process.pid, 'SIGKILL');
};
Object.assign(fs, { rename: stepped(fs.rename), rm: stepped(fs.rm) });
syncBuiltinESMExports();
const writeFile = async (path, whole) => {
  for (const part of ['', whole.slice(0, 30), whole]) await stepped(fs.writeFile)(path, part);
};
await new KeptSettings(foldersOf(config)).putOnTrial(text, old, () => writeFile(config, text));
const fallBack = new FallBack(config, writeFile);
await fallBack.countStart(text, 1);
await fallBack.goBack('It failed.');
`;

it('has whole settings after SIGKILL at each step of a change and of its fall-back', async () => {
  const outfile = join(scratch(), 'change.mjs');
  mkdirSync(join(outfile, '../locales'));
  buildSync({
    stdin: { contents: CHANGE, resolveDir: '.' },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',

    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  });
  const outcomes = [];
  for (let step = 1, isKilled = true; isKilled; step++) {
    const { config, folders, fallBack, kept, text } = await lineThatWorked();
    const { signal, stderr } = spawnSync(process.execPath, [outfile, config, OLD, NEW, step]);
    expect(String(stderr)).toBe('');
    isKilled = signal === 'SIGKILL';
    await fallBack.recover();
    if (text() === NEW) {
      expect(kept.read('trial').text).toBe(NEW);
      outcomes.push('on trial');
    } else {
      expect([text(), kept.read('trial')]).toEqual([OLD, null]);
      const changes = join(folders.dataDir, 'changes');
      const isAnnounced =
        kept.read('fell-back') && existsSync(kept.failedPath) && readdirSync(changes).length > 0;
      outcomes.push(isAnnounced ? 'fell back' : 'unchanged');
    }
  }
  const times = (count, outcome) => Array(count).fill(outcome);
  expect(outcomes).toEqual([
    'unchanged',
    ...times(2, 'fell back'),
    ...times(6, 'on trial'),
    ...times(5, 'fell back'),
  ]);
}, 120_000);
