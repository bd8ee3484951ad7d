/** Lets a command that was started with sudo work on the service's files as the service's own user. */

import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { message } from '../../machines/message.ts';
import { problemOf, UserError } from '../base/errors.ts';

const SERVICE_USER = 'rollcall';

/**
 * If this process is root and the service's user owns `dataDir`, this runs the whole command again as that user and
 * exits with its status. As root, the command would pass checks that the service fails, and leave files that it cannot
 * open.
 */
export function actAsService(dataDir: string): void {
  if (process.getuid?.() !== 0) return;
  const [, uid] =
    new RegExp(`^${SERVICE_USER}:[^:]*:(\\d+):`, 'm').exec(readFileSync('/etc/passwd', 'utf8')) ?? [];
  if (uid === undefined || uid === '0' || statSync(dataDir, { throwIfNoEntry: false })?.uid !== Number(uid))
    return;
  // Debian's Node refuses `process.setuid`, so it takes a child process. Ctrl+C and the like reach that child directly,
  // and the parent ignores them so that it can wait for the child's status.
  for (const signal of ['SIGINT', 'SIGQUIT', 'SIGTSTP']) process.on(signal, () => {});
  const asUser = [`--reuid=${SERVICE_USER}`, `--regid=${SERVICE_USER}`, '--init-groups', '--pdeathsig=TERM'];
  const command = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const { status, error } = spawnSync('setpriv', [...asUser, ...command], { stdio: 'inherit' });
  if (error)
    throw new UserError(
      message('service.cannotChangeUser', { problem: problemOf(error), user: SERVICE_USER }),
    );
  process.exit(status ?? 1);
}
