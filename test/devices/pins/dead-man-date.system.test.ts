import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { launch } from '../../support/program.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';

/** Starts the dead-man script with a date that the test can change, and resolves once it is timing the silence. */
async function startDeadMan(seconds) {
  const folder = scratch();
  const [pin, offset] = [scratchFile('value', '1', folder), scratchFile('offset', '0', folder)];
  const library = join(folder, 'set-date.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, 'test/support/system/set-date.c']);
  const deadMan = launch('bash', ['--norc', 'dist/dead-man.sh', pin, '0', `${seconds}`, `${100 * seconds}`], {
    env: { PATH: process.env.PATH, LD_PRELOAD: library, DATE_OFFSET: offset },
  });
  async function ask() {
    const before = deadMan.output.length;
    await expect
      .poll(() => deadMan.child.stdin.write('?\n') && deadMan.output.slice(before), { interval: 200 })
      .toContain('here');
    // This makes sure that the script is waiting for the next sign of life when the date changes.
    await sleep(100);
  }
  await expect.poll(() => deadMan.output).toContain('here');
  await ask();
  return { ask, level: () => readFileSync(pin, 'utf8'), setDate: (days) => writeFileSync(offset, `${days}`) };
}

it('keeps the run output when a time server sets the date, either way', async () => {
  const deadMan = await startDeadMan(60);
  for (const days of [300, -300]) {
    deadMan.setDate(days);
    await deadMan.ask();
    expect(deadMan.level()).toBe('1');
  }
});

it.each([300, -300])(
  'drops the run output of a silent controller, with the date set by %i days',
  async (days) => {
    const deadMan = await startDeadMan(1);
    deadMan.setDate(days);
    await expect.poll(deadMan.level).toBe('0');
  },
);
