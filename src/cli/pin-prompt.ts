import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { UserError } from '../base/errors.ts';

/** Reads a PIN unseen from the terminal, or else from the first line of standard input. An argument would show in `ps`. */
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
    lines.once('close', () =>
      reject(new UserError('No PIN was given. Type it, or send it as a line on standard input.')),
    );
  }).finally(() => {
    lines.close();
    if (terminal) process.stderr.write('\n');
  });
}
