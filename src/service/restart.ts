/** Starts the controller afresh, with or without systemd. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NextStart } from '../ui/setup/api.ts';

export const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;
/** A restart waits this long, so that the page gets the answer to its request before the server ends. */
export const ANSWER_MS = 300;
/** The exit code with which a child asks its parent for another start. */
const RESTART_EXIT_CODE = 75;
/** This environment variable is set in such a child. */
const CHILD_VARIABLE = 'ROLLCALL_RESTARTED';

const setupRequestOf = (dataDir: string): string => join(dataDir, 'start-in-setup');

/** Whether to start the set-up instead of the line. Asking uses the request up, so a power cut brings the line back. */
export function isSetupAskedFor(dataDir: string): boolean {
  try {
    rmSync(setupRequestOf(dataDir));
    return true;
  } catch {
    return false;
  }
}

/** The user knows only the parent's process id. If the parent is killed, the child must not go on running the line. */
export function endWithTheParent(): void {
  if (process.env[CHILD_VARIABLE]) process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
}

/**
 * Under systemd the process just exits, and is started again. Without systemd it starts a child and waits for it,
 * because Node 20 cannot replace its own process. By then the parent has released the pins, the ports and the lock.
 */
export async function restart(into: NextStart, dataDir: string): Promise<never> {
  if (into === 'setup') writeFileSync(setupRequestOf(dataDir), '');
  if (process.env.NOTIFY_SOCKET) process.exit(0);
  if (process.env[CHILD_VARIABLE]) process.exit(RESTART_EXIT_CODE);
  for (;;) {
    const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
      stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
      env: { ...process.env, [CHILD_VARIABLE]: '1' },
    });
    for (const signal of SIGNALS) process.removeAllListeners(signal).on(signal, () => child.kill(signal));
    const [code] = await once(child, 'exit');
    if (code !== RESTART_EXIT_CODE) process.exit(code ?? 1);
  }
}
