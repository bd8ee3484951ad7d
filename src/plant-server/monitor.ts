/**
 * The monitor, which serves the plant page. It only subscribes at the broker, and has no route that changes anything.
 */

import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { message } from '../../machines/message.ts';
import type { Clock } from '../base/clock.ts';
import { problemOf, UserError } from '../base/errors.ts';
import type { Log } from '../base/log.ts';
import { version } from '../base/version.ts';
import type { BrokerAddress } from '../links/mqtt/client.ts';
import { Connection } from '../links/mqtt/connection.ts';
import { DEFAULT_PREFIX } from '../links/mqtt/names.ts';
import { english } from '../locales/english.ts';
import type { Language } from '../locales/words.ts';
import type { MqttSettings } from '../settings/schema.ts';
import { Live } from '../ui/server/live.ts';
import { type Listening, type Routes, serve } from '../ui/server/server.ts';
import { textRoutes } from '../ui/server/text-routes.ts';
import { Plant, watchedTopics } from './plant.ts';

/** How often the open pages are sent the view. */
const BEAT_MS = 250;

/** Returns the page's address once it listens. */
export function startMonitor(
  broker: BrokerAddress & Pick<MqttSettings, 'topicPrefix' | 'clientId'>,
  web: Listening,
  language: Language,
  clock: Clock,
  log: Log,
): Promise<string> {
  const prefix = `${broker.topicPrefix ?? DEFAULT_PREFIX}/`;
  const plant = new Plant(clock);
  const connection: Connection = new Connection(
    broker,
    {
      options: () => ({ clientId: broker.clientId ?? `rollcall-monitor-${randomUUID().slice(0, 8)}` }),
      onConnected(client, isCurrent) {
        log.info(`Connected to ${broker.url}.`);
        // It subscribes at QoS 0. At QoS 1 a broker waits for an acknowledgement after every few messages, so with many
        // lines its queue would overflow and it would drop states.
        client.subscribe(
          watchedTopics.map((name) => `${prefix}+/${name}`),
          { qos: 0 },
          (error) =>
            error &&
            isCurrent() &&
            connection.drop(
              message('broker.needsReadAccess', { problem: problemOf(error), topic: `${prefix}#` }),
            ),
        );
      },
      onMessage: (topic, payload, isRetained) =>
        plant.receive(topic.slice(prefix.length), payload, isRetained),
      onLost: () => plant.markAllOffline(),
      onProblem: (problem) => log.warn(`No connection to ${broker.url}: ${english.say(problem)}.`),
    },
    clock,
  );
  connection.open();

  let isWatched = false;
  let sentView = '';
  const live = new Live({ line: 'Rollcall', version, language }, (watched) => {
    isWatched = watched;
  });
  function beat(): void {
    clock.after(BEAT_MS, beat);
    if (!isWatched) return;
    const problem = connection.client
      ? null
      : message('broker.problemAt', { url: broker.url, problem: connection.problem });
    const view = JSON.stringify(plant.view(problem));
    live.beat(clock.now(), view === sentView ? null : view);
    sentView = view;
  }
  beat();

  const routes: Routes = new Hono();
  routes.get('/page/lines/:name', (call) => {
    const details = plant.details(call.req.param('name'));
    return details ? call.json(details) : call.notFound();
  });
  return new Promise((listening, reject) =>
    serve(web, 'plant', live, [routes, textRoutes(language)], {
      listening,
      problem: (problem) => reject(new UserError(message('monitor.pageNotServed', { problem }))),
    }),
  );
}
