/** Publishes a line's topics over one connection, within the broker's limits, and tries again what it refuses. */
import type { MqttClient } from 'mqtt';
import { type Clock, Timer } from '../../base/clock.ts';
import { codeOf, messageOf } from '../../base/errors.ts';
import type { Refusal } from '../../line/vitals.ts';
import type { Lessons } from './lessons.ts';
import { type Limits, limitsOf, payloadRoom } from './limits.ts';
import { type Topic, topics } from './names.ts';
import { type Refusals, reasonsByCode, refusalOf } from './refusals.ts';
import { shortened } from './shorten.ts';

const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30_000;
/** For this long after a refusal a topic has one message under way, so that none can overtake a refused one. */
const IN_STEP_MS = 60_000;
/** A hang-up this soon after a refusal is part of it. Mosquitto 2.0.11 does so with `max_queued_messages 0`. */
const PART_OF_REFUSAL_MS = 1000;
/** As many as the ids that are remembered, so a sender can still get a dropped one by asking again. */
const MAX_RESPONSES = 10_000;
/** The outbox and the state's feed bound the others. */
const maxWaiting: Partial<Record<Topic, number>> = { availability: 1, health: 1, response: MAX_RESPONSES };

interface Message {
  order: number;
  payload: string;
  retain: boolean;
  onDone(isSkipped?: boolean): void;
}

interface Queue {
  topic: Topic;
  name: string;
  lessons: Lessons;
  waiting: Message[];
  latest: Message | null;
  pause: Timer;
  /** The pause is only for the refused message, and a newer one is tried at once. */
  takesNewer: boolean;
  retryMs: number;
  inStepUntil: number;
}

interface Flight {
  queue: Queue;
  message: Message;
  bytes: number;
  isShortened: boolean;
}

export interface PublisherParts {
  root: string;
  lessons: Record<Topic, Lessons>;
  refusals: Refusals;
  clock: Clock;
}

export class Publisher {
  readonly limits: Limits;
  readonly #client: MqttClient;
  readonly #parts: PublisherParts;
  readonly #queues: Queue[];
  readonly #flights = new Set<Flight>();
  #order = 0;
  #isEnded = false;
  /** The broker's latest answer, if that was a refusal. */
  #refusal: { lessons: Lessons; reason: Refusal['reason']; at: number } | null = null;
  /** At QoS 0: what has been written since the last ping, and what each unanswered ping has followed. */
  readonly #unpinged: Flight[] = [];
  readonly #pinged: Flight[][] = [];

  constructor(client: MqttClient, parts: PublisherParts) {
    this.limits = limitsOf(client);
    this.#client = client;
    this.#parts = parts;
    this.#queues = (Object.keys(topics) as Topic[]).map((topic) => ({
      ...{ topic, name: parts.root + topic, lessons: parts.lessons[topic], pause: new Timer(parts.clock) },
      ...{ waiting: [], latest: null, takesNewer: false, retryMs: FIRST_RETRY_MS, inStepUntil: 0 },
    }));
    for (const { topic, lessons, pause } of this.#queues) {
      if (lessons.holdMs > 0) pause.set(lessons.holdMs, () => this.#pump());
      else parts.refusals.set(topic, null);
    }
    if (this.limits.qos > 0) return;
    // Nothing acknowledges these, but the answer to a later ping shows that they have reached the broker.
    client.on('packetsend', ({ cmd }) => cmd === 'pingreq' && this.#pinged.push(this.#unpinged.splice(0)));
    client.on('packetreceive', ({ cmd }) => {
      if (cmd === 'pingresp') for (const flight of this.#pinged.shift() ?? []) this.#answered(flight);
    });
  }

  send(topic: Topic, payload: string, retain: boolean, onDone: Message['onDone']): void {
    const queue = this.#queues.find((one) => one.topic === topic);
    if (this.#isEnded || queue === undefined) return;
    const { waiting, pause } = queue;
    queue.latest = { order: this.#order++, payload, retain: retain && this.limits.canRetain, onDone };
    waiting.push(queue.latest);
    const room = topics[topic] && pause.isSet ? 1 : (maxWaiting[topic] ?? waiting.length);
    const skipped = waiting.splice(0, waiting.length - room);
    if (queue.takesNewer) pause.clear();
    this.#pump();
    for (const message of skipped) message.onDone(true);
  }

  /** Another controller has the topics. */
  withdraw(): void {
    for (const queue of this.#queues) {
      if (queue.topic === 'response') continue;
      queue.waiting = [];
      queue.latest = null;
    }
  }

  /** Says what the will would, after all that is waiting. */
  farewell(): Promise<unknown> {
    return new Promise((done) => {
      const queue = this.#queues.find(({ topic }) => topic === 'availability');
      if (queue?.lessons.holdMs !== 0) return done(null);
      queue.pause.clear();
      this.send('availability', 'offline', true, done);
    });
  }

  /** `hangUp` is given if the broker has ended the connection, with its reason code if it had one. */
  end(hangUp?: { code: string | undefined }): void {
    this.#isEnded = true;
    for (const { pause } of this.#queues) pause.clear();
    const stated = reasonsByCode[hangUp?.code ?? ''];
    if (hangUp === undefined || stated === 'busy') return;
    if (this.#refusal && this.#parts.clock.now() - this.#refusal.at < PART_OF_REFUSAL_MS) {
      if (this.#refusal.reason !== 'too-large') this.#refusal.lessons.hold();
      return;
    }
    const byQueue = new Map([...this.#flights].map(({ queue, bytes }) => [queue, bytes]));
    for (const [{ topic, name, lessons }, bytes] of byQueue) {
      const reason = lessons.hungUp(bytes, this.#flights.size === 1, stated);
      if (reason) this.#parts.refusals.set(topic, refusalOf(name, reason));
    }
  }

  #pump(): void {
    while (!this.#isEnded && this.#flights.size < this.limits.window) {
      const flying = [...this.#flights].map(({ queue }) => queue);
      const now = this.#parts.clock.now();
      const [queue] = this.#queues
        .filter((one) => one.waiting.length > 0 && !one.pause.isSet)
        .filter((one) => now >= one.inStepUntil || !flying.includes(one))
        .sort((one, other) => (one.waiting[0]?.order ?? 0) - (other.waiting[0]?.order ?? 0));
      if (queue === undefined) break;
      if (flying.length > 0 && [queue, ...flying].some(({ lessons }) => lessons.isSuspect)) break;
      const message = queue.waiting.shift();
      if (message) this.#publish(queue, message);
    }
    if (this.#unpinged.length > 0) this.#client.sendPing();
  }

  #publish(queue: Queue, message: Message): void {
    const { name, lessons } = queue;
    const { qos } = this.limits;
    const payload = shortened(message.payload, Math.min(payloadRoom(this.limits, name), lessons.maxBytes));
    if (payload === null) {
      lessons.forgetSize();
      this.#refused(queue, message, 'too-large');
      return;
    }
    const flight = {
      queue,
      message,
      bytes: Buffer.byteLength(payload),
      isShortened: payload !== message.payload,
    };
    this.#flights.add(flight);
    if (qos === 0) this.#unpinged.push(flight);
    this.#client.publish(name, payload, { qos, retain: message.retain }, (error) => {
      // An error without a reason code is the end of the connection.
      if (qos > 0 && (!error || typeof (error as { code?: unknown }).code === 'number'))
        this.#answered(flight, error);
    });
  }

  #answered(flight: Flight, error?: Error): void {
    if (this.#isEnded) return;
    const { queue, message, bytes, isShortened } = flight;
    const { topic, name, lessons } = queue;
    this.#flights.delete(flight);
    const reason = error && (reasonsByCode[codeOf(error) ?? ''] ?? 'rejected');
    this.#refusal = reason ? { lessons, reason, at: this.#parts.clock.now() } : null;
    if (reason) lessons.refused();
    else lessons.accepted();
    if (reason === 'too-large') {
      lessons.tooLarge(bytes);
      this.#putBack(queue, message);
    } else if (reason) this.#refused(queue, message, reason, reason === 'rejected' ? messageOf(error) : '');
    else {
      // A message that was under way when another was refused says nothing of the next try.
      if (!queue.pause.isSet || queue.waiting.length === 0) {
        queue.retryMs = FIRST_RETRY_MS;
        this.#parts.refusals.set(topic, isShortened ? refusalOf(name, 'shortened') : null);
      }
      message.onDone();
    }
    this.#pump();
  }

  #putBack(queue: Queue, message: Message): void {
    queue.inStepUntil = this.#parts.clock.now() + IN_STEP_MS;
    if (topics[queue.topic] && message !== queue.latest) message.onDone(true);
    else {
      const index = queue.waiting.findIndex(({ order }) => order > message.order);
      queue.waiting.splice(index < 0 ? queue.waiting.length : index, 0, message);
    }
  }

  #refused(queue: Queue, message: Message, reason: Refusal['reason'], detail = ''): void {
    const { topic, name, pause } = queue;
    const { onDone } = message;
    this.#parts.refusals.set(topic, refusalOf(name, reason, detail));
    queue.takesNewer = topics[topic] && reason !== 'busy';
    // Nobody waits for a retained topic's next try.
    if (topics[topic]) message.onDone = () => {};
    this.#putBack(queue, message);
    const isOutdated = queue.takesNewer && message !== queue.latest;
    if (!pause.isSet && !isOutdated) {
      pause.set(queue.retryMs, () => this.#pump());
      queue.retryMs = Math.min(2 * queue.retryMs, LONGEST_RETRY_MS);
    }
    // Like an acknowledgement, the broker's refusal shows that the network holds nothing back.
    if (topics[topic]) onDone(reason === 'too-large');
  }
}
