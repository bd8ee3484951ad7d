/** Starts the dead-man process, which is the script dead-man.sh, and exchanges lines of text with it. */

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { type Message, message, verbatim } from '../../../machines/message.ts';
import { builtFile } from '../../base/built.ts';
import { aheadOfTheLoop } from '../../base/priority.ts';
import type { OffSwitch } from './pins.ts';

/**
 * Without --norc, bash mistakes the socket on its standard input for a remote login, and runs the user's start-up
 * files.
 */
const BASH = ['bash', '--norc'];

/**
 * The ways to run the script, best first. The script notices a dead controller when its input closes, but that is
 * delayed while any of the controller's threads still waits for the disk. With setpriv, the kernel also sends the
 * script a signal as soon as the controller's main thread is gone.
 */
export const DEAD_MAN_SHELLS = [['setpriv', '--pdeathsig', 'TERM', ...BASH], BASH, ['busybox', 'sh']];

export interface DeadManListener {
  /** The process has started, or has answered a request. */
  answered(): void;
  /** The process has dropped the run output, because the controller was silent for too long. */
  droppedRunOutput(): void;
  ended(why: Message): void;
}

export interface DeadManProcess {
  /** Gives a sign of life. With `wantsAnswer`, the process replies, which shows that it is alive too. */
  signal(wantsAnswer: boolean): void;
  /** Kills the process. The listener is not called again. */
  end(): void;
}

export function startDeadManProcess(
  [command = '', ...args]: readonly string[],
  { file, level }: OffSwitch,
  limitMs: number,
  listener: DeadManListener,
): DeadManProcess {
  const silence = [`${limitMs / 1000}`, `${Math.floor(limitMs / 10)}`];
  // `detached` gives it a session of its own, so a signal to the controller's process group, such as Ctrl+Z, does not
  // reach it.
  const child = spawn(command, [...args, builtFile('dead-man.sh'), file, `${level}`, ...silence], {
    detached: true,
    env: { PATH: `${process.env.PATH}:/usr/bin:/bin` },
  });
  let isOver = false;
  let errorOutput = '';
  function ended(why: Message): void {
    if (!isOver) listener.ended(why);
    isOver = true;
  }
  child.on('error', (error) => ended(verbatim(error.message)));
  child.on('close', (code, signal) =>
    ended(errorOutput ? verbatim(errorOutput) : message('deadMan.exited', { signal, code })),
  );
  if (child.pid !== undefined) {
    child.stdin.on('error', () => {});
    child.stderr.on('data', (text: Buffer) => {
      errorOutput = String(text).trim().slice(0, 200);
    });
    createInterface({ input: child.stdout }).on('line', (line) => {
      if (isOver) return;
      if (line === 'stopped') listener.droppedRunOutput();
      else listener.answered();
    });
    aheadOfTheLoop(child.pid);
  }
  return {
    signal: (wantsAnswer) => void child.stdin.write(wantsAnswer ? '?\n' : '\n'),
    end() {
      isOver = true;
      child.kill('SIGKILL');
    },
  };
}
