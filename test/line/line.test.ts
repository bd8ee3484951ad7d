import { expect, it, vi } from 'vitest';
import { verbatim } from '../../machines/message.ts';
import { StorageError } from '../../src/base/errors.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { startLine } from '../support/line.ts';
import { query } from '../support/query.ts';
import { codes } from '../support/stickers.ts';

async function running(settings) {
  const line = await startLine(settings);
  await line.command('resume');
  return line;
}

it('drops the run output within the call that delivers the scan', async () => {
  const line = await running();
  line.read('XX0001');
  expect(line.isRunning()).toBe(true);
  line.read('NN0002');
  expect(line.isRunning()).toBe(false);
});

it.each([
  ['a defect', (line) => line.read('?')],
  ['a stop', (line) => line.submit('stop')],
])('refuses a resume that %s has overtaken', async (_, overtake) => {
  const line = await startLine();
  await line.command('stop');
  const resume = line.submit('resume');
  overtake(line);
  await line.pass(50);
  expect(await resume).toEqual({ ok: false, error: expect.stringContaining('A new cause came') });
  expect(line.isRunning()).toBe(false);
});

it('does not let a button that was already down acknowledge a defect', async () => {
  const line = await startLine({ gpio: { resume: { pin: 22 } } });
  const hold = (level) => {
    line.pins.drive(22, level);
    return line.pass(100);
  };
  await hold(true);
  line.read('?');
  await hold(false);
  expect(line.isRunning()).toBe(false);
  await hold(true);
  await hold(false);
  expect(line.isRunning()).toBe(true);
});

it('stops once for a sticker that the label sensor saw pass unread', async () => {
  const line = await running({ gpio: { labelSensor: { pin: 23 } } });
  for (const text of ['XX0001', 'NN0001', null, 'NN0003']) {
    line.pins.drive(23, true);
    await line.pass(20);
    if (text) line.read(text);
    line.pins.drive(23, false);
    await line.pass(20);
  }
  await line.pass(300);
  expect(line.state()).toMatchObject({
    good: 2,
    stop: { details: [{ reason: 'no-read', expected: 'NN0002' }] },
  });
});

it('stops a machine that runs with a blinded scanner, again after each resume', async () => {
  const line = await running({ gpio: { machineRunning: { pin: 24, silenceMs: 1000 } } });
  line.pins.drive(24, true);
  for (const scans of codes('XX1 1-9')) await line.scan(scans);
  for (let time = 0; time < 2; time++) {
    expect(line.isRunning()).toBe(true);
    await line.pass(1100);
    expect(line.state().stop.causes).toEqual(['scanner-silent']);
    await line.command('resume');
  }
});

it('changes no verdict and no order when the clock jumps', async () => {
  const line = await running();
  for (const [index, text] of codes('XX1 1 2 4 5').entries()) {
    line.clock.epoch = index % 2 ? 0 : 4e12;
    await line.scan(text);
  }
  const verdicts = query(journalPath(line.dataDir), 'SELECT verdict FROM scans ORDER BY seq');
  expect(verdicts.map(({ verdict }) => verdict)).toEqual(['ok', 'ok', 'ok', 'gap', 'ok']);
  expect(line.state().stop.causes).toEqual(['gap']);
});

it('bounds what it keeps in memory for a dead disk, and shows the rest as a gap, never as good', async () => {
  const line = await running();
  const write = vi.spyOn(line.disk, 'write').mockRejectedValue(new StorageError(verbatim('Full.'), false));
  await line.scan('XX1 1');
  const junk = 'j'.repeat(4000);
  for (let scan = 0; scan < 9000; scan++) line.read(junk);
  await line.scan('2-9000');
  write.mockRestore();
  await line.pass(2000);
  expect(line.state().scans).toBeLessThan(9000);
  expect(line.state().good).toBe(1);
  await line.command('resume');
  await line.scan('9001');
  expect(line.state().stop.details).toMatchObject([{ reason: 'gap', range: ['NN0002', 'NN9000'] }]);
});

it('publishes the state at once on a change of phase, else five times a second, and after the last scan', async () => {
  const line = await running({ journal: { batchMs: 10 } });
  const sent = line.connectBroker();
  for (const text of codes('XX1 1-100')) await line.scan(text);
  await line.pass(300);
  const states = sent.filter(({ topic, message }) => topic === 'state' && message.phase === 'enumeratedRun');
  expect(states.length).toBeGreaterThan(8);
  expect(states.slice(1).every(({ at }, index) => at - states[index].at >= 200)).toBe(true);
  expect(states.at(-1).message.good).toBe(100);

  await line.scan('101');
  line.read('?');
  await line.pass(20);
  expect(sent.findLast(({ topic }) => topic === 'state').message.phase).toBe('halted');
});

it('writes a second of good stickers in four commits, and nothing while the web stands', async () => {
  const line = await running();
  await line.scan('XX1');
  const write = vi.spyOn(line.disk, 'write');
  for (const text of codes('1-50')) {
    line.read(text);
    await line.pass(20);
  }
  await line.pass(10_000);
  expect(write).toHaveBeenCalledTimes(4);
});
