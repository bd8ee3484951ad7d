/**
 * Finds out whether a time server has set the clock. A Pi has no battery clock, and starts with the time at which it
 * last ran.
 */
import { existsSync } from 'node:fs';
import { access } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { setPriority } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { startShell } from './shell.ts';

/** This folder exists while systemd-timesyncd runs. */
const TIMESYNCD = '/run/systemd/timesync';
/**
 * This is often enough to keep systemd-timedated running. Otherwise it would start for each question, and fill the
 * system's log.
 */
const ASK_EVERY_MS = 20_000;
/**
 * The kernel knows whether any time service, such as chrony, has set the clock. The service's sandbox forbids asking it
 * directly, so timedatectl does that.
 */
const ASK_TIMEDATECTL = 'echo "$(timedatectl show --property=NTPSynchronized --value </dev/null)"';

interface Probe {
  ask(): Promise<boolean>;
  close(): void;
}

function timesyncdProbe(folder: string): Probe {
  return {
    ask: () =>
      access(join(folder, 'synchronized')).then(
        () => true,
        () => false,
      ),
    close() {},
  };
}

function timedatectlProbe(): Probe {
  // A shell that is gone gives no answer, which counts as a no.
  const shell = startShell(ASK_TIMEDATECTL, { stdout: 'pipe', stderr: 'ignore' }, () => {});
  const output = shell.stdout as Socket;
  for (const handle of [shell, shell.stdin as Socket, output]) handle.unref();
  if (shell.pid !== undefined) setPriority(shell.pid, 19);
  const answers = createInterface({ input: output })[Symbol.asyncIterator]();
  return {
    async ask() {
      shell.stdin.write('\n');
      return (await answers.next()).value === 'yes';
    },
    close: () => shell.stdin.end(),
  };
}

export interface TimeSync {
  readonly isSynchronised: boolean;
  /** Resolves at the first answer, or when that has taken too long. */
  readonly known: Promise<void>;
  /** Resolves once the clock has been set. It stays accurate enough for the record after that, so the asking ends. */
  readonly synchronised: Promise<void>;
}

/** Call this before the line runs, because it may start a process, which blocks the event loop. */
export function watchTimeSync({
  withinMs = 1000,
  everyMs = ASK_EVERY_MS,
  folder = TIMESYNCD,
} = {}): TimeSync {
  const probe = existsSync(folder) ? timesyncdProbe(folder) : timedatectlProbe();
  let isSynchronised = false;
  const ask = async (): Promise<void> => {
    isSynchronised = await probe.ask();
  };
  const first = ask();
  async function keepAsking(): Promise<void> {
    for (await first; !isSynchronised; await ask()) await sleep(everyMs, undefined, { ref: false });
    probe.close();
  }
  return {
    get isSynchronised() {
      return isSynchronised;
    },
    known: new Promise((resolve) => {
      const timer = setTimeout(resolve, withinMs);
      void first.then(() => {
        clearTimeout(timer);
        resolve();
      });
    }),
    synchronised: keepAsking(),
  };
}

let shared: TimeSync | undefined;

/** One watcher for all lines in this process, since they share the system's clock. */
export function systemTimeSync(): TimeSync {
  shared ??= watchTimeSync();
  return shared;
}
