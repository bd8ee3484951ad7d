import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MAIN } from '../../support/program.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { cardWithOrder } from './card.ts';

/** A module that kills its process just before the given renaming of a file, counted from 0. */
const killerAt = (step) => `
  const fs = require('node:fs');
  const { renameSync } = fs;
  let steps = 0;
  fs.renameSync = (...paths) => (steps++ === ${step} ? process.kill(process.pid, 'SIGKILL') : renameSync(...paths));
  require('node:module').syncBuiltinESMExports();`;

it('loses no roll wherever reset-journal is killed, and can be run again', { timeout: 180_000 }, async () => {
  const card = await cardWithOrder(40, '1-20');
  const copy = scratchFile('copy.db', (await card.backUp()).bytes);
  await card.line.scan('21-40');
  const [entries, lastEvent] = [card.entries(), card.events().at(-1).seq];
  // After a kill, the latest rolls are only in the journal's log.
  await card.kill();
  const before = scratch();
  cpSync(card.dataDir, before, { recursive: true });
  const reset = (...options) =>
    spawnSync(
      process.execPath,
      [...options, MAIN, 'reset-journal', '--config', card.config, '--from', copy],
      {
        encoding: 'utf8',
      },
    );

  let step = 0;
  for (; reset('--require', scratchFile('kill.cjs', killerAt(step))).signal === 'SIGKILL'; step++) {
    if (existsSync(card.path)) expect(card.entries()).toEqual(entries);
    else expect(await card.start()).toMatchObject({ stop: { reason: 'storage' } });
    await card.stop();
    expect(reset()).toMatchObject({ status: 0, stdout: expect.stringContaining('stay used') });
    expect(card.entries()).toEqual(entries);
    expect(card.events().at(-1).seq).toBeGreaterThan(lastEvent);
    card.expectSealed();
    rmSync(card.dataDir, { recursive: true });
    cpSync(before, card.dataDir, { recursive: true });
  }
  expect(step).toBeGreaterThanOrEqual(4);
});
