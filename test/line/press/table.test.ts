import { EventEmitter } from 'node:events';
import { expect, it } from 'vitest';
import { verbatim } from '../../../machines/message.ts';
import { describeState } from '../../../src/ui/ctl/describe.ts';
import { tasksOf } from '../../../src/ui/guide/tasks.ts';
import { BRAKE_MS, Press, webOf } from './press.ts';

/**
 * Runs a web until its fourth sticker has been read, which shows a defect or a QC block, and the table is still ahead.
 */
async function onItsWay(web = 'XX1 1 2 4-90', more = {}, deadMan = undefined) {
  const press = new Press(webOf(web), { table: { distance: 20, brakes: 5 }, ...more });
  await press.start(deadMan);
  await press.act('resume');
  await press.run(4);
  expect([press.mayRun, press.isSlow]).toEqual([true, true]);
  return press;
}

const statusOf = (press) =>
  describeState({ ...press.state, tasks: tasksOf(press.line.controller.checkpoint.context) });

it.each([
  ['XX1 1 2 4-90', 2, 'Wind forward 3 stickers'],
  ['XX1 1 2 4-90', 9, 'Wind back 4 stickers'],
  ['XX1 1 2 QC1-10 3-90', 4, 'Wind forward 1 sticker'],
])('stops %s at the table, and after %i stickers of braking says "%s"', async (web, braking, words) => {
  const press = await onItsWay(web);
  expect(await press.run()).toBe(15);
  expect(press.isSlow).toBe(false);
  await press.brake(braking);
  expect(press.state).toMatchObject({ stop: { toTable: 5 - braking }, table: { braked: [braking] } });
  expect(statusOf(press)).toContain(words);
  expect(statusOf(press)).toContain(`Braking seen: ${braking}.`);
});

it('stops at once where the table is within the braking distance', async () => {
  const press = await new Press(webOf('XX1 1 3-90'), { table: { distance: 4, brakes: 6 } }).start();
  await press.act('resume');
  expect(await press.run()).toBe(3);
});

it('gives up bringing a defect to the table when the scans cease, and only then waits for the standstill', async () => {
  const press = await onItsWay();
  press.clock.advance(BRAKE_MS - 200);
  expect(press.mayRun).toBe(true);
  press.clock.advance(200);
  expect([press.mayRun, press.isSlow, press.state.web]).toEqual([false, false, 'braking']);
  press.clock.advance(BRAKE_MS);
  expect(press.state).toMatchObject({ web: 'standing', stop: { toTable: 20 }, table: { braked: [] } });
});

it('does not report a standstill while the way to the table takes longer than brakeMs', async () => {
  const press = await onItsWay(undefined, { table: { distance: 60, brakes: 0 } });
  expect(await press.run()).toBe(60);
  expect(press.state.web).toBe('braking');
});

it.each([
  ['a stop command', (press) => press.act('stop')],
  ['a lost scanner', (press) => press.line.controller.scannerLost(verbatim('It is gone.'))],
  ['a shutdown', (press) => press.line.controller.beginClosing()],
  ['a stall', (_, deadMan) => deadMan.emit('stalled', 600)],
  ['the end of the roll', (press) => press.run(4)],
])('drops the run output at once for %s, and for good', async (_, upset) => {
  const deadMan = Object.assign(new EventEmitter(), { check() {}, watch() {}, problem: null });
  const press = await onItsWay('XX1 1 2 4-8', { job: { count: 8, stopAtEnd: true } }, deadMan);
  await upset(press, deadMan);
  expect([press.mayRun, press.isSlow]).toEqual([false, false]);
  await press.move(1);
  expect(press.mayRun).toBe(false);
});

it('takes no resume and no repair on the way', async () => {
  const press = await onItsWay();
  for (const action of ['resume', 'accept', 'remove'])
    expect((await press.act(action)).error).toContain('still running');
  expect(await press.run()).toBe(15);
});

it('is stopped after a restart on the way to the table, with the defect and its distance', async () => {
  const press = await onItsWay();
  await press.run(6);
  await press.start();
  await press.move(1);
  expect([press.mayRun, press.isSlow]).toEqual([false, false]);
  expect(press.state).toMatchObject({ stop: { reason: 'gap', toTable: 13 }, defects: [{ reason: 'gap' }] });
});

it.each([
  ['XX1 1 2 4-15 17-90', 'NN0017', 'gap'],
  ['XX1 1 2 4-15 QC1-10 16-90', 'QC0001', 'quality-control'],
])('brings the second defect or QC block of %s to the table in its turn', async (web, text, reason) => {
  const press = await onItsWay(web);
  await press.run();
  await press.brake(5);
  await press.act('resume');
  expect(press.isSlow).toBe(true);
  await press.run();
  await press.brake(5);
  expect(press.offTable(press.web.find((sticker) => sticker.text === text))).toBe(0);
  expect(press.state.stop).toMatchObject({ reason, toTable: 0 });
  await press.act('resume');
  await press.run(40);
  expect([press.mayRun, press.isSlow]).toEqual([true, false]);
});

it('wants a repair at the table wound back past the scanner, where proof is required', async () => {
  const press = await onItsWay(undefined, { job: { recheck: 'required' } });
  await press.run();
  await press.brake(5);
  expect(press.step.is).toBe('repair');
  await press.act('replace');
  expect(press.step).toMatchObject({ is: 'windBack', stickers: 22 });
  expect((await press.act('resume')).error).toContain('Wind back 22');
});
