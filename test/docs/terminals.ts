import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { launch, MAIN } from '../support/program.ts';
import { scratch, scratchFile } from '../support/scratch.ts';
import { spawnMosquitto } from '../support/system/programs.ts';

/**
 * A reader's computer, with an empty folder, the command `rollcall` and a broker. It has a network of its own with
 * nothing but loopback, so the manual's fixed ports are free and no traffic can leave.
 */
export async function readersComputer() {
  const [folder, bin] = [scratch(), scratch()];
  chmodSync(scratchFile('rollcall', `#!/bin/sh\nexec '${process.execPath}' '${MAIN}' "$@"\n`, bin), 0o755);
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}`, no_proxy: '*' };
  const network = launch('unshare', ['--net', 'sh', '-c', 'ip link set lo up && echo up && exec sleep 1h']);
  await expect.poll(() => network.output).toMatch('up');
  const inNetwork = (program, args, options) =>
    launch('nsenter', ['--net', `--target=${network.child.pid}`, program, ...args], options);
  await spawnMosquitto((...args) => inNetwork(...args).child, { folder: scratch(), port: 1883 });

  return {
    save(name, text) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    },
    /** Runs a command as a terminal would, in a process group that Ctrl+C reaches. */
    open(command) {
      const terminal = inNetwork('bash', ['-o', 'pipefail', '-c', command], {
        cwd: folder,
        env,
        detached: true,
      });
      const closed = new Promise((done) => terminal.child.once('close', (code) => done(code)));
      let isOpen = true;
      void closed.then(() => (isOpen = false));
      function interrupt() {
        if (isOpen) process.kill(-terminal.child.pid, 'SIGINT');
        return closed;
      }
      onTestFinished(interrupt);
      return Object.assign(terminal, { command, closed, interrupt, isOpen: () => isOpen });
    },
  };
}
