import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { freePort } from '../../support/port.ts';
import { scratch } from '../../support/scratch.ts';
import { codeIn } from '../../support/system/first-run.ts';
import { setUpRig } from '../../support/system/rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

it('gives a running line its first supervisor for the code alone, once, and does not stop for it', async () => {
  const [port, notes] = [await freePort(), scratch()];
  const rig = await setUpRig({ web: { port } });
  const [url, status] = [`http://127.0.0.1:${port}/`, () => readFileSync(join(notes, 'status'), 'utf8')];
  await rig.run('XX1 1', { RUNTIME_DIRECTORY: notes });
  await rig.says('The page is at');
  await rig.says('set-up code');
  const [code, ticket, ana] = [codeIn(status()), 'a'.repeat(32), { name: 'Ana', pin: '4711' }];
  const { ask, attempt } = await setupCalls(url, null);
  expect(await ask('claim.watch', { ticket })).toEqual({ isOpen: true, barcode: null, isProven: false });
  const wrong = code.replace(/^./, (digit) => (Number(digit) + 1) % 10);
  expect((await attempt('claim.code', { ticket, code: wrong })).error).toMatch('not the code');
  expect(await attempt('claim.supervisor', { ticket, ...ana })).toMatchObject({ status: 409 });
  await ask('claim.code', { ticket, code });
  await ask('claim.supervisor', { ticket, ...ana });
  expect(await (await setupCalls(url, ana)).ask('users.list')).toMatchObject([{ role: 'supervisor' }]);
  expect(codeIn(status())).toBeUndefined();
  expect(rig.query("SELECT details ->> 'proof' AS proof FROM commands WHERE action = 'setup-claim'")).toEqual(
    [{ proof: 'code' }],
  );
  expect((await attempt('claim.code', { ticket, code })).error).toMatch('has users');

  rmSync(join(rig.folder, 'data/users.json'));
  expect((await attempt('claim.supervisor', { ticket, ...ana })).error).toMatch('already has an owner');
  expect(rig.pins.level(17)).toBe(1);
});
