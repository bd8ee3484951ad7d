import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { AddressTrial } from '../../src/service/address-trial.ts';
import { FallBack } from '../../src/service/fall-back.ts';
import { loadSettings } from '../../src/settings/load.ts';
import { KeptSettings } from '../../src/setup/kept-settings.ts';
import { machineOf } from '../../src/setup/machine.ts';
import { foldersOf } from '../../src/setup/places.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

const textWith = (system) =>
  `# Ours.\r\nline: a\r\nscanner: { type: hid }\r\ngpio: { driver: onoff, run: { pin: 17 } }\r\nsystem: { ${system} }\r\n`;
const OLD = textWith('address: 192.0.2.10/24');

/** Sets up a line that has worked with `OLD`, and has then started with other `system` settings. */
async function started(system, isFromThePage = true) {
  const config = scratchFile('line.yaml', OLD, scratch());
  const [folders, fallBack] = [foldersOf(config), new FallBack(config, machineOf().writeFile)];
  await fallBack.noteWorking(OLD, folders.dataDir, true);
  const [kept, write] = [new KeptSettings(folders), async () => writeFileSync(config, textWith(system))];
  await (isFromThePage ? kept.putOnTrial(textWith(system), OLD, write) : write());
  const [trial, text] = [new AddressTrial(folders, 100), () => readFileSync(config, 'utf8')];
  async function start() {
    await trial.begin(loadSettings(config), text());
    await fallBack.noteWorking(text(), folders.dataDir, true);
  }
  await start();
  const line = {
    reachedAt: new Set(['127.0.0.1']),
    isStopped: () => true,
    scans: () => 0,
    hasEnded: () => false,
  };
  onTestFinished(() => void Object.assign(line, { hasEnded: () => true }));
  return { trial, line, text, start, kept };
}

it.each(['address: 192.0.2.1/24', 'address: 192.0.2.10/24, gateway: 192.0.2.9'])(
  'takes back %s once, though the power was cut in its trial',
  async (system) => {
    const { trial, line, text, start, kept } = await started(system);
    await start();
    expect(await trial.isLost(line)).toBe(true);
    expect([text(), kept.read('worked').text]).toEqual([OLD, OLD]);
    expect(kept.read('fell-back').reason).toMatch('Nobody opened the page');
    await start();
    expect(await trial.isLost(line)).toBe(false);
  },
);

it('waits while the line runs, and while stickers are scanned at a stop', async () => {
  const { trial, line, text } = await started('');
  let [scans, isLost] = [0, false];
  line.isStopped = () => false;
  const lost = trial.isLost(line).then((outcome) => (isLost = outcome));
  await sleep(600);
  Object.assign(line, { isStopped: () => true, scans: () => ++scans });
  await sleep(600);
  expect([isLost, text()]).toEqual([false, textWith('')]);
  line.scans = () => scans;
  expect([await lost, text()]).toEqual([true, expect.stringContaining('192.0.2.10/24')]);
});

it.each(['address: 192.0.2.11/24', ''])(
  'keeps "%s" for good once the page is reached at it',
  async (system) => {
    const { trial, line, text, start, kept } = await started(system);
    line.reachedAt.add('192.0.2.11');
    expect(await trial.isLost(line)).toBe(false);
    await start();
    expect([text(), kept.read('address')]).toEqual([textWith(system), null]);
  },
);

it('leaves an address that was written by hand', async () => {
  const { trial, line } = await started('address: 192.0.2.11/24', false);
  expect(await trial.isLost(line)).toBe(false);
});
