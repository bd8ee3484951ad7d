/** Starts the controller afresh, with or without systemd. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NextStart } from '../ui/setup/api.ts';

export const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;
/** The page is told that its call was taken before its server ends. */
export const ANSWER_MS = 300;
/** By this a child asks its parent for another start. */
const AGAIN = 75;
const CHILD = 'ROLLCALL_RESTARTED';

const noteOf = (dataDir: string): string => join(dataDir, 'start-in-setup');

/** True once, so that a power cut in the set-up brings the line back. */
export function isSetupAskedFor(dataDir: string): boolean {
  try {
    rmSync(noteOf(dataDir));
    return true;
  } catch {
    return false;
  }
}

/** A child must not go on alone when the process that a user knows of has been killed. */
export function endWithTheParent(): void {
  if (process.env[CHILD]) process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
}

/** Node 20 cannot replace its own process. So without systemd this one, which holds nothing by now, waits for a child. */
export async function restart(into: NextStart, dataDir: string): Promise<never> {
  if (into === 'setup') writeFileSync(noteOf(dataDir), '');
  if (process.env.NOTIFY_SOCKET) process.exit(0);
  if (process.env[CHILD]) process.exit(AGAIN);
  for (;;) {
    const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
      stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
      env: { ...process.env, [CHILD]: '1' },
    });
    for (const signal of SIGNALS) process.removeAllListeners(signal).on(signal, () => child.kill(signal));
    const [code] = await once(child, 'exit');
    if (code !== AGAIN) process.exit(code ?? 1);
  }
}
