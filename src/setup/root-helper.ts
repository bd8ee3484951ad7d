/** Asks deploy/deb/root-helper for what the service may not do itself. */
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { messageOf, UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';

export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** systemd ends the helper after as long. */
const SILENCE_MS = 600_000;

/** `content` is sent once the helper has found room for it. A refusal is thrown, with `subject` before the reason. */
export async function askRoot(
  socketPath: string,
  subject: string,
  request: string,
  content: () => Pieces = () => [],
): Promise<void> {
  const refusal = (why: string): UserError => new UserError(printable(`${subject}: ${why}`));
  if (/\p{Cc}/u.test(request)) throw refusal('its name has a control character. Rename it.');
  const socket = connect(socketPath);
  socket.setTimeout(SILENCE_MS, () => socket.destroy(new Error('timed out')));
  socket.write(`${request}\n`);
  const answer = await new Promise<string>((resolve) => {
    const fail = (why: unknown): void =>
      resolve(`the system did not answer (${messageOf(why)}). Try again, or restart the computer.`);
    socket.on('close', () => fail('closed'));
    createInterface({ input: socket })
      .on('error', fail)
      .on('line', (line) => (line === 'send' ? pipeline(content, socket).catch(fail) : resolve(line)));
    socket.on('error', fail);
  });
  socket.destroy();
  if (answer !== 'ok') throw refusal(answer);
}
