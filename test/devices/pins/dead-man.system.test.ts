import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { launch, MAIN } from '../../support/program.ts';
import { scratchFile } from '../../support/scratch.ts';
import { deadManProcessesOf } from '../../support/system/dead-man.mjs';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { RUN, setUpRig, slowSync } from '../../support/system/rig.ts';

const reasons = (rig) => rig.plant.events().flatMap(({ reason }) => reason ?? []);
const resumes = (rig) => expect.poll(() => rig.plant.command('resume')).toMatchObject({ ok: true });

it.each([false, true])(
  'drops the run output of a controller that is killed, with activeLow: %s',
  async (activeLow) => {
    // The limit is so long that the dead-man process can only be acting on the controller's death, and not on its
    // silence.
    const rig = await setUpRig({ gpio: { run: { pin: RUN, activeLow }, guardMs: 60_000 } });
    await rig.run('XX1 1');
    await rig.runOutputIs(Number(!activeLow));
    const [deadMan] = deadManProcessesOf(rig.program.child.pid);
    await rig.kill();
    await rig.runOutputIs(Number(activeLow));
    await expect.poll(() => deadManProcessesOf().includes(deadMan)).toBe(false);
  },
);

it('drops the run output of a frozen controller, which wakes up halted and judges the scans that waited', async () => {
  const rig = await setUpRig();
  await rig.run('XX1 1');
  await rig.plant.until({ good: 1 });
  rig.program.child.kill('SIGSTOP');
  await rig.runOutputIs(0);
  await rig.reader.send('2 3 5');
  await rig.plant.publish('{"id":"early","action":"resume"}');
  rig.program.child.kill('SIGCONT');
  await rig.plant.until({ phase: 'halted', good: 4, stop: { causes: ['stalled', 'gap'] } });
  await expect.poll(() => rig.plant.seen.response.at(-1)).toMatchObject({ id: 'early', ok: false });
  expect(rig.pins.level(RUN)).toBe(0);

  await rig.plant.resume();
  await rig.reader.send('6');
  await rig.plant.until({ phase: 'enumeratedRun', good: 5 });
  expect(rig.pins.level(RUN)).toBe(1);
  expect(reasons(rig).filter((reason) => reason === 'stalled')).toHaveLength(1);
  rig.program.child.kill('SIGSTOP');
  await rig.runOutputIs(0);
});

it('drops the run output of a loop that spins', async () => {
  const rig = await setUpRig();
  const spin = `const until = Date.now() + 1200; while (Date.now() < until);
    require('fs').copyFileSync('${rig.pins.path(RUN)}', '${rig.folder}/level');`;
  const saboteur = scratchFile('spin.cjs', `process.on('SIGUSR2', () => { ${spin} });`);
  await rig.run('XX1 1', { NODE_OPTIONS: `--require ${saboteur}` });
  rig.program.child.kill('SIGUSR2');
  await rig.plant.until({ stop: { reason: 'stalled', message: expect.stringContaining('no sign of life') } });
  expect(readFileSync(join(rig.folder, 'level'), 'utf8')[0]).toBe('0');
});

it('is out of reach of a signal to the whole process group', async () => {
  const rig = await setUpRig();
  const { child } = launch(process.execPath, [MAIN, 'run', '--config', rig.config], { detached: true });
  await rig.plant.online();
  await rig.plant.resume();
  process.kill(-child.pid, 'SIGSTOP');
  await rig.runOutputIs(0);
  expect(deadManProcessesOf(child.pid)).toHaveLength(1);
});

it('does not obey a resume that arrived while the stopped controller was frozen', async () => {
  const rig = await setUpRig({ gpio: { guardMs: 300 } });
  await rig.run('XX1 2');
  await rig.plant.until({ stop: { reason: 'gap' } });
  rig.program.child.kill('SIGSTOP');
  const answer = rig.plant.command('resume');
  await sleep(500);
  rig.program.child.kill('SIGCONT');
  expect(await answer).toMatchObject({ ok: false });
  expect(rig.pins.level(RUN)).toBe(0);
});

it.each(['SIGKILL', 'SIGTERM', 'SIGSTOP'])(
  'stops when the dead-man process gets %s, and starts another',
  async (signal) => {
    const rig = await setUpRig();
    await rig.run('XX1 1');
    const [first] = deadManProcessesOf(rig.program.child.pid);
    process.kill(first, signal);
    await rig.plant.until({ stop: { reason: 'stalled', message: expect.stringContaining('The guard') } });
    expect(rig.pins.level(RUN)).toBe(0);
    await resumes(rig);
    expect(deadManProcessesOf(rig.program.child.pid)).toEqual([expect.not.toBeOneOf([first])]);
    await rig.kill();
    await rig.runOutputIs(0);
  },
);

it('does not run without a dead-man process, and says what it lacks', async () => {
  const rig = await setUpRig();
  const shells = ['bash', 'busybox', 'setpriv'].map((name) => `/usr/bin/${name}`);
  const hide = `for shell in ${shells.join(' ')}; do [ ! -e $shell ] || mount --bind /dev/null $shell; done; exec "$@"`;
  rig.launch({}, ['unshare', '--mount', 'sh', '-c', hide, 'sh']);
  await rig.plant.until({ stop: { reason: 'stalled' } });
  expect(await rig.plant.command('resume')).toMatchObject({
    error: expect.stringContaining('It needs bash'),
  });
  expect(rig.pins.level(RUN)).toBe(0);
});

it('is not tripped by a million codes being loaded, a burst, reports and a slow disk', async () => {
  const rig = await setUpPageRig({ journal: { maxLagMs: 60_000 } });
  const code = (row) => `S${String(row).padStart(7, '0')}`;
  const rows = Array.from({ length: 1_000_000 }, (_, row) => code(row));
  execFileSync('mkdir', [join(rig.folder, 'jobs')]);
  scratchFile('jobs/serials.txt', rows.join('\n'), rig.folder);
  scratchFile('jobs/serials.yaml', 'list: { file: serials.txt }', rig.folder);
  await rig.start(slowSync({ SYNC_DELAY_MS: '700' }));
  expect(await rig.plant.send('{"id":1,"action":"select-job","job":"serials"}')).toMatchObject({ ok: true });
  await rig.plant.resume();
  await rig.reader.write(`XX0001\r${rows.slice(0, 50_000).join('\r')}\r`);
  await rig.plant.until({ good: 50_000 });
  for (const format of ['csv', 'pdf']) {
    const report = await fetch(`${rig.url}reports/roll/1.${format}`);
    expect((await report.arrayBuffer()).byteLength).toBeGreaterThan(1000);
  }
  expect(reasons(rig)).toEqual(['startup']);
  expect(rig.pins.level(RUN)).toBe(1);
});
