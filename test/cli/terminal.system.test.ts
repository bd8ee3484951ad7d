import { expect, it } from 'vitest';
import { launch, MAIN, rollcall } from '../support/program.ts';
import { scratchFile } from '../support/scratch.ts';
import { simulatedLineFile } from '../support/settings.ts';

const onTerminal = (words) =>
  launch('socat', ['-t', '60', '-', `EXEC:${process.execPath} ${MAIN} ${words},pty,setsid,ctty,stderr`]);

it('shows how far verify has come', async () => {
  const program = onTerminal(
    `verify ${scratchFile('scans.log', 'XX0001\nNN0001\n'.repeat(150_000))} --job ${scratchFile('job.yaml', 'count: 1')}`,
  );
  await expect.poll(() => program.output).toMatch(/\r[\d,]+ scans checked, \d+%/);
});

it('asks for a new PIN twice, and does not show it', async () => {
  const { config } = simulatedLineFile();
  const program = onTerminal(`user add shift-a --role quality --config ${config}`);
  for (const prompt of ['New PIN for shift-a: ', 'Once more: ']) {
    await expect.poll(() => program.output).toContain(prompt);
    program.child.stdin.write('4711\r');
  }
  await expect.poll(() => program.output).toContain('has been added');
  expect(program.output).not.toContain('4711');
  expect(rollcall(['user', 'list', '--config', config]).stdout).toBe('shift-a\tquality\n');
});
