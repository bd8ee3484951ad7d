/** Connects to a broker once, to try it. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import { codeOf, messageOf } from '../../base/errors.ts';
import type { Refusal } from '../../line/vitals.ts';
import type { MqttSettings } from '../../settings/schema.ts';
import type { Credentials } from './credentials.ts';
import { type Limits, limitsOf } from './limits.ts';
import { rootOf } from './names.ts';
import { reasonsByCode, refusalOf } from './refusals.ts';

const BROKER_WITHIN_MS = 5000;
/** The broker has not understood MQTT 5, and has said so or hung up. */
const NO_VERSION_5 = [undefined, '1', '129', '132', 'ECONNRESET'];

export interface Visit {
  root: string;
  limits: Limits;
  /** Without MQTT 5, a broker does not say what it refuses. */
  isOld: boolean;
  refusal: Refusal | null;
}

async function connect({ url, clientId }: MqttSettings, credentials: Credentials): Promise<MqttClient> {
  const { default: mqtt } = await import('mqtt');
  const options = {
    ...credentials,
    // Under the line's own client id, this would throw the line off the broker.
    ...(clientId && { clientId: `${clientId}-test` }),
    connectTimeout: BROKER_WITHIN_MS,
    reconnectPeriod: 0,
    // Its debug output would show the password.
    log: () => {},
  };
  return mqtt.connectAsync(url, { ...options, protocolVersion: 5 }, false).catch((error: unknown) => {
    if (!NO_VERSION_5.includes(codeOf(error)) || /timeout/.test(messageOf(error))) throw error;
    return mqtt.connectAsync(url, { ...options, protocolVersion: 4 }, false);
  });
}

/** Some brokers refuse by hanging up, or by never answering. */
function refusalIn(
  request: Promise<unknown>,
  refusal: (error?: unknown) => Refusal,
): Promise<Refusal | null> {
  const silence = sleep(BROKER_WITHIN_MS, null, { ref: false }).then(() => refusal());
  return Promise.race([request.then(() => null, refusal), silence]);
}

/** Any other topic of the line would tell the plant something untrue. An answer to no command tells it nothing. */
async function tryAccess(client: MqttClient, root: string, mayPublish: boolean): Promise<Refusal | null> {
  const [command, response] = [`${root}command`, `${root}response`];
  const unread = await refusalIn(client.subscribeAsync(command, { qos: 0 }), (error) =>
    refusalOf(command, error ? 'not-subscribed' : 'unacknowledged'),
  );
  if (unread || !mayPublish) return unread;
  const answer = JSON.stringify({ id: `setup-test-${randomUUID()}`, ok: true });
  return refusalIn(client.publishAsync(response, answer, { qos: 1 }), (error) => {
    const unstated = client.connected ? 'unacknowledged' : 'hangs-up';
    return refusalOf(response, reasonsByCode[codeOf(error) ?? ''] ?? unstated);
  });
}

/** It throws if there is no connection. Without `triesAccess` it only connects. */
export async function visitBroker(
  settings: MqttSettings,
  credentials: Credentials,
  line: string,
  triesAccess = true,
): Promise<Visit> {
  const client = await connect(settings, credentials);
  client.on('error', () => {});
  const [root, limits] = [rootOf(line, settings.topicPrefix), limitsOf(client)];
  const isOld = client.options.protocolVersion !== 5;
  const refusal = triesAccess ? await tryAccess(client, root, !isOld && limits.qos > 0) : null;
  client.end(refusal !== null);
  return { root, limits, isOld, refusal };
}
