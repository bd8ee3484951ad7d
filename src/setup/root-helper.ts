/**
 * Asks `deploy/deb/root-helper`, which runs as root, to do what the service may not do itself. The request is one line.
 * The helper answers "send" if it wants the content, and then "ok" or the reason why it refuses.
 */

import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import type { Message } from '../../machines/message.ts';
import { message } from '../../machines/message.ts';
import { messageOf, UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';

export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The same time after which systemd ends the helper. */
const SILENCE_MS = 600_000;

/** Throws if the helper refuses. `subject` names the file or the clock at the start of that error. */
export async function askRoot(
  socketPath: string,
  subject: Message,
  request: string,
  content: () => Pieces = () => [],
): Promise<void> {
  if (/\p{Cc}/u.test(request)) throw new UserError(message('setup.root.controlCharacter', { subject }));
  const socket = connect(socketPath);
  socket.setTimeout(SILENCE_MS, () => socket.destroy(new Error('timed out')));
  socket.write(`${request}\n`);
  const problem = await new Promise<Message | null>((resolve) => {
    const fail = (error: unknown): void =>
      resolve(message('setup.root.noAnswer', { subject, error: printable(messageOf(error)) }));
    socket.on('close', () => fail('closed'));
    socket.on('error', fail);
    createInterface({ input: socket })
      .on('error', fail)
      .on('line', (line) => {
        if (line === 'send') pipeline(content, socket).catch(fail);
        else
          resolve(line === 'ok' ? null : message('setup.root.refused', { subject, answer: printable(line) }));
      });
  });
  socket.destroy();
  if (problem) throw new UserError(problem);
}
