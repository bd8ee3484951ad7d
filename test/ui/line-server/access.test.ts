import { Hono } from 'hono';
import { expect, it } from 'vitest';
import { access, guarded } from '../../../src/ui/line-server/access.ts';
import { lineRoutes } from '../../../src/ui/line-server/line-routes.ts';
import { recordRoutes } from '../../../src/ui/line-server/record-routes.ts';
import { textRoutes } from '../../../src/ui/server/text-routes.ts';
import { setupRoutes } from '../../../src/ui/setup/routes.ts';
import { documentedAccess } from '../../support/access.ts';

it('has the same rule for each route as the manual', () => {
  const inWords = (rule) => rule.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
  expect(documentedAccess()).toEqual(Object.entries(access).map(([route, rule]) => [route, inWords(rule)]));
});

it('has a route for each rule, and a rule for each route', () => {
  const groups = [textRoutes('en'), lineRoutes({}, {}), setupRoutes({}, {}, {}), recordRoutes({}, 'en')];
  const served = guarded(groups, {}).routes.map(
    ({ method, path }) => `${method} ${path.replace(/\{.*?\}/g, '')}`,
  );
  expect(served.sort()).toEqual(Object.keys(access).sort());
});

it('serves nothing if a route has no rule', () => {
  const routes = new Hono().get('/page/new', (call) => call.text('open'));
  expect(() => guarded([routes], {})).toThrow('GET /page/new has no rule');
});
