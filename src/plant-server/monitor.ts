/** The plant page. It only listens to the broker, and has no route that changes anything. */
import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import type { Clock } from '../base/clock.ts';
import { UserError } from '../base/errors.ts';
import type { Log } from '../base/log.ts';
import { version } from '../base/version.ts';
import { type BrokerAddress, Connection } from '../links/mqtt/connection.ts';
import { DEFAULT_PREFIX } from '../links/mqtt/names.ts';
import type { Language } from '../locales/words.ts';
import type { MqttSettings } from '../settings/schema.ts';
import { Live } from '../ui/server/live.ts';
import { type Listening, type Routes, serve } from '../ui/server/server.ts';
import { textRoutes } from '../ui/server/text-routes.ts';
import { Plant, watchedTopics } from './plant.ts';

const BEAT_MS = 250;

/** Gives the page's address. */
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
      connected(client, isCurrent) {
        log.info(`Connected to ${broker.url}.`);
        // At QoS 1 a broker would wait for each few states to be acknowledged, and drop what it cannot queue.
        client.subscribe(
          watchedTopics.map((name) => `${prefix}+/${name}`),
          { qos: 0 },
          (error) =>
            error &&
            isCurrent() &&
            connection.drop(`${error.message}. Ask the broker's owner for read access to ${prefix}#`),
        );
      },
      message: (topic, payload, isRetained) => plant.hear(topic.slice(prefix.length), payload, isRetained),
      lost: () => plant.doubt(),
      complain: (problem) => log.warn(`No connection to ${broker.url}: ${problem}.`),
    },
    clock,
  );
  connection.open();

  let [isWatched, sent] = [false, ''];
  const live = new Live({ line: 'Rollcall', version, language }, (watched) => {
    isWatched = watched;
  });
  function beat(): void {
    clock.after(BEAT_MS, beat);
    if (!isWatched) return;
    const view = JSON.stringify(
      plant.view(connection.client ? null : `${broker.url}: ${connection.problem}`),
    );
    live.beat(clock.now(), view === sent ? null : view);
    sent = view;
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
      problem: (why) => reject(new UserError(`The page cannot be served: ${why}`)),
    }),
  );
}
