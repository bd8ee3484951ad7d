/** Reads the token with which other programs may read the line's records. */
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import type { WebSettings } from './schema.ts';
import { readSmallText } from './yaml-file.ts';

/** A shorter token could be guessed, and one with other characters does not fit into an HTTP header. */
const TOKEN = /^[!-~]{16,255}$/;

export function readProgramToken({ tokenFile }: WebSettings): string | undefined {
  if (tokenFile === undefined) return undefined;
  const token = readSmallText(tokenFile).split('\n')[0]?.trim() ?? '';
  if (!TOKEN.test(token)) throw new UserError(message('setup.settings.badToken'));
  return token;
}
