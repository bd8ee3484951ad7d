/**
 * Starting a process blocks the event loop for milliseconds. So a program that has to run again and again is started by
 * a shell that stays open.
 */
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';

export type Shell = ChildProcessByStdio<Writable, Readable | null, null>;

/**
 * Starts a shell that runs `command` once for each line that it is sent. The command can use that line as `$line`. The
 * shell ends when its input closes.
 */
export function startShell(
  command: string,
  output: { stdout: 'pipe' | 'ignore'; stderr: 'inherit' | 'ignore' },
  onError: (error: Error) => void,
): Shell {
  const shell = spawn('sh', ['-c', `while read -r line; do ${command}; done`], {
    stdio: ['pipe', output.stdout, output.stderr],
  }) as Shell;
  for (const source of [shell, shell.stdin]) source.on('error', onError);
  return shell;
}
