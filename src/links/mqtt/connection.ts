/** Keeps a connection to the broker up. */

import mqtt, { ErrorWithReasonCode, type IClientOptions, type MqttClient, ReasonCodes } from 'mqtt';
import { type Clock, Timer } from '../../base/clock.ts';
import { codeOf, messageOf } from '../../base/errors.ts';
import { watchAcknowledgements } from './acknowledgements.ts';
import type { Credentials } from './credentials.ts';
import { reasonsByCode } from './refusals.ts';

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 4000;
/** For a broker that has said that it is busy, or that a quota is used up. */
const BUSY_RETRY_MS = { first: 4000, longest: 60_000 };
const CONNECT_TIMEOUT_MS = 10_000;
const KEEPALIVE_S = 10;
/** A connection that lasted this long was a good one, and the next attempt comes soon. */
const STEADY_MS = 5000;
/** An MQTT 5 broker drops a larger message, which spares this end from having to receive it. */
const MAX_PACKET_BYTES = 16 * 1024 * 1024;
const TAKEN_OVER = 142;
/** "Client identifier not valid", as MQTT 3.1.1 and 5 put it. */
const ID_REFUSED = ['2', '133'];

interface Terms {
  protocolVersion: 4 | 5;
  will: { qos?: 0; retain?: false };
}

const BEST_TERMS: Terms = { protocolVersion: 5, will: {} };

/** What to offer a broker that has refused a CONNECT for its version, or for its will's QoS or retain flag. */
function lesserTerms(terms: Terms, code: string | undefined): Terms | null {
  const { protocolVersion, will } = terms;
  if (protocolVersion === 5 && (code === '1' || code === '132')) return { ...terms, protocolVersion: 4 };
  if (code === '154' && !('retain' in will)) return { ...terms, will: { ...will, retain: false } };
  if (code === '155' && !('qos' in will)) return { ...terms, will: { ...will, qos: 0 } };
  return null;
}

function problemOf(error: unknown): string {
  const code = codeOf(error) ?? '';
  if (ID_REFUSED.includes(code))
    return `${messageOf(error)}. Ask the broker's owner for a client id, and set mqtt.clientId`;
  if (reasonsByCode[code] === 'busy') return `${messageOf(error)}. Ask the broker's owner for a higher quota`;
  return messageOf(error);
}

export interface Loss {
  /** False if its CONNECT cannot have reached a broker. */
  wasHeard: boolean;
  /** This end gave up, since the broker acknowledged nothing. */
  wasMute: boolean;
  /** The broker ended it, with this reason code if it gave one. */
  hangUp?: { code: string | undefined };
}

export interface BrokerAddress {
  url: string;
  credentials: Credentials;
}

export interface ConnectionUser {
  options(): Pick<IClientOptions, 'clientId' | 'will'>;
  /** `isCurrent` turns false when this client is lost. */
  connected(client: MqttClient, isCurrent: () => boolean): void;
  message(topic: string, payload: Buffer, isRetained: boolean): void;
  /** After every attempt. */
  lost(loss: Loss): void;
  /** Each cause once, for as long as it lasts. */
  complain(problem: string): void;
}

/**
 * Keeps a connection to the broker. Each attempt gets a new client, which leaves mqtt.js nothing to queue or
 * replay: its queues are unbounded, and the journal already knows what is unsent.
 */
export class Connection {
  readonly #address: BrokerAddress;
  readonly #user: ConnectionUser;
  readonly #clock: Clock;
  readonly #retry: Timer;
  #client: MqttClient | null = null;
  #retryMs = FIRST_RETRY_MS;
  #problem = '';

  constructor(address: BrokerAddress, user: ConnectionUser, clock: Clock) {
    this.#address = address;
    this.#user = user;
    this.#clock = clock;
    this.#retry = new Timer(clock);
  }

  get client(): MqttClient | null {
    return this.#client?.connected ? this.#client : null;
  }

  /** Why the last attempt failed; empty once one has succeeded. */
  get problem(): string {
    return this.#problem;
  }

  open(): void {
    if (this.#client === null && !this.#retry.isSet) this.#connect(BEST_TERMS);
  }

  /** Gives the connection up and tries again. */
  drop(error: unknown): void {
    this.#client?.emit('error', new Error(messageOf(error)));
  }

  /** A clean disconnect sends no will, so `farewell` says what the will would. */
  async close(farewell?: (client: MqttClient) => Promise<unknown>, reasonCode?: number): Promise<void> {
    const client = this.#client;
    this.#retry.clear();
    this.#client = null;
    if (client?.connected)
      await Promise.race([farewell?.(client), new Promise<void>((gone) => client.once('close', gone))]);
    await client?.endAsync(!client.connected, reasonCode === undefined ? {} : { reasonCode });
  }

  #connect(terms: Terms): void {
    const { clientId, will } = this.#user.options();
    const client = mqtt.connect(this.#address.url, {
      ...this.#address.credentials,
      clientId,
      will: will && { ...will, ...terms.will },
      protocolVersion: terms.protocolVersion,
      keepalive: KEEPALIVE_S,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
      timerVariant: 'native',
      // Its debug output would show the password.
      log: () => {},
      // The cache is 65,536 buffers.
      writeCache: false,
      properties: { maximumPacketSize: MAX_PACKET_BYTES },
    });
    this.#client = client;
    const startedAt = this.#clock.now();
    const isCurrent = (): boolean => this.#client === client;
    let [wasHeard, wasAccepted] = [false, false];

    const lose = (error: unknown, how: Partial<Loss> = {}): void => {
      if (!isCurrent()) return;
      this.#client = null;
      this.#user.lost({ wasHeard, wasMute: false, ...how });
      // This can be called while mqtt.js fails its pending messages, and ending it in the midst of that throws.
      process.nextTick(() => client.end(true));
      const lesser = wasAccepted ? null : lesserTerms(terms, codeOf(error));
      if (lesser) this.#connect(lesser);
      else this.#retryLater(error, this.#clock.now() - startedAt);
    };
    client.stream.once(this.#address.url.startsWith('mqtts') ? 'secureConnect' : 'connect', () => {
      wasHeard = true;
    });
    const unexplained = { hangUp: { code: undefined } };
    client.on('error', (error) =>
      lose(error, /^(ECONNRESET|EPIPE)$/.test(codeOf(error) ?? '') ? unexplained : {}),
    );
    // At a keep-alive's time-out mqtt.js closes the socket, but its error comes first.
    client.on('close', () => lose('the connection was closed', unexplained));
    client.on('disconnect', ({ reasonCode = 0 }) => {
      const reason = ReasonCodes[reasonCode as keyof typeof ReasonCodes] || 'no reason';
      if (reasonCode === TAKEN_OVER) lose('another client has taken its id');
      else
        lose(new ErrorWithReasonCode(`the broker has ended the connection (${reason})`, reasonCode), {
          hangUp: { code: String(reasonCode) },
        });
    });
    watchAcknowledgements(client, () => {
      lose('the broker acknowledges nothing', { wasMute: true });
      // It may be one that is closing, and waits for the answer to its farewell.
      client.stream.destroy();
    });
    client.on(
      'message',
      (topic, payload, { retain }) => isCurrent() && this.#user.message(topic, payload, retain),
    );
    client.on('connect', () => {
      if ('setNoDelay' in client.stream && typeof client.stream.setNoDelay === 'function')
        client.stream.setNoDelay(true);
      [wasHeard, wasAccepted] = [true, true];
      this.#problem = '';
      if (isCurrent()) this.#user.connected(client, isCurrent);
    });
  }

  #retryLater(error: unknown, lastedMs: number): void {
    const [problem, isBusy] = [problemOf(error), reasonsByCode[codeOf(error) ?? ''] === 'busy'];
    if (problem !== this.#problem) this.#user.complain(problem);
    this.#problem = problem;
    if (lastedMs >= STEADY_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#retryMs = isBusy
      ? Math.min(Math.max(this.#retryMs, BUSY_RETRY_MS.first), BUSY_RETRY_MS.longest)
      : Math.min(this.#retryMs, LONGEST_RETRY_MS);
    // Jitter keeps a plant's lines from all coming back in the same instant.
    this.#retry.set(this.#retryMs * (0.5 + Math.random() / 2), () => this.#connect(BEST_TERMS));
    this.#retryMs *= 2;
  }
}
