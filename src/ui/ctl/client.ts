/** Sends one question to the running controller, for `rollcall ctl`. */

import { once } from 'node:events';
import { connect } from 'node:net';
import { message } from '../../../machines/message.ts';
import { codeOf, problemOf, UserError } from '../../base/errors.ts';
import type { Answer, Question } from './server.ts';
import { readLine, socketPath } from './socket.ts';

const MAX_ANSWER_LENGTH = 4_000_000;
/** Long enough for a Pi to read a list of a million codes. */
const ANSWER_WITHIN_MS = 300_000;

export async function ask(dataDir: string, question: Question, withinMs = ANSWER_WITHIN_MS): Promise<Answer> {
  let text: string | null;
  try {
    const socket = connect(socketPath(dataDir));
    await once(socket, 'connect');
    socket.on('error', () => {}).setTimeout(withinMs, () => socket.destroy());
    socket.write(`${JSON.stringify(question)}\n`);
    text = await readLine(socket, MAX_ANSWER_LENGTH);
    socket.destroy();
  } catch (error) {
    if (codeOf(error) === 'EACCES') throw new UserError(message('ctl.forbidden', { dataDir }));
    const isAbsent = codeOf(error) === 'ENOENT' || codeOf(error) === 'ECONNREFUSED';
    throw new UserError(isAbsent ? message('ctl.notRunning', { dataDir }) : problemOf(error));
  }
  if (text === null) throw new UserError(message('ctl.noAnswer'));
  return JSON.parse(text);
}
