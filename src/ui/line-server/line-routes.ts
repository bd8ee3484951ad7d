/**
 * The routes that call the decision thread. They are rate-limited here, on the page's thread, so that a flood of
 * requests cannot slow down the line.
 */

import { Hono } from 'hono';
import { actions, isActionName } from '../../../machines/actions/table.ts';
import { isMessage, message } from '../../../machines/message.ts';
import type { Peer } from '../../base/threads.ts';
import type { Result } from '../../line/published.ts';
import type { Role } from '../../settings/roles.ts';
import { RateLimit } from '../server/rate-limit.ts';
import { bodyOf, type Call, refuse, senderOf, tokenOf } from '../server/requests.ts';
import type { Routes } from '../server/server.ts';
import type { HostApi } from './host.ts';
import { mayOverlap } from './overlap.ts';
import { linkKeyOf } from './sessions.ts';
import type { Person, Session } from './view.ts';
import { CALLS_PER_SECOND, type Visitors } from './visitors.ts';

const SIGN_INS_PER_MINUTE = 20;

const answer = (call: Call, result: Result): Response =>
  result.ok ? call.json(result) : refuse(409, result.error);

export function lineRoutes(
  host: Peer<HostApi>,
  visitors: Visitors,
  lineName: string,
  idleMs: number,
): Routes {
  const { sessions } = visitors;
  const line = (call: Call): Peer<HostApi> => visitors.line(call);
  const personOf = (call: Call): Promise<Person> => visitors.personOf(call);
  const signIns = new RateLimit(SIGN_INS_PER_MINUTE, 60_000);
  const stops = new RateLimit(CALLS_PER_SECOND, 1000);
  let queuedStop: Promise<Result> | null = null;

  /**
   * Who gives this command. On a line without users, anybody may acknowledge a failed roll, or it could never be done.
   */
  async function authorOf(call: Call, action: unknown): Promise<{ name?: string; role: Role }> {
    const isForAnyRole = isActionName(action) && actions[action].role === 'anyRole';
    const needsNoSignIn = isForAnyRole && (await line(call).call('names')).length === 0;
    return needsNoSignIn ? { role: 'operator' } : personOf(call);
  }

  const sessionOf = ({ key, ...person }: Person, token: string): Session => ({
    ...person,
    token,
    linkKey: linkKeyOf(token),
    idleMs,
  });

  /** A stop is never refused. Beyond the rate limit, the stops of the next 50 ms are sent to the line as one. */
  function stop(person: Person | undefined): Promise<Result> {
    const send = (): Promise<Result> => host.call('stop', person);
    if (stops.take('')) return send();
    queuedStop ??= new Promise((resolve) => setTimeout(resolve, 50)).then(() => {
      queuedStop = null;
      return send();
    });
    return queuedStop;
  }

  const routes: Routes = new Hono();
  routes.get('/metrics', async (call) => {
    const health = (await line(call).call('health')) ?? refuse(503, message('server.noHealthYet'));
    const { type, text } = await (await import('../../links/metrics.ts')).metricsOf(lineName, health);
    return call.body(text, 200, { 'Content-Type': type });
  });
  routes.get('/page/names', async (call) => call.json(await line(call).call('names')));
  routes.get('/page/jobs', async (call) => call.json(await line(call).call('jobs')));
  routes.get('/page/order-elements', async (call) =>
    call.json(await line(call).call('askedOfOrders', (call.req.query('job') ?? '').slice(0, 64))),
  );
  routes.post('/page/sign-in', async (call) => {
    const { name, pin } = await bodyOf(call);
    if (typeof name !== 'string' || typeof pin !== 'string')
      return refuse(400, message('server.nameAndPinNeeded'));
    if (!signIns.take(senderOf(call))) refuse(429, message('signIn.tooManyTries'));
    const person = await line(call).call('signIn', name, pin);
    return isMessage(person) ? refuse(401, person) : call.json(sessionOf(person, sessions.keep(person)));
  });
  routes.post('/page/stay', async (call) => call.json(sessionOf(await personOf(call), tokenOf(call))));
  routes.post('/page/sign-out', (call) => {
    sessions.end(tokenOf(call));
    return call.json({ ok: true });
  });
  routes.post('/page/command', async (call) => {
    const { seenCauses, ...fields } = await bodyOf(call);
    if (fields.action === 'stop') return answer(call, await stop(sessions.find(tokenOf(call))));
    const { name, role } = await authorOf(call, fields.action);
    if (fields.action === 'start-order' && fields.overlap === true && !mayOverlap(await personOf(call)))
      refuse(403, message('newOrder.needsQuality'));
    const seen = typeof seenCauses === 'number' ? seenCauses : undefined;
    const result = await host.call('command', { ...fields, user: name }, role, seen);
    return answer(call, result);
  });
  routes.post('/page/effect', async (call) => {
    const fields = await bodyOf(call);
    const effect = await line(call).call('effect', fields);
    return isMessage(effect) ? refuse(409, effect) : call.json(effect);
  });
  routes.post('/page/capture', async (call) => {
    const { job } = await bodyOf(call);
    const { role } = await personOf(call);
    if (typeof job !== 'string' || job.length > 64) return refuse(400, message('server.jobNameNeeded'));
    const captured = await host.call('capture', job, role);
    return 'error' in captured ? refuse(409, captured.error) : call.json(captured);
  });
  routes.post('/page/end-capture', async (call) => {
    await host.call('endCapture');
    return call.json({ ok: true });
  });
  routes.post('/page/borrow-scanner', async (call) => {
    const { after } = await bodyOf(call);
    const lent = await host.call('lendScanner', Number.isSafeInteger(after) ? Number(after) : null);
    return 'error' in lent ? refuse(409, lent.error) : call.json(lent);
  });
  routes.post('/page/return-scanner', async (call) => {
    await host.call('takeScannerBack');
    return call.json({ ok: true });
  });
  routes.post('/page/demo', async (call) => {
    const isDone = await line(call).call('demo', String((await bodyOf(call)).control));
    return isDone ? call.json({ ok: true }) : refuse(409, message('server.demoCannot'));
  });
  return routes;
}
