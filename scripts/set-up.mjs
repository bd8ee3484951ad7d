// Makes a checkout ready to run: installs the dependencies if the lock file has changed, and builds.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isInstalled = changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json');

if (!isInstalled) console.log('Installing. Compiling SQLite can take a few minutes, once.');
const args = isInstalled ? ['run', '--silent', 'build'] : ['ci', '--include=dev'];
process.exit(spawnSync('npm', args, { stdio: 'inherit' }).status ?? 1);
