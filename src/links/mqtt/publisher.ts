/**
 * Publishes a line's topics over one connection, within the broker's limits, and tries again what the broker refuses.
 * Each topic has a queue of its own, so that a topic that is refused does not hold up the others.
 */
import type { MqttClient } from 'mqtt';
import type { Message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { codeOf, problemOf } from '../../base/errors.ts';
import type { Refusal } from '../../line/vitals.ts';
import type { HangUp } from './connection.ts';
import type { InferredLimits } from './inferred-limits.ts';
import { type Limits, limitsOf, maxPayloadBytes } from './limits.ts';
import { type Topic, topics } from './names.ts';
import { type Refusals, reasonsByCode, refusalOf } from './refusals.ts';
import { shortened } from './shorten.ts';

const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30_000;
/**
 * For this long after a refusal, a topic sends one message at a time, so that a later one cannot overtake a refused
 * one.
 */
const ONE_AT_A_TIME_MS = 60_000;
/**
 * A hang-up this soon after a refusal is blamed on the refused message. Mosquitto 2.0.11 hangs up like that if it is
 * configured with `max_queued_messages 0`.
 */
const HANG_UP_AFTER_REFUSAL_MS = 1000;
/** The line remembers the answers to as many command ids, so a sender can get a dropped response by asking again. */
const MAX_RESPONSES = 10_000;
/** Beyond these, the oldest message is skipped. `sendEvents` and `StateFeed` limit the other two topics themselves. */
const maxWaiting: Partial<Record<Topic, number>> = { availability: 1, health: 1, response: MAX_RESPONSES };

interface Publication {
  /** It rises across all topics, so that they are published in the order in which they were handed in. */
  serial: number;
  payload: string;
  retain: boolean;
  onDone(isSkipped?: boolean): void;
}

interface Queue {
  topic: Topic;
  /** The topic's full name on the broker. */
  name: string;
  isRetained: boolean;
  inferred: InferredLimits;
  waiting: Publication[];
  latest: Publication | null;
  /** While this is set, nothing is sent from the queue. */
  pause: Timer;
  /** The pause applies only to the refused message. A newer one replaces it, and is tried at once. */
  newerEndsPause: boolean;
  retryMs: number;
  oneAtATimeUntil: number;
}

/** A publication that has been sent, and that the broker has not yet answered. */
interface InFlight {
  queue: Queue;
  publication: Publication;
  bytes: number;
  isShortened: boolean;
}

export interface PublisherParts {
  root: string;
  inferredLimits: Record<Topic, InferredLimits>;
  refusals: Refusals;
  clock: Clock;
}

function newQueue(topic: Topic, { root, inferredLimits, clock }: PublisherParts): Queue {
  return {
    topic,
    name: root + topic,
    isRetained: topics[topic],
    inferred: inferredLimits[topic],
    waiting: [],
    latest: null,
    pause: new Timer(clock),
    newerEndsPause: false,
    retryMs: FIRST_RETRY_MS,
    oneAtATimeUntil: 0,
  };
}

export class Publisher {
  readonly limits: Limits;
  readonly #client: MqttClient;
  readonly #refusals: Refusals;
  readonly #clock: Clock;
  readonly #queues: Queue[];
  readonly #inFlight = new Set<InFlight>();
  #nextSerial = 0;
  #isEnded = false;
  /** The broker's latest answer, if that was a refusal. */
  #lastRefusal: { inferred: InferredLimits; reason: Refusal['reason']; time: number } | null = null;
  /** Only at QoS 0: what has been sent since the last ping. */
  readonly #sentSincePing: InFlight[] = [];
  /** Only at QoS 0: for each ping that is unanswered, what was sent before it. */
  readonly #sentBeforePings: InFlight[][] = [];

  constructor(client: MqttClient, parts: PublisherParts) {
    this.limits = limitsOf(client);
    this.#client = client;
    this.#refusals = parts.refusals;
    this.#clock = parts.clock;
    this.#queues = (Object.keys(topics) as Topic[]).map((topic) => newQueue(topic, parts));
    for (const { topic, inferred, pause } of this.#queues) {
      if (inferred.suspendedForMs > 0) pause.set(inferred.suspendedForMs, () => this.#sendWaiting());
      else this.#refusals.set(topic, null);
    }
    if (this.limits.qos === 0) this.#usePingsAsAcknowledgements();
  }

  /** `onDone` is called as `Send` in `outbox.ts` describes. */
  send(topic: Topic, payload: string, retain: boolean, onDone: Publication['onDone']): void {
    const queue = this.#queueOf(topic);
    if (this.#isEnded || queue === undefined) return;
    const { waiting, pause } = queue;
    queue.latest = { serial: this.#nextSerial++, payload, retain: retain && this.limits.canRetain, onDone };
    waiting.push(queue.latest);
    const capacity = queue.isRetained && pause.isSet ? 1 : (maxWaiting[topic] ?? waiting.length);
    const skipped = waiting.splice(0, waiting.length - capacity);
    if (queue.newerEndsPause) pause.clear();
    this.#sendWaiting();
    for (const publication of skipped) publication.onDone(true);
  }

  /** Another controller has taken over the topics. Responses are kept, since this controller still answers commands. */
  dropWaiting(): void {
    for (const queue of this.#queues) {
      if (queue.topic === 'response') continue;
      queue.waiting = [];
      queue.latest = null;
    }
  }

  /** Publishes "offline" behind everything that is waiting, unless the broker is known to hang up on that topic. */
  sendOffline(): Promise<unknown> {
    return new Promise((resolve) => {
      const queue = this.#queueOf('availability');
      if (queue?.inferred.suspendedForMs !== 0) return resolve(null);
      queue.pause.clear();
      this.send('availability', 'offline', true, resolve);
    });
  }

  /** The connection has ended. If the broker ended it, this works out which topic may have been the cause. */
  end(hangUp?: HangUp): void {
    this.#isEnded = true;
    for (const { pause } of this.#queues) pause.clear();
    const stated = reasonsByCode[hangUp?.code ?? ''];
    if (hangUp === undefined || stated === 'busy') return;
    if (this.#lastRefusal && this.#clock.now() - this.#lastRefusal.time < HANG_UP_AFTER_REFUSAL_MS) {
      if (this.#lastRefusal.reason !== 'too-large') this.#lastRefusal.inferred.suspend();
      return;
    }
    const bytesByQueue = new Map([...this.#inFlight].map(({ queue, bytes }) => [queue, bytes]));
    for (const [{ topic, name, inferred }, bytes] of bytesByQueue) {
      const reason = inferred.noteHangUp(bytes, this.#inFlight.size === 1, stated);
      if (reason) this.#refusals.set(topic, refusalOf(name, reason));
    }
  }

  #queueOf(topic: Topic): Queue | undefined {
    return this.#queues.find((queue) => queue.topic === topic);
  }

  /**
   * At QoS 0 a broker acknowledges nothing. Its answer to a ping shows that all that was sent before has reached it.
   */
  #usePingsAsAcknowledgements(): void {
    this.#client.on('packetsend', ({ cmd }) => {
      if (cmd === 'pingreq') this.#sentBeforePings.push(this.#sentSincePing.splice(0));
    });
    this.#client.on('packetreceive', ({ cmd }) => {
      if (cmd === 'pingresp') for (const sent of this.#sentBeforePings.shift() ?? []) this.#onAnswer(sent);
    });
  }

  /** Sends the oldest waiting publications, for as long as the broker's window has room. */
  #sendWaiting(): void {
    while (!this.#isEnded && this.#inFlight.size < this.limits.window) {
      const activeQueues = [...this.#inFlight].map(({ queue }) => queue);
      const now = this.#clock.now();
      const [next] = this.#queues
        .filter((queue) => queue.waiting.length > 0 && !queue.pause.isSet)
        .filter((queue) => now >= queue.oneAtATimeUntil || !activeQueues.includes(queue))
        .sort((a, b) => (a.waiting[0]?.serial ?? 0) - (b.waiting[0]?.serial ?? 0));
      if (next === undefined) break;
      // A message of a suspect topic travels alone.
      if (activeQueues.length > 0 && [next, ...activeQueues].some(({ inferred }) => inferred.isSuspect))
        break;
      const publication = next.waiting.shift();
      if (publication) this.#publish(next, publication);
    }
    if (this.#sentSincePing.length > 0) this.#client.sendPing();
  }

  #publish(queue: Queue, publication: Publication): void {
    const { name, inferred } = queue;
    const { qos } = this.limits;
    const maxBytes = Math.min(maxPayloadBytes(this.limits, name), inferred.maxBytes);
    const payload = shortened(publication.payload, maxBytes);
    if (payload === null) {
      inferred.forgetSizeLimit();
      this.#onRefusal(queue, publication, 'too-large');
      return;
    }
    const sent = {
      queue,
      publication,
      bytes: Buffer.byteLength(payload),
      isShortened: payload !== publication.payload,
    };
    this.#inFlight.add(sent);
    if (qos === 0) this.#sentSincePing.push(sent);
    this.#client.publish(name, payload, { qos, retain: publication.retain }, (error) => {
      // An error with a numeric code is the broker's refusal. Any other means that the connection has ended.
      if (qos > 0 && (!error || typeof (error as { code?: unknown }).code === 'number'))
        this.#onAnswer(sent, error);
    });
  }

  #onAnswer(sent: InFlight, error?: Error): void {
    if (this.#isEnded) return;
    const { queue, publication, bytes, isShortened } = sent;
    const { topic, name, inferred } = queue;
    this.#inFlight.delete(sent);
    const reason = error && (reasonsByCode[codeOf(error) ?? ''] ?? 'rejected');
    this.#lastRefusal = reason ? { inferred, reason, time: this.#clock.now() } : null;
    if (reason) inferred.noteRefused();
    else inferred.noteAccepted();
    if (reason === 'too-large') {
      inferred.noteTooLarge(bytes);
      this.#putBack(queue, publication);
    } else if (reason) {
      this.#onRefusal(queue, publication, reason, reason === 'rejected' ? problemOf(error) : undefined);
    } else {
      // If a refused message is waiting for its next try, this one was sent before that refusal and does not lift it.
      if (!queue.pause.isSet || queue.waiting.length === 0) {
        queue.retryMs = FIRST_RETRY_MS;
        this.#refusals.set(topic, isShortened ? refusalOf(name, 'shortened') : null);
      }
      publication.onDone();
    }
    this.#sendWaiting();
  }

  /**
   * Returns a refused publication to its place in the queue. On a retained topic it is skipped if there is a newer one.
   */
  #putBack(queue: Queue, publication: Publication): void {
    queue.oneAtATimeUntil = this.#clock.now() + ONE_AT_A_TIME_MS;
    if (queue.isRetained && publication !== queue.latest) publication.onDone(true);
    else {
      const index = queue.waiting.findIndex(({ serial }) => serial > publication.serial);
      queue.waiting.splice(index < 0 ? queue.waiting.length : index, 0, publication);
    }
  }

  #onRefusal(queue: Queue, publication: Publication, reason: Refusal['reason'], detail?: Message): void {
    const { topic, name, isRetained, pause } = queue;
    const { onDone } = publication;
    this.#refusals.set(topic, refusalOf(name, reason, detail));
    queue.newerEndsPause = isRetained && reason !== 'busy';
    // On a retained topic the sender is called back below, and must not be called again after the next try.
    if (isRetained) publication.onDone = () => {};
    this.#putBack(queue, publication);
    const isOutdated = queue.newerEndsPause && publication !== queue.latest;
    if (!pause.isSet && !isOutdated) {
      pause.set(queue.retryMs, () => this.#sendWaiting());
      queue.retryMs = Math.min(2 * queue.retryMs, LONGEST_RETRY_MS);
    }
    // A refusal by the broker shows, as an acknowledgement would, that the network is not delaying anything. A payload
    // that is too large was never sent, so it counts as skipped.
    if (isRetained) onDone(reason === 'too-large');
  }
}
