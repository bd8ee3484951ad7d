/** Reads a message on the command topic. */

import { isMessage, type Message, message } from '../../../machines/message.ts';
import { parseObject } from '../../base/json.ts';
import { parseRequest, type Request } from '../../line/commands/requests.ts';

const MAX_COMMAND_BYTES = 4096;
export const MAX_ID_LENGTH = 128;
/** An oversized command up to this size is still parsed, so that the refusal can carry its id. */
const MAX_PARSED_BYTES = 256 * 1024;

type Id = string | number;

function isId(value: unknown): value is Id {
  return typeof value === 'string'
    ? value.length > 0 && value.length <= MAX_ID_LENGTH
    : Number.isSafeInteger(value);
}

export function parseCommand(
  payload: Buffer,
): { id: Id; request: Request } | { id: Id | null; error: Message } {
  const fields = payload.length <= MAX_PARSED_BYTES ? parseObject(new TextDecoder().decode(payload)) : null;
  const id = isId(fields?.id) ? fields.id : null;
  if (payload.length > MAX_COMMAND_BYTES)
    return { id, error: message('command.tooLarge', { bytes: MAX_COMMAND_BYTES }) };
  if (fields === null)
    return { id, error: message('command.notAnObject', { example: '{"id":"a1","action":"stop"}' }) };
  if (id === null) return { id, error: message('command.needsId', { length: MAX_ID_LENGTH }) };
  const { id: _, ...rest } = fields;
  const request = parseRequest(rest);
  return isMessage(request) ? { id, error: request } : { id, request };
}
