/** The routes that reach the decision thread. Each is bounded here, so that no flood gets that far. */

import { Hono } from 'hono';
import { isMessage } from '../../../machines/message.ts';
import type { Peer } from '../../base/threads.ts';
import type { Result } from '../../line/published.ts';
import type { Role } from '../../settings/roles.ts';
import { RateLimit } from '../server/rate-limit.ts';
import { bodyOf, type Call, refuse, senderOf, tokenOf } from '../server/requests.ts';
import type { Routes } from '../server/server.ts';
import type { HostApi } from './host.ts';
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
  let stopping: Promise<Result> | null = null;

  /** Where nobody can sign in, a failed roll could otherwise never be acknowledged. */
  async function authorOf(call: Call, action: unknown): Promise<{ name?: string; role: Role }> {
    const isOpen = action === 'acknowledge' && (await line(call).call('names')).length === 0;
    return isOpen ? { role: 'operator' } : personOf(call);
  }

  async function needSupervisor(call: Call): Promise<void> {
    if ((await personOf(call)).role !== 'supervisor')
      refuse(403, 'Only a supervisor may borrow the scanner.');
  }

  const sessionOf = ({ key, ...person }: Person, token: string): Session => ({ ...person, token, idleMs });

  /** Never refused. In a flood, stops wait their turn, and those that wait together go as one. */
  function stop(user: string | undefined): Promise<Result> {
    const send = (): Promise<Result> => host.call('command', { action: 'stop', user }, undefined, undefined);
    if (stops.take('')) return send();
    stopping ??= new Promise((resolve) => setTimeout(resolve, 50)).then(() => {
      stopping = null;
      return send();
    });
    return stopping;
  }

  const routes: Routes = new Hono();
  routes.get('/metrics', async (call) => {
    const health = (await line(call).call('health')) ?? refuse(503, 'The controller has not started.');
    const { type, text } = await (await import('../../links/metrics.ts')).metricsOf(lineName, health);
    return call.body(text, 200, { 'Content-Type': type });
  });
  routes.get('/page/names', async (call) => call.json(await line(call).call('names')));
  routes.get('/page/jobs', async (call) => call.json(await line(call).call('jobs')));
  routes.post('/page/sign-in', async (call) => {
    const { name, pin } = await bodyOf(call);
    if (typeof name !== 'string' || typeof pin !== 'string')
      return refuse(400, 'Give a name and a PIN, as text.');
    if (!signIns.take(senderOf(call))) refuse(429, 'Too many tries. Wait a minute.');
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
    if (fields.action === 'stop') return answer(call, await stop(sessions.find(tokenOf(call))?.name));
    const { name, role } = await authorOf(call, fields.action);
    const seen = typeof seenCauses === 'number' ? seenCauses : undefined;
    const result = await host.call('command', { ...fields, user: name }, role, seen);
    return answer(call, result);
  });
  routes.post('/page/capture', async (call) => {
    const { job } = await bodyOf(call);
    const { role } = await personOf(call);
    if (typeof job !== 'string' || job.length > 64) return refuse(400, "Give the job's name, as text.");
    const captured = await host.call('capture', job, role);
    return 'error' in captured ? refuse(409, captured.error) : call.json(captured);
  });
  routes.post('/page/end-capture', async (call) => {
    await personOf(call);
    await host.call('endCapture');
    return call.json({ ok: true });
  });
  routes.post('/page/borrow-scanner', async (call) => {
    await needSupervisor(call);
    const { after } = await bodyOf(call);
    const lent = await host.call('lendScanner', Number.isSafeInteger(after) ? Number(after) : null);
    return 'error' in lent ? refuse(409, lent.error) : call.json(lent);
  });
  routes.post('/page/return-scanner', async (call) => {
    await needSupervisor(call);
    await host.call('takeScannerBack');
    return call.json({ ok: true });
  });
  routes.post('/page/demo', async (call) => {
    const isDone = await line(call).call('demo', String((await bodyOf(call)).control));
    return isDone
      ? call.json({ ok: true })
      : call.json({ ok: false, error: 'That cannot be done now.' }, 409);
  });
  return routes;
}
