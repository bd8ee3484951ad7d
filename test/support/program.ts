import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const MAIN = resolve('dist/main.js');

/** Runs the built program to its end. */
export function rollcall(args, input) {
  return spawnSync(process.execPath, [MAIN, ...args], { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
}

/**
 * Starts a process, and kills it at the end of the test if it is still running. Its output is printed if the test
 * fails.
 */
export function launch(command, args, options = {}) {
  const child = spawn(command, args, options);
  const running = {
    child,
    output: '',
    exited: once(child, 'exit').then(([code, signal]) => code ?? signal),
    kill(signal) {
      child.kill(signal);
      return running.exited;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      running.output += text;
    });
  }
  onTestFinished(async ({ task }) => {
    await running.kill('SIGKILL');
    if (task.result?.state === 'fail') console.log(`${command} printed:\n${running.output.slice(-6000)}`);
  });
  return running;
}
