/**
 * Starts or builds the programs that both the system tests and the benchmark need. It must not import Vitest, because
 * the benchmark runs without it.
 */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';

/**
 * Starts Mosquitto on loopback, and resolves once it listens. The caller passes its own `spawn`, so that it can end the
 * process. In the configuration, `global` goes before the listener and `more` after it.
 */
export async function spawnMosquitto(spawn, { folder, port, global = '', more = '' }) {
  const config = join(folder, 'mosquitto.conf');
  writeFileSync(
    config,
    `user ${userInfo().username}\n${global}\nset_tcp_nodelay true
listener ${port} 127.0.0.1\nallow_anonymous true\n${more}\n`,
  );
  const child = spawn('mosquitto', ['-c', config], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let said = '';
  await new Promise((resolve, reject) => {
    child.once('close', () => reject(new Error(`Mosquitto has ended:\n${said}`)));
    child.stderr.on('data', function listen(text) {
      said += text;
      if (said.includes(' running')) resolve(child.stderr.off('data', listen));
    });
  });
  return child;
}

/** Builds slow-sync.c in `folder`, and returns the environment variables that preload it into a process. */
export function buildSlowSync(folder, settings) {
  const library = join(folder, 'slow-sync.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, 'test/support/system/slow-sync.c']);
  return { LD_PRELOAD: library, ...settings };
}
