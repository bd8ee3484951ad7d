/** The HTTP routes of the Set-up tab: its calls, uploads and downloads. */

import { open, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import type { Peer } from '../../base/threads.ts';
import type { HostApi } from '../line-server/host.ts';
import type { Visitors } from '../line-server/visitors.ts';
import { bodyOf, bytesOf, type Call, refuse, senderOf } from '../server/requests.ts';
import type { Routes } from '../server/server.ts';
import type { Places, Request, SetupHost } from './api.ts';
import { MAX_CALL_BYTES, PIECE_BYTES } from './limits.ts';
import { SetupThread } from './thread.ts';

/** The calls by which a line without users gets its first. They need no sign-in, and each checks its own proof. */
const OPEN = /^claim\./;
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

  async function supervisorOf(call: Call): Promise<Request['author']> {
    const { name, role } = await visitors.personOf(call);
    if (role !== 'supervisor') refuse(403, message('setup.onlySupervisor'));
    if (places.noLine) void host.call('noteVisit');
    return { name, role };
  }

  const refusal = (error: unknown): never => {
    if (error instanceof UserError) refuse(409, error.problem);
    throw error;
  };

  const routes: Routes = new Hono();
  routes.post('/page/setup/:name', async (call) => {
    const name = call.req.param('name');
    const isOpen = OPEN.test(name);
    const author = isOpen ? null : await supervisorOf(call);
    const { input } = await bodyOf(call, isOpen ? undefined : MAX_CALL_BYTES);
    const request: Request = {
      name,
      input,
      author,
      sender: senderOf(call),
    };
    // This is refused here already, so that a stranger can neither start the set-up's thread nor fill its queue.
    if (isOpen && !places.noLine && (await visitors.line(call).call('names')).length > 0)
      refuse(409, message('setup.ownership.hasUsers'));
    const answer =
      NEEDS_DEVICES.test(name) || (isOpen && places.noLine)
        ? visitors.line(call).call('answerWithDevices', request)
        : thread.call('answer', request);
    return call.json({ ok: true, answer: await answer.catch(refusal) });
  });
  routes.post('/page/upload', async (call) => {
    await supervisorOf(call);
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
