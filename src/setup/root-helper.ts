/** Asks deploy/deb/root-helper for what the service may not do itself. */

import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import type { Message } from '../../machines/message.ts';
import { message } from '../../machines/message.ts';
import { messageOf, UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';

export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** systemd ends the helper after as long. */
const SILENCE_MS = 600_000;

/** `content` is sent once the helper has found room for it. A refusal is thrown, with `subject` before the reason. */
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
