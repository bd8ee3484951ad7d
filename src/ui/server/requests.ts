/** Reads a request within its limits, or refuses it. */
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { Wording } from '../../../machines/message.ts';
import { ExplainedError } from '../../base/errors.ts';

const MAX_BODY_BYTES = 4096;

export type Call = Context<{ Bindings: HttpBindings }>;

type RefusalStatus = 400 | 401 | 403 | 404 | 409 | 413 | 415 | 429 | 503;

export class RequestRefused extends ExplainedError {
  readonly status: RefusalStatus;

  constructor(status: RefusalStatus, problem: Wording) {
    super(problem);
    this.status = status;
  }
}

export function refuse(status: RefusalStatus, problem: Wording): never {
  throw new RequestRefused(status, problem);
}

/** Node reads no more than the stated length. */
function limit({ req }: Call, maxBytes: number): void {
  if (req.header('transfer-encoding') || Number(req.header('content-length')) > maxBytes)
    refuse(413, `The body must state its length, and have at most ${maxBytes} bytes.`);
}

export async function bodyOf(call: Call, maxBytes = MAX_BODY_BYTES): Promise<Record<string, unknown>> {
  if (!/^application\/json\b/.test(call.req.header('content-type') ?? ''))
    refuse(415, 'Send the body as application/json.');
  limit(call, maxBytes);
  const body: unknown = await call.req.json().catch(() => null);
  return typeof body === 'object' && body !== null
    ? { ...body }
    : refuse(400, 'The body is not a JSON object.');
}

export async function bytesOf(call: Call, maxBytes: number): Promise<Uint8Array> {
  limit(call, maxBytes);
  return new Uint8Array(await call.req.arrayBuffer());
}

export const tokenOf = ({ req }: Call): string => req.header('authorization')?.replace(/^Bearer /, '') ?? '';
export const senderOf = ({ env }: Call): string => env.incoming.socket.remoteAddress ?? '';
