/** Starts dead-man.sh, as a process that outlives the controller just long enough to drop the permit. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { builtFile } from '../../base/built.ts';
import { aheadOfTheLoop } from '../../base/priority.ts';
import type { OffSwitch } from './pins.ts';

/** Without --norc, bash takes a socket on its input for a remote login, and reads start-up files. */
const BASH = ['bash', '--norc'];

/**
 * In order of preference. A killed controller's pipe stays open while any of its threads waits for the disk, but the
 * signal that setpriv asks for comes as soon as its loop is gone.
 */
export const DEAD_MAN_SHELLS = [['setpriv', '--pdeathsig', 'TERM', ...BASH], BASH, ['busybox', 'sh']];

export interface DeadManListener {
  here(): void;
  /** It has dropped the permit. */
  stopped(): void;
  ended(why: string): void;
}

export interface DeadManProcess {
  /** A sign of life. If `asks`, the guard answers with one of its own. */
  signal(asks: boolean): void;
  /** The listener hears nothing more. */
  end(): void;
}

export function startDeadManProcess(
  [command = '', ...args]: readonly string[],
  { file, level }: OffSwitch,
  guardMs: number,
  listener: DeadManListener,
): DeadManProcess {
  const silence = [`${guardMs / 1000}`, `${Math.floor(guardMs / 10)}`];
  // A session of its own, so that what stops or kills the controller's group, such as Ctrl+Z, does not reach it.
  const child = spawn(command, [...args, builtFile('dead-man.sh'), file, `${level}`, ...silence], {
    detached: true,
    env: { PATH: `${process.env.PATH}:/usr/bin:/bin` },
  });
  let isOver = false;
  let complaint = '';
  function ended(why: string): void {
    if (!isOver) listener.ended(why);
    isOver = true;
  }
  child.on('error', (error) => ended(error.message));
  child.on('close', (code, signal) => ended(complaint || `it ended with ${signal ?? `code ${code}`}`));
  if (child.pid !== undefined) {
    child.stdin.on('error', () => {});
    child.stderr.on('data', (text: Buffer) => {
      complaint = String(text).trim().slice(0, 200);
    });
    createInterface({ input: child.stdout }).on('line', (line) => {
      if (!isOver) listener[line === 'stopped' ? 'stopped' : 'here']();
    });
    aheadOfTheLoop(child.pid);
  }
  return {
    signal: (asks) => void child.stdin.write(asks ? '?\n' : '\n'),
    end() {
      isOver = true;
      child.kill('SIGKILL');
    },
  };
}
