/** Tells systemd that the service is ready and well. */

import type { Clock } from '../base/clock.ts';
import { startShell } from '../base/shell.ts';

/**
 * Returns what to call each time the controller is found healthy: it tells systemd that the service is ready, and
 * then feeds its watchdog. Node cannot write to the notify socket, so `systemd-notify` does.
 */
export function systemdNotifier(
  clock: Clock,
  onProblem: (why: string) => void,
  env = process.env,
): () => void {
  if (!env.NOTIFY_SOCKET) return () => {};
  const shell = startShell('systemd-notify "$line"', { stdout: 'ignore', stderr: 'inherit' }, (error) =>
    onProblem(`systemd cannot be notified: ${error.message}`),
  );

  const everyMs = Number(env.WATCHDOG_USEC) / 1000 / 4 || Number.POSITIVE_INFINITY;
  let toldAt: number | null = null;
  return () => {
    if (toldAt !== null && clock.now() - toldAt < everyMs) return;
    if (shell.stdin.writable && shell.stdin.writableLength === 0)
      shell.stdin.write(toldAt === null ? 'READY=1\n' : 'WATCHDOG=1\n');
    toldAt = clock.now();
  };
}
