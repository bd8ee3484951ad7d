import { expect, it } from 'vitest';
import { DemoWeb } from '../../src/cli/simulator/demo-web.ts';
import { plants } from '../../src/cli/simulator/sticker-web.ts';
import { answersTo } from '../../src/ui/guide/answers.ts';
import { nextStepOf } from '../../src/ui/guide/next-step.ts';
import { tasksOf } from '../../src/ui/guide/tasks.ts';
import { possibleActionsOf } from '../../src/ui/line-server/possible-actions.ts';
import { startLine } from '../support/line.ts';
import { launch, MAIN } from '../support/program.ts';
import { watchLine } from '../support/system/plant.ts';

it('runs without a terminal, stops for a QC block, and says so on the broker and the page that it names', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo']);
  await expect.poll(() => demo.output).toContain('mosquitto_sub');
  const plant = await watchLine(demo.output.match(/mqtt:\/\/127\.0\.0\.1:\d+/)[0], 'demo');
  await plant.until({ phase: 'halted', stop: { reason: 'quality-control' } });
  await expect
    .poll(() => demo.output)
    .toMatch(/QC0001\nSTOP \(quality-control\).*\nWhat to do: .*\nphase: halted\n {2}QC0002/);
  const report = await fetch(`${demo.output.match(/http:\/\/127\.0\.0\.1:\d+/)[0]}/reports/roll/latest.json`);
  expect(await report.json()).toMatchObject({ blocks: [{ block: 1 }] });
  expect(await plant.command('stop')).toMatchObject({ ok: true });
  expect(await demo.kill('SIGINT')).toBe(0);
  expect(demo.output).not.toContain('\x1b');
});

async function startFloor(job = {}) {
  const line = await startLine({
    brakeMs: 100,
    job: { count: 40, recheck: 'required', noRead: ['NR'], grade: { scale: 'A-F', min: 'C' }, ...job },
  });
  const demoWeb = new DemoWeb(line.controller, line.scanner, line.clock);
  /**
   * Runs that many stickers or until the line stops, in which case five more pass while it brakes. Returns the causes
   * of the stop.
   */
  async function run(stickers, isScripted = false) {
    await line.command('resume');
    for (let left = stickers; left > 0 && line.isRunning(); left--) demoWeb.advance(isScripted);
    for (let braking = line.isRunning() ? 0 : 5; braking > 0; braking--) demoWeb.advance(false);
    await line.pass(400);
    return line.state().stop?.causes ?? [];
  }
  return { line, demoWeb, run };
}

it('puts the stickers of a cut back on the simulated web when it is undone', async () => {
  const { line, run } = await startFloor();
  await run(10);
  await line.command('stop');
  await line.pass(400);
  for (const action of [{ action: 'remove', from: 'NN0010', to: 'NN0015' }, { action: 'undo' }])
    expect(await line.act(action)).toEqual({ ok: true });
  expect(await run(32)).toEqual([]);
  expect(line.state().verdict).toMatchObject({ status: 'pass', good: 40 });
});

it('plants a QC block and four defects by itself', async () => {
  const { run } = await startFloor();
  const reasons = [];
  while (reasons.length < 5) reasons.push(...(await run(100, true)));
  expect(reasons).toEqual(['quality-control', 'gap', 'duplicate', 'bad-code', 'short-roll']);
});

it.each(
  Object.keys(plants).flatMap((name) => [
    [name, 5, 1],
    [name, 38, 1],
    [name, 5, 3],
  ]),
)(
  'plants %s after %i rows of %i, and runs on clean once the steps are followed',
  async (name, stickers, count) => {
    const { line, demoWeb, run } = await startFloor({ step: count, lanes: { count, separator: ';' } });
    await run(stickers);
    expect(demoWeb.control(name)).toBe(true);
    expect(await run(100)).toContain(name);
    for (let turn = 0; turn < 10 * count; turn++) {
      const step = nextStepOf(line.state(), tasksOf(line.controller.checkpoint.context));
      const isOpen = line.state().defects.some(({ defect }) => defect === step.cause.defect);
      if (step.is === 'windBack') expect(demoWeb.control('rewind')).toBe(true);
      else if (step.is === 'repair') {
        expect(demoWeb.control('repair')).toBe(true);
        expect(await line.act({ action: step.task.action, defect: step.task.defect })).toEqual({ ok: true });
      } else if (step.is === 'remedy' && isOpen) {
        const offers = possibleActionsOf(line.controller.checkpoint, true, true).filter(
          ({ defect }) => defect === step.cause.defect,
        );
        expect(
          await line.act({ ...(name === 'short-roll' ? offers.at(-1) : offers[0]), reason: 'trial' }),
        ).toEqual({ ok: true });
      } else break;
      await line.pass(3000);
    }
    await line.pass(5000);
    expect(await run(100)).toEqual([]);
    expect(line.isRunning()).toBe(true);
    expect(line.state().defects).toEqual([]);
  },
);

it('stops again for a repair that was claimed but not made', async () => {
  const { line, demoWeb, run } = await startFloor();
  demoWeb.control('gap');
  await run(100);
  demoWeb.control('rewind');
  await line.pass(3000);
  await line.act({ action: 'replace' });
  expect(await run(100)).toEqual(['gap']);
});

it('shows an order on lanes with --lanes', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo', '--order', '--lanes']);
  await expect.poll(() => demo.output).toContain('  NN100005  NN100006  NN100007  NN100008\n');
  const plant = await watchLine(demo.output.match(/mqtt:\/\/127\.0\.0\.1:\d+/)[0], 'demo');
  await plant.until({ order: { total: 1000 }, lanes: [1, 2, 3, 4].map((lane) => ({ roll: { lane } })) });
  expect(await demo.kill('SIGINT')).toBe(0);
});

it('starts an order with --order, and runs it on rolls with no markers', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo', '--order']);
  await expect.poll(() => demo.output).toContain('mosquitto_sub');
  const plant = await watchLine(demo.output.match(/mqtt:\/\/127\.0\.0\.1:\d+/)[0], 'demo');
  await plant.until({ order: { first: 'NN100001', total: 250 }, roll: { marker: null, count: 100 } });
  expect(plant.state()).toMatchObject({ roll: { order: 'D-100001' }, defects: [] });
  expect(await demo.kill('SIGINT')).toBe(0);
});

it('prints each order to its end, through a repair, and then the next', async () => {
  const { line, demoWeb, run } = await startFloor({ markers: 'none' });
  await line.act({ action: 'start-order', order: 'A', first: 101, total: 50, count: 20 });
  await run(25);
  expect([demoWeb.control('no-roll'), demoWeb.control('gap')]).toEqual([false, true]);
  expect(await run(100)).toEqual(['gap']);
  demoWeb.control('rewind');
  await line.pass(3000);
  expect(demoWeb.control('repair')).toBe(true);
  await line.act({ action: 'replace' });
  expect(await run(100)).toEqual(['order-complete']);
  expect(line.state().defects).toEqual([]);
  expect(demoWeb.control('gap')).toBe(false);
  await line.act({ action: 'start-order', order: 'B', first: line.state().order.next, total: 5 });
  expect(await run(100)).toEqual(['order-complete']);
  expect(line.state().verdict).toMatchObject({ order: 'B', status: 'pass', good: 5 });
});

it.each([
  ['reel-twice', 'take-off', 1],
  ['reel-twice', 'scrap-roll', 1],
  ['reel-early', 'take-off', 1],
  ['reel-early', 'resume', 1],
  ['reel-twice', 'take-off', 3],
  ['reel-twice', 'scrap-roll', 3],
  ['reel-early', 'take-off', 3],
])('mounts %s, and completes the order after %s on %i lanes', async (name, answer, count) => {
  const lanes = count > 1 && { step: count, lanes: { count, separator: ';' } };
  const { line, demoWeb, run } = await startFloor({ markers: 'none', ...lanes });
  const nextStep = () => nextStepOf(line.state(), tasksOf(line.controller.checkpoint.context));
  await line.act({ action: 'start-order', order: 'A', first: 101, total: 120 * count });
  await run(5);
  expect(demoWeb.control(name)).toBe(true);
  await run(100);
  expect(nextStep().is).toBe(name === 'reel-twice' ? 'duplicateReel' : 'earlyReel');
  for (let turn = 0; turn < count && answer !== 'resume' && nextStep().is !== 'resume'; turn++) {
    const { subject, ...request } = answersTo(nextStep()).find(({ action }) => action === answer);
    expect(await line.act(request)).toEqual({ ok: true });
  }
  expect(await run(200)).toEqual(['order-complete']);
  expect(line.state()).toMatchObject({ defects: [], order: { done: 120 * count, isComplete: true } });
  expect(line.state().onHold).toBeUndefined();
  expect(demoWeb.control(name)).toBe(false);
});
