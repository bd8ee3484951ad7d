/**
 * Who may use each route of the line's page. Every request passes through this table, and a route that is not in it is
 * not served. docs/access.md has the same table for people, and a test keeps the two alike.
 */
import { Hono } from 'hono';
import { message } from '../../../machines/message.ts';
import { type Call, refuse } from '../server/requests.ts';
import type { Routes } from '../server/server.ts';
import type { Visitors } from './visitors.ts';

/**
 * - `reader` is anyone, unless `web.signInToRead` is set. It is then a signed-in person, or a program with the token.
 * - `byCommand` means that the role that is needed depends on the command. The line checks it, as it does for MQTT.
 * - `bySecret` means that the request carries a secret of its own, such as the set-up code or the id of a download.
 */
export type Rule = 'anyone' | 'reader' | 'signedIn' | 'supervisor' | 'byCommand' | 'bySecret';

export const access: Record<string, Rule> = {
  'GET /metrics': 'anyone',
  'GET /page/texts': 'anyone',
  'GET /page/names': 'anyone',
  'POST /page/sign-in': 'anyone',
  'POST /page/sign-out': 'anyone',
  'POST /page/demo': 'anyone',
  'POST /page/command': 'byCommand',
  'GET /page/jobs': 'reader',
  'GET /page/order-elements': 'reader',
  'GET /page/rolls': 'reader',
  'GET /page/rolls/:id': 'reader',
  'GET /page/orders': 'reader',
  'GET /page/find': 'reader',
  'GET /page/search': 'reader',
  'GET /reports/:kind/:file': 'reader',
  'POST /page/stay': 'signedIn',
  'POST /page/effect': 'signedIn',
  'POST /page/capture': 'signedIn',
  'POST /page/end-capture': 'signedIn',
  'POST /page/borrow-scanner': 'supervisor',
  'POST /page/return-scanner': 'supervisor',
  'POST /page/setup/:call': 'supervisor',
  'POST /page/upload': 'supervisor',
  'POST /page/setup/:claim': 'bySecret',
  'GET /page/download/:id/:name': 'bySecret',
};

async function check(rule: Rule, call: Call, visitors: Visitors): Promise<void> {
  if (rule === 'reader') await visitors.admitReader(call);
  if (rule === 'signedIn') await visitors.personOf(call);
  if (rule === 'supervisor' && (await visitors.personOf(call)).role !== 'supervisor')
    refuse(403, message('setup.onlySupervisor'));
}

/** Puts each route behind its rule. It throws if a route has none. */
export function guarded(groups: Routes[], visitors: Visitors): Routes {
  const app: Routes = new Hono();
  for (const { method, path, handler } of groups.flatMap(({ routes }) => routes)) {
    // The table leaves out the patterns that a path's parameters must match.
    const name = `${method} ${path.replace(/\{.*?\}/g, '')}`;
    const rule = access[name];
    if (rule === undefined) throw new Error(`The route ${name} has no rule in the table of access.`);
    app.on(method, path, async (call, next) => {
      await check(rule, call, visitors);
      return handler(call, next);
    });
  }
  return app;
}
