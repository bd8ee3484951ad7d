/** Connects to a broker once, for `rollcall doctor` and the Set-up tab, and finds out what it allows. */

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { codeOf, ExplainedError, messageOf } from '../../base/errors.ts';
import type { Refusal } from '../../line/vitals.ts';
import type { MqttSettings } from '../../settings/schema.ts';
import type { Credentials } from './credentials.ts';
import { type Limits, limitsOf } from './limits.ts';
import { rootOf } from './names.ts';
import { reasonsByCode, refusalOf } from './refusals.ts';

const BROKER_WITHIN_MS = 5000;
/** The error codes of a broker that does not understand MQTT 5, and has either said so or hung up. */
const NO_VERSION_5 = [undefined, '1', '129', '132', 'ECONNRESET'];

export interface Visit {
  root: string;
  limits: Limits;
  /** The broker has no MQTT 5, so it does not say when it refuses a message. */
  lacksMqtt5: boolean;
  refusal: Refusal<Message> | null;
}

async function connect({ url, clientId }: MqttSettings, credentials: Credentials): Promise<MqttClient> {
  const { openClient } = await import('./client.ts');
  const attempt = (protocolVersion: 4 | 5): Promise<MqttClient> =>
    new Promise((resolve, reject) => {
      const { client } = openClient(
        { url, credentials },
        // With the line's own client id, this connection would throw the running line off the broker.
        {
          ...(clientId && { clientId: `${clientId}-test` }),
          connectTimeout: BROKER_WITHIN_MS,
          protocolVersion,
        },
      );
      function fail(error: Error): void {
        client.end(true);
        reject(error);
      }
      const hungUp = (): void => fail(new ExplainedError(message('broker.closed')));
      client.on('error', fail).on('close', hungUp);
      client.once('connect', () => resolve(client.off('error', fail).off('close', hungUp)));
    });
  return attempt(5).catch((error: unknown) => {
    if (!NO_VERSION_5.includes(codeOf(error)) || /timeout/.test(messageOf(error))) throw error;
    return attempt(4);
  });
}

/** Some brokers refuse by hanging up or by never answering, so no answer within 5 s counts as a refusal too. */
function refusalIn(
  request: Promise<unknown>,
  refusal: (error?: unknown) => Refusal<Message>,
): Promise<Refusal<Message> | null> {
  const silence = sleep(BROKER_WITHIN_MS, null, { ref: false }).then(() => refusal());
  return Promise.race([request.then(() => null, refusal), silence]);
}

/**
 * Tries to subscribe to the commands and to publish a response. A response to a command that nobody sent is harmless,
 * whereas a message on any other topic would tell the plant something untrue about the line.
 */
async function tryAccess(
  client: MqttClient,
  root: string,
  mayPublish: boolean,
): Promise<Refusal<Message> | null> {
  const [command, response] = [`${root}command`, `${root}response`];
  const readRefusal = await refusalIn(client.subscribeAsync(command, { qos: 0 }), (error) =>
    refusalOf(command, error ? 'not-subscribed' : 'unacknowledged'),
  );
  if (readRefusal || !mayPublish) return readRefusal;
  const payload = JSON.stringify({ id: `setup-test-${randomUUID()}`, ok: true });
  return refusalIn(client.publishAsync(response, payload, { qos: 1 }), (error) => {
    const unstated = client.connected ? 'unacknowledged' : 'hangs-up';
    return refusalOf(response, reasonsByCode[codeOf(error) ?? ''] ?? unstated);
  });
}

/** Throws if it cannot connect. If `triesAccess` is false, it neither subscribes nor publishes. */
export async function visitBroker(
  settings: MqttSettings,
  credentials: Credentials,
  line: string,
  triesAccess = true,
): Promise<Visit> {
  const client = await connect(settings, credentials);
  client.on('error', () => {});
  const [root, limits] = [rootOf(line, settings.topicPrefix), limitsOf(client)];
  const lacksMqtt5 = client.options.protocolVersion !== 5;
  const refusal = triesAccess ? await tryAccess(client, root, !lacksMqtt5 && limits.qos > 0) : null;
  client.end(refusal !== null);
  return { root, limits, lacksMqtt5, refusal };
}
