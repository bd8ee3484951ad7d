/** Puts the routes of the line's page together and starts the server. It runs on the page's thread. */

import { parentPort, workerData } from 'node:worker_threads';
import { Peer } from '../../base/threads.ts';
import { Live } from '../server/live.ts';
import { serve } from '../server/server.ts';
import { textRoutes } from '../server/text-routes.ts';
import { setupRoutes } from '../setup/routes.ts';
import { guarded } from './access.ts';
import type { HostApi, PageApi, PageSettings } from './host.ts';
import { lineRoutes } from './line-routes.ts';
import { recordRoutes } from './record-routes.ts';
import { Visitors } from './visitors.ts';

/** The line is told once of each local address at which the page is reached, up to this many addresses. */
const MAX_ADDRESSES = 64;

const settings: PageSettings = workerData;
const { web, about, source, places } = settings;
const live = new Live(about, (isWatched) => void host.call('watch', isWatched));
const api: PageApi = { beat: (at, view) => live.beat(at, view) };
const host = new Peer<HostApi>(parentPort, api);

const visitors = new Visitors(host, settings);
const reachedAt = new Set<string>();

const routes = [
  textRoutes(about.language),
  lineRoutes(host, visitors, about.line, web.idleMs),
  ...(places ? [setupRoutes(host, visitors, places)] : []),
  ...(source ? [recordRoutes(source, about.language)] : []),
];

await Promise.all([host.call('mayListen'), visitors.takeOver()]);
serve(web, 'line', live, [guarded(routes, visitors)], {
  listening(url) {
    void visitors.endHandOver();
    void host.call('listening', url);
  },
  failed: (text) => void host.call('failed', text),
  problem: (why) => void host.call('problem', why),
  reached(address) {
    if (reachedAt.has(address) || reachedAt.size >= MAX_ADDRESSES) return;
    reachedAt.add(address);
    void host.call('reached', address);
  },
});
