/** Keeps a connection to a broker up. The line's link, its Sparkplug node and the monitor each have one. */

import { isDeepStrictEqual } from 'node:util';
import { type IClientOptions, type MqttClient, ReasonCodes } from 'mqtt';
import { type Message, message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { codeOf, ExplainedError, problemOf } from '../../base/errors.ts';
import { watchAcknowledgements } from './acknowledgements.ts';
import type { BrokerAddress } from './client.ts';
import { openClient } from './client.ts';
import { reasonsByCode } from './refusals.ts';

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 4000;
/** The waits are longer if the broker has said that it is busy, or that a quota is used up. */
const BUSY_RETRY_MS = { first: 4000, longest: 60_000 };
const CONNECT_TIMEOUT_MS = 10_000;
const KEEPALIVE_S = 10;
/** After a connection that has lasted this long, the waits between attempts start again from the shortest. */
const STEADY_MS = 5000;

/**
 * Reason codes, as text because that is how `codeOf` gives them. Where there are two, the first is that of MQTT 3.1.1.
 */
const VERSION_REFUSED = ['1', '132'];
const CLIENT_ID_REFUSED = ['2', '133'];
const SESSION_TAKEN_OVER = '142';
const RETAIN_REFUSED = '154';
const QOS_REFUSED = '155';

/** The parts of a CONNECT that the controller can give up if a broker does not support them. */
interface Terms {
  protocolVersion: 4 | 5;
  will: { qos?: 0; retain?: false };
}

const BEST_TERMS: Terms = { protocolVersion: 5, will: {} };

/**
 * What to offer next to a broker that has refused a CONNECT with this code. It is null if asking for less cannot help.
 */
function lesserTerms(terms: Terms, code: string | undefined): Terms | null {
  const { protocolVersion, will } = terms;
  if (protocolVersion === 5 && VERSION_REFUSED.includes(code ?? '')) return { ...terms, protocolVersion: 4 };
  if (code === RETAIN_REFUSED && !('retain' in will)) return { ...terms, will: { ...will, retain: false } };
  if (code === QOS_REFUSED && !('qos' in will)) return { ...terms, will: { ...will, qos: 0 } };
  return null;
}

/** Why an attempt has failed or a connection has ended. `code` is MQTT's reason code or Node's error code. */
interface Failure {
  problem: Message;
  code?: string | undefined;
}

const isBusy = ({ code = '' }: Failure): boolean => reasonsByCode[code] === 'busy';

function withRemedy(failure: Failure): Message {
  const { problem, code = '' } = failure;
  if (CLIENT_ID_REFUSED.includes(code)) return message('broker.needsClientId', { problem });
  return isBusy(failure) ? message('broker.needsQuota', { problem }) : problem;
}

/** The broker has ended the connection. `code` is its reason code, if it gave one. */
export interface HangUp {
  code: string | undefined;
}

export interface Loss {
  /** It is false if the network connection never came about, so that no broker can have seen the CONNECT. */
  mayHaveReachedBroker: boolean;
  /** The controller has given the connection up, because the broker acknowledged nothing. */
  wasUnacknowledged: boolean;
  /** A message that is too large was arriving. */
  wasFlooded: boolean;
  hangUp?: HangUp;
}

export interface ConnectionUser {
  /** Called before every attempt. */
  options(): Pick<IClientOptions, 'clientId' | 'will'>;
  /** `isCurrent` returns false once this client has been lost or closed. */
  onConnected(client: MqttClient, isCurrent: () => boolean): void;
  onMessage(topic: string, payload: Buffer, isRetained: boolean): void;
  /** Called when a connection is lost, and also after every attempt that fails. */
  onLost(loss: Loss): void;
  /** Called only when the problem differs from that of the attempt before, so that the log does not fill with it. */
  onProblem(problem: Message): void;
}

/**
 * Each attempt gets a new mqtt.js client, so that the library never queues or replays a message. Its queues have no
 * bound, and the journal already knows which events are unsent.
 */
export class Connection {
  readonly #address: BrokerAddress;
  readonly #user: ConnectionUser;
  readonly #clock: Clock;
  readonly #retry: Timer;
  #client: MqttClient | null = null;
  #retryMs = FIRST_RETRY_MS;
  #problem: Message | null = null;

  constructor(address: BrokerAddress, user: ConnectionUser, clock: Clock) {
    this.#address = address;
    this.#user = user;
    this.#clock = clock;
    this.#retry = new Timer(clock);
  }

  get client(): MqttClient | null {
    return this.#client?.connected ? this.#client : null;
  }

  /** Why the last attempt failed. It is null before the first attempt has ended, and after one has succeeded. */
  get problem(): Message | null {
    return this.#problem;
  }

  open(): void {
    if (this.#client === null && !this.#retry.isSet) this.#connect(BEST_TERMS);
  }

  /** Gives the connection up and tries again. */
  drop(problem: Message): void {
    this.#client?.emit('error', new ExplainedError(problem));
  }

  /** A broker does not publish the will after a clean disconnect, so `farewell` can publish the same message first. */
  async close(farewell?: (client: MqttClient) => Promise<unknown>, reasonCode?: number): Promise<void> {
    const client = this.#client;
    this.#retry.clear();
    this.#client = null;
    if (client?.connected)
      await Promise.race([farewell?.(client), new Promise<void>((resolve) => client.once('close', resolve))]);
    await client?.endAsync(!client.connected, reasonCode === undefined ? {} : { reasonCode });
  }

  #connect(terms: Terms): void {
    const { clientId, will } = this.#user.options();
    const { client, isFlooded } = openClient(this.#address, {
      clientId,
      will: will && { ...will, ...terms.will },
      protocolVersion: terms.protocolVersion,
      keepalive: KEEPALIVE_S,
      connectTimeout: CONNECT_TIMEOUT_MS,
      timerVariant: 'native',
      // The library would otherwise keep a buffer in memory for each of the 65,536 packet ids.
      writeCache: false,
    });
    this.#client = client;
    const startedAt = this.#clock.now();
    const isCurrent = (): boolean => this.#client === client;
    let mayHaveReachedBroker = false;
    let wasAccepted = false;

    const lose = (failure: Failure, loss: Partial<Loss> = {}): void => {
      if (!isCurrent()) return;
      this.#client = null;
      this.#user.onLost({ mayHaveReachedBroker, wasUnacknowledged: false, wasFlooded: isFlooded(), ...loss });
      // mqtt.js may be in the middle of failing its pending messages, and it throws if the client is ended during that.
      process.nextTick(() => client.end(true));
      const lesser = wasAccepted ? null : lesserTerms(terms, failure.code);
      if (lesser) this.#connect(lesser);
      else this.#retryLater(failure, this.#clock.now() - startedAt);
    };
    client.stream.once(this.#address.url.startsWith('mqtts') ? 'secureConnect' : 'connect', () => {
      mayHaveReachedBroker = true;
    });
    const unexplainedHangUp = { hangUp: { code: undefined } };
    client.on('error', (error) => {
      const code = codeOf(error);
      lose(
        { problem: problemOf(error), code },
        code === 'ECONNRESET' || code === 'EPIPE' ? unexplainedHangUp : {},
      );
    });
    // mqtt.js also closes the socket itself when a keep-alive times out. It emits an error first, so that case has been
    // handled above and is not blamed on the broker.
    client.on('close', () => lose({ problem: message('broker.closed') }, unexplainedHangUp));
    client.on('disconnect', ({ reasonCode = 0 }) => {
      const code = String(reasonCode);
      const reason = ReasonCodes[reasonCode as keyof typeof ReasonCodes];
      const problem = reason ? message('broker.ended', { reason }) : message('broker.endedWithoutReason');
      if (code === SESSION_TAKEN_OVER) lose({ problem: message('broker.idTaken') });
      else lose({ problem, code }, { hangUp: { code } });
    });
    watchAcknowledgements(client, () => {
      lose({ problem: message('broker.acknowledgesNothing') }, { wasUnacknowledged: true });
      // `lose` ignores a client that `close` has already taken. That one would wait for ever for its farewell to be
      // acknowledged.
      client.stream.destroy();
    });
    client.on('message', (topic, payload, { retain }) => {
      if (isCurrent()) this.#user.onMessage(topic, payload, retain);
    });
    client.on('connect', () => {
      if ('setNoDelay' in client.stream && typeof client.stream.setNoDelay === 'function')
        client.stream.setNoDelay(true);
      mayHaveReachedBroker = true;
      wasAccepted = true;
      this.#problem = null;
      if (isCurrent()) this.#user.onConnected(client, isCurrent);
    });
  }

  #retryLater(failure: Failure, lastedMs: number): void {
    const problem = withRemedy(failure);
    if (!isDeepStrictEqual(problem, this.#problem)) this.#user.onProblem(problem);
    this.#problem = problem;
    if (lastedMs >= STEADY_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#retryMs = isBusy(failure)
      ? Math.min(Math.max(this.#retryMs, BUSY_RETRY_MS.first), BUSY_RETRY_MS.longest)
      : Math.min(this.#retryMs, LONGEST_RETRY_MS);
    // The wait is partly random, so that a plant's lines do not all reconnect in the same instant.
    this.#retry.set(this.#retryMs * (0.5 + Math.random() / 2), () => this.#connect(BEST_TERMS));
    this.#retryMs *= 2;
  }
}
