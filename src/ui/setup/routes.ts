/** The HTTP routes of the Set-up tab: its calls, uploads and downloads. */

import { open, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { message } from '../../../machines/message.ts';
import { ExplainedError, UserError } from '../../base/errors.ts';
import { freeBytesIn } from '../../base/files/room.ts';
import type { Peer } from '../../base/threads.ts';
import type { HostApi } from '../line-server/host.ts';
import type { Visitors } from '../line-server/visitors.ts';
import { bodyOf, bytesOf, type Call, refuse, senderOf } from '../server/requests.ts';
import type { Routes } from '../server/server.ts';
import type { Places, Request, SetupHost } from './api.ts';
import { MAX_CALL_BYTES, PIECE_BYTES } from './limits.ts';
import { SetupThread } from './thread.ts';

/** A card with less room than this counts as full. */
const FULL_BYTES = 1024 ** 2;
const NEEDS_DEVICES = /^devices\./;

export function setupRoutes(host: Peer<HostApi>, visitors: Visitors, places: Places): Routes {
  const thread = new SetupThread(places, {
    async ask<Name extends keyof SetupHost>(
      name: Name,
      ...args: Parameters<HostApi[Name]>
    ): Promise<unknown> {
      if (name === 'restart') await visitors.handOver();
      return host.call(name, ...args);
    },
  });

  /** A controller without a line does not restart by itself while a supervisor is at work. */
  function noteVisit(): void {
    if (places.noLine) void host.call('noteVisit');
  }

  /** A full card makes calls fail in many ways, so this looks at the free space and does not go by the kind of error. */
  async function refusal(error: unknown): Promise<never> {
    const isAboutFile = !(error instanceof ExplainedError) || error.problem.id === 'file.unreadable';
    if (isAboutFile && (await freeBytesIn(places.dataDir).catch(() => FULL_BYTES)) < FULL_BYTES)
      refuse(507, message('setup.storage.isFull'));
    if (error instanceof UserError) refuse(409, error.problem);
    throw error;
  }

  const routes: Routes = new Hono();
  async function answer(
    call: Call,
    request: Omit<Request, 'sender'>,
    needsDevices: boolean,
  ): Promise<Response> {
    const whole = { ...request, sender: senderOf(call) };
    const answered = needsDevices
      ? visitors.line(call).call('answerWithDevices', whole)
      : thread.call('answer', whole);
    return call.json({ ok: true, answer: await answered.catch(refusal) });
  }

  // These are the calls by which a line without users gets its first. Each checks its own proof.
  routes.post('/page/setup/:claim{claim\\.\\w+}', async (call) => {
    const { input } = await bodyOf(call);
    // This is refused here already, so that a stranger can neither start the set-up's thread nor fill its queue.
    if (!places.noLine && (await visitors.line(call).call('names')).length > 0)
      refuse(409, message('setup.ownership.hasUsers'));
    return answer(call, { name: call.req.param('claim'), input, author: null }, places.noLine !== null);
  });

  routes.post('/page/setup/:call', async (call) => {
    noteVisit();
    const [name, person] = [call.req.param('call'), await visitors.personOf(call)];
    const { input } = await bodyOf(call, MAX_CALL_BYTES);
    return answer(
      call,
      { name, input, author: { name: person.name, role: person.role } },
      NEEDS_DEVICES.test(name),
    );
  });

  routes.post('/page/upload', async (call) => {
    noteVisit();
    const { id = null, at: offset } = call.req.query();
    const bytes = await bytesOf(call, PIECE_BYTES);
    return call.json({ id: await thread.call('receive', id, Number(offset), bytes).catch(refusal) });
  });
  // A link cannot carry the session's token, so the id serves as the secret. Only a supervisor was told it, and it
  // works once.
  routes.get('/page/download/:id/:name', async (call) => {
    visitors.line(call);
    const { id, name } = call.req.param();
    const path = (await thread.call('collect', id)) ?? refuse(404, message('setup.transfer.downloadGone'));
    const file = await open(path);
    const { size } = await file.stat();
    await rm(path);
    return call.body(Readable.toWeb(file.createReadStream()) as ReadableStream, 200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': String(size),
      'Content-Disposition': `attachment; filename="${name.replace(/[^\w.-]/g, '_')}"`,
    });
  });
  return routes;
}
