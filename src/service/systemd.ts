/** Tells systemd that the service is ready and well. */

import type { Clock } from '../base/clock.ts';
import { startShell } from '../base/shell.ts';

/**
 * Returns a function to call each time that the controller is found healthy. The first call tells systemd that the
 * service is ready, and later calls feed its watchdog. Node cannot write to systemd's kind of socket, so
 * `systemd-notify` does that.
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
  let notifiedAt: number | null = null;
  return () => {
    if (notifiedAt !== null && clock.now() - notifiedAt < everyMs) return;
    if (shell.stdin.writable && shell.stdin.writableLength === 0)
      shell.stdin.write(notifiedAt === null ? 'READY=1\n' : 'WATCHDOG=1\n');
    notifiedAt = clock.now();
  };
}
