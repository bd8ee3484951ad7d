/** Helpers for routes: they read a request's body within a size limit, and refuse a request with an HTTP status. */

import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { ExplainedError } from '../../base/errors.ts';

const MAX_BODY_BYTES = 4096;

export type Call = Context<{ Bindings: HttpBindings }>;

type RefusalStatus = 400 | 401 | 403 | 404 | 409 | 413 | 415 | 429 | 503 | 507;

export class RequestRefused extends ExplainedError {
  readonly status: RefusalStatus;

  constructor(status: RefusalStatus, problem: Message) {
    super(problem);
    this.status = status;
  }
}

export function refuse(status: RefusalStatus, problem: Message): never {
  throw new RequestRefused(status, problem);
}

/** Checking the stated length is enough, because Node never reads more of a body than its header states. */
function checkLength({ req }: Call, maxBytes: number): void {
  if (req.header('transfer-encoding') || Number(req.header('content-length')) > maxBytes)
    refuse(413, message('server.bodyTooLarge', { maxBytes }));
}

export async function bodyOf(call: Call, maxBytes = MAX_BODY_BYTES): Promise<Record<string, unknown>> {
  if (!/^application\/json\b/.test(call.req.header('content-type') ?? ''))
    refuse(415, message('server.bodyNotJson'));
  checkLength(call, maxBytes);
  const body: unknown = await call.req.json().catch(() => null);
  return typeof body === 'object' && body !== null
    ? { ...body }
    : refuse(400, message('server.bodyNotObject'));
}

export async function bytesOf(call: Call, maxBytes: number): Promise<Uint8Array> {
  checkLength(call, maxBytes);
  return new Uint8Array(await call.req.arrayBuffer());
}

export const tokenOf = ({ req }: Call): string => req.header('authorization')?.replace(/^Bearer /, '') ?? '';
export const senderOf = ({ env }: Call): string => env.incoming.socket.remoteAddress ?? '';
