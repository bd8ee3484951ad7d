import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { machineOf } from '../../src/setup/machine.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

const HELPER = 'deploy/deb/root-helper';

/**
 * Runs the real root helper, once for each connection as systemd does. A fake `date` writes to a file instead of
 * setting the clock.
 */
async function withRoot() {
  const [folder, tools] = [scratch(), scratch()];
  chmodSync(scratchFile('date', `#!/bin/sh\necho "$1" >${tools}/clock\n`, tools), 0o755);
  chmodSync(scratchFile('hwclock', '#!/bin/sh\n', tools), 0o755);
  const env = { PATH: `${tools}:${process.env.PATH}` };
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(HELPER, [folder, scratch()], { stdio: [socket, socket, 'inherit'], env });
    socket.destroy();
  }).listen(join(tools, 'socket'));
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return {
    folder,
    machine: machineOf({ ROLLCALL_ROOT_SOCKET: join(tools, 'socket'), ROLLCALL_ROOT_FOLDER: folder }),
    ask: (input) => String(spawnSync(HELPER, [folder, scratch()], { input, env }).stdout),
    clock: () => readFileSync(join(tools, 'clock'), 'utf8'),
  };
}

describe.each([
  ['directly', () => ({ folder: scratch(), machine: machineOf({}) })],
  ['through root', withRoot],
])('%s', (_, start) => {
  it('replaces the settings and keeps their mode', async () => {
    const { folder, machine } = await start();
    const config = scratchFile('rollcall.yaml', 'old', folder);
    chmodSync(config, 0o664);
    await machine.writeFile(config, 'line: größe\n');
    expect(readFileSync(config, 'utf8')).toBe('line: größe\n');
    expect(statSync(config).mode & 0o777).toBe(0o664);
    expect(readdirSync(folder)).toEqual(['rollcall.yaml']);
  });

  it('copies, empties and removes a list', async () => {
    const { folder, machine } = await start();
    const [list, bytes] = [join(folder, 'jobs/lists/-Año $(1) *.csv'), randomBytes(3_000_000)];
    await machine.copyFile(scratchFile('upload', bytes), list);
    expect(readFileSync(list).equals(bytes)).toBe(true);
    expect(statSync(list).mode & 0o007).toBe(0);
    await machine.writeFile(list, '');
    expect(statSync(list).size).toBe(0);
    await machine.removeFile(list);
    await machine.removeFile(list);
    expect(readdirSync(join(folder, 'jobs/lists'))).toEqual([]);
    await expect(machine.copyFile(join(folder, 'gone'), list)).rejects.toThrow('no such file');
  });
});

it('refuses other names, links, and sizes that are wrong, and changes nothing', async () => {
  const { folder, machine, ask } = await withRoot();
  const [config, elsewhere] = [scratchFile('rollcall.yaml', 'old', folder), scratch()];
  for (const name of ['config.txt', 'system/vmlinuz', 'jobs/../x', 'jobs/.x', 'jobs/x.', 'jobs//x', 'jobs'])
    for (const verb of ['write', 'remove'])
      expect(ask(`${verb} 1 ${name}\nx`), name).toContain('only rollcall.yaml');
  for (const request of ['write -1 jobs/a', 'write 1+1 jobs/a', 'list 0', `write 1 jobs/${'a'.repeat(2000)}`])
    expect(ask(`${request}\nx`), request).toContain('not understood');
  expect(ask('write 3 rollcall.ya')).toContain('incomplete');
  expect(ask('write 9 rollcall.yaml\nnew')).toContain('only a part');
  expect(ask('write 268435457 jobs/a.csv\n')).toContain('over 262144 KiB');
  await expect(machine.writeFile(config, '#'.repeat(3_000_000))).rejects.toThrow('over 256 KiB');
  await expect(machine.writeFile(join(folder, 'jobs/a\nb'), '')).rejects.toThrow('control character');

  symlinkSync(elsewhere, join(folder, 'jobs'));
  scratchFile('a.yaml', 'kept', elsewhere);
  await expect(machine.writeFile(join(folder, 'jobs/b.yaml'), '')).rejects.toThrow('link');
  await expect(machine.removeFile(join(folder, 'jobs/a.yaml'))).rejects.toThrow('link');
  expect([readFileSync(config, 'utf8'), readdirSync(folder), readdirSync(elsewhere)]).toEqual([
    'old',
    ['jobs', 'rollcall.yaml'],
    ['a.yaml'],
  ]);
});

it('sets the clock only through root, and only to a likely year', async () => {
  const { machine, clock } = await withRoot();
  await machine.setClock(new Date('2030-01-01T00:00Z'));
  await expect(machine.setClock(new Date(0))).rejects.toThrow('from 2020');
  expect(clock()).toBe('--set=@1893456000\n');
  expect([machine.canSetClock, machineOf({}).canSetClock]).toEqual([true, false]);
});

it('says so when root does not answer, and writes what is not root’s itself', async () => {
  const [folder, own] = [scratch(), join(scratch(), 'a.yaml')];
  const machine = machineOf({ ROLLCALL_ROOT_SOCKET: join(folder, 'none'), ROLLCALL_ROOT_FOLDER: folder });
  await expect(machine.writeFile(join(folder, 'rollcall.yaml'), '')).rejects.toThrow('did not answer');
  await machine.writeFile(own, 'x');
  expect(readFileSync(own, 'utf8')).toBe('x');
});
