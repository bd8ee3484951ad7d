import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { launch } from '../../support/program.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

/** The guard under a date that the test sets, once it has begun to count. */
async function startGuard(seconds) {
  const folder = scratch();
  const [pin, offset] = [scratchFile('value', '1', folder), scratchFile('offset', '0', folder)];
  const library = join(folder, 'set-date.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, 'test/support/system/set-date.c']);
  const guard = launch('bash', ['--norc', 'dist/dead-man.sh', pin, '0', `${seconds}`, `${100 * seconds}`], {
    env: { PATH: process.env.PATH, LD_PRELOAD: library, DATE_OFFSET: offset },
  });
  async function ask() {
    const before = guard.output.length;
    await expect
      .poll(() => guard.child.stdin.write('?\n') && guard.output.slice(before), { interval: 200 })
      .toContain('here');
    // So that the date changes while it waits for the next sign.
    await sleep(100);
  }
  await expect.poll(() => guard.output).toContain('here');
  await ask();
  return { ask, level: () => readFileSync(pin, 'utf8'), setDate: (days) => writeFileSync(offset, `${days}`) };
}

it('keeps the run output when a time server sets the date, either way', async () => {
  const guard = await startGuard(60);
  for (const days of [300, -300]) {
    guard.setDate(days);
    await guard.ask();
    expect(guard.level()).toBe('1');
  }
});

it.each([300, -300])(
  'drops the run output of a silent controller, with the date set by %i days',
  async (days) => {
    const guard = await startGuard(1);
    guard.setDate(days);
    await expect.poll(guard.level).toBe('0');
  },
);
