import { expect, it } from 'vitest';
import { jobSchema } from '../../src/config/job-schema.ts';
import { demoWeb } from '../../src/simulator/demo-web.ts';
import { watchLine } from '../support/plant.ts';
import { launch, MAIN } from '../support/program.ts';
import { check } from '../support/stickers.ts';

it('runs without a terminal, stops for a QC block, and says so on the broker that it names', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo']);
  await expect.poll(() => demo.output).toContain('mosquitto_sub');
  const plant = await watchLine(demo.output.match(/mqtt:\/\/127\.0\.0\.1:\d+/)[0], 'demo');
  await plant.until({ phase: 'halted', stop: { reason: 'quality-control' } });
  await expect
    .poll(() => demo.output)
    .toMatch(/QC0001\nSTOP \(quality-control\).*\nWhat to do: .*\nphase: halted\n {2}QC0002/);
  expect(await plant.command('stop')).toMatchObject({ ok: true });
  expect(await demo.kill('SIGINT')).toBe(0);
  expect(demo.output).not.toContain('\x1b');
});

it('plants each of its defects in the first three rolls', () => {
  const web = demoWeb(jobSchema.parse({ count: 50 }));
  const { stops } = check(
    Array.from({ length: 160 }, () => web.next().value),
    { count: 50 },
  );
  expect(stops.map(({ reason }) => reason)).toEqual([
    'quality-control',
    'gap',
    'duplicate',
    'bad-code',
    'short-roll',
  ]);
});
