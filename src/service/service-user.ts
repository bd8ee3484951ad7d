import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { UserError } from '../base/errors.ts';

const NAME = 'rollcall';

/**
 * Under sudo, runs the whole command again as the service's user if that owns `dataDir`, and ends with it.
 * Root would pass checks that the service fails, and leave files that it cannot open.
 */
export function actAsService(dataDir: string): void {
  if (process.getuid?.() !== 0) return;
  const [, uid] = new RegExp(`^${NAME}:[^:]*:(\\d+):`, 'm').exec(readFileSync('/etc/passwd', 'utf8')) ?? [];
  if (uid === undefined || uid === '0' || statSync(dataDir, { throwIfNoEntry: false })?.uid !== Number(uid))
    return;
  // Debian's Node refuses process.setuid. The terminal's keys reach the child too, and it is the one to heed them.
  for (const signal of ['SIGINT', 'SIGQUIT', 'SIGTSTP']) process.on(signal, () => {});
  const asUser = [`--reuid=${NAME}`, `--regid=${NAME}`, '--init-groups', '--pdeathsig=TERM'];
  const command = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const { status, error } = spawnSync('setpriv', [...asUser, ...command], { stdio: 'inherit' });
  if (error) throw new UserError(`setpriv cannot be run (${error.message}). Use "sudo -u ${NAME}".`);
  process.exit(status ?? 1);
}
