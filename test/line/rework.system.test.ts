import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { launch, MAIN } from '../support/program.ts';
import { scratch } from '../support/scratch.ts';
import { setUpRig } from '../support/system/rig.ts';

/** Runs the program beside the controller. The rig's servers are in this process, so it must not block. */
async function cli(rig, words, input = '') {
  const program = launch(process.execPath, [MAIN, ...words.split(' '), '--config', rig.config]);
  program.child.stdin.end(input);
  const [status] = await once(program.child, 'close');
  return { status, output: program.output };
}

const says = (status, text) => ({ status, output: expect.stringContaining(text) });

it('reworks a roll by MQTT and by ctl, across a kill, and ends with it reworked', async () => {
  // The path of this folder is longer than a socket's address may be.
  const rig = await setUpRig({ brakeMs: 300, job: { count: 9 }, dataDir: join(scratch(), 'd'.repeat(120)) });
  const { plant, reader } = rig;
  expect(await cli(rig, 'ctl status')).toEqual(says(2, 'No controller is running'));
  await cli(rig, 'user add shift-a --role operator', '4711\n');
  await rig.run('XX1 1 2 4 5 # 7');
  await plant.until({ web: 'standing', stop: { passed: 3 } });
  await reader.send('7 # 5');
  await plant.until({ stop: { distance: 1 } });
  await rig.kill();
  await rig.start();
  expect(await cli(rig, 'ctl status')).toEqual(says(0, 'Read NN0004 where NN0003 was due. [1 sticker back]'));

  expect(await cli(rig, 'ctl replace')).toEqual(says(2, 'needs --user'));
  expect(await cli(rig, 'ctl replace --user shift-a', '4712')).toEqual(says(1, 'PIN is wrong'));
  expect(await cli(rig, 'ctl accept --reason fine --user shift-a', '4711')).toEqual(
    says(1, 'needs one of these roles: quality, supervisor'),
  );
  expect(await cli(rig, 'ctl replace --user shift-a', '4711')).toEqual(
    says(0, 'Scan the new sticker: NN0003.'),
  );
  await reader.send('4 3');
  await plant.until({ replacing: null, defects: [{ defect: 2 }] });
  expect(await plant.send(JSON.stringify({ id: 1, action: 'remove', defect: 2, user: 'mes' }))).toEqual({
    id: 1,
    ok: true,
  });
  expect(await cli(rig, 'ctl resume --user shift-a', '4711')).toEqual(says(0, 'Running'));
  await rig.runOutputIs(1);

  await reader.send('3-5 7-9');
  await plant.until({ phase: 'awaitingNewRoll', good: 8, roll: { status: 'reworked' } });
  await expect
    .poll(() => plant.events().filter(({ type }) => /action|roll-closed/.test(type)))
    .toMatchObject([
      { action: 'replace', source: 'cli', user: 'shift-a', role: 'operator' },
      { action: 'remove', source: 'mqtt', user: 'mes', role: 'supervisor' },
      { status: 'reworked', good: 8, removed: [['NN0006', 'NN0006']], replaced: 1 },
    ]);
  rig.configure({ job: { count: 'being edited' } });
  expect(await cli(rig, 'ctl stop')).toEqual(says(0, 'HALTED'));
  await rig.runOutputIs(0);
  expect(rig.program.output).not.toMatch(/"471[12]"|\b471[12]\b/);
});

it('answers junk on its socket with an error, and runs on', async () => {
  const rig = await setUpRig();
  await rig.run('XX1');
  for (const junk of [
    'nonsense\n',
    'x'.repeat(5000),
    '{"request":{"action":"resume"}}\n',
    '{"request":{"action":"explode"}}\n',
  ]) {
    const socket = connect(join(rig.folder, 'data', 'control.sock')).on('error', () => {});
    socket.write(junk);
    expect(JSON.parse((await once(socket, 'data'))[0])).toMatchObject({ ok: false });
    socket.destroy();
  }
  await rig.runOutputIs(1);
});
