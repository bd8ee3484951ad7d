import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';

/**
 * Reads a PIN from the terminal without showing it, or else from the first line of standard input. It is not taken as
 * an argument, because `ps` would show that.
 */
export function readPin(prompt: string): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const lines = createInterface({
    input: process.stdin,
    output: new Writable({ write: (_chunk, _encoding, done) => done() }),
    terminal,
  });
  if (terminal) process.stderr.write(prompt);
  return new Promise<string>((resolve, reject) => {
    lines.once('line', (line) => resolve(line.trim()));
    lines.once('close', () => reject(new UserError(message('cli.noPin'))));
  }).finally(() => {
    lines.close();
    if (terminal) process.stderr.write('\n');
  });
}
