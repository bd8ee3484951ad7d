/** What the broker refuses or cannot promise, and what to ask its owner for. */
import type { Clock } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import type { Refusal } from '../../line/vitals.ts';
import type { Limits } from './limits.ts';

/** A refusal that comes and goes is logged no more often than this. */
const LOG_EVERY_MS = 60_000;
/** Above all that a line sends, but for very long codes. */
export const AMPLE_PACKET_BYTES = 128 * 1024;

const ASK = "Ask the broker's owner";
const LARGER = `${ASK} to allow packets and messages of ${AMPLE_PACKET_BYTES / 1024} KiB.`;

const explanations = {
  'not-authorized': (topic) => `The broker does not let this line write ${topic}. ${ASK} for write access.`,
  'not-subscribed': (topic) => `The broker does not let this line read ${topic}. ${ASK} for read access.`,
  rejected: (topic) => `The broker rejects the messages on ${topic}. ${ASK} what its log says of them.`,
  'hangs-up': (topic) =>
    `The broker hangs up at each message on ${topic}. ${ASK} for write access, and what its log says.`,
  'too-large': (topic) => `A message on ${topic} is too large for the broker, even when shortened. ${LARGER}`,
  shortened: (topic) => `The broker's size limit refuses a whole ${topic}, so it is shortened. ${LARGER}`,
  busy: (topic) => `The broker is busy or over its quota, so ${topic} is slowed. ${ASK} for a higher quota.`,
  unacknowledged: () =>
    `The broker takes the connection but acknowledges nothing, so the line connects anew. ${ASK} to check its load and its disk.`,
  'no-qos': () =>
    `The broker takes only QoS 0, so it may drop an event or a command without a word. ${ASK} for QoS 1.`,
  'no-retain': () =>
    `The broker retains nothing, so a new subscriber has no state until it changes. ${ASK} for retained messages.`,
  disconnected: (topic) =>
    `The Sparkplug node ${topic} is not connected. ${ASK} for a second connection, and access to its topics.`,
} satisfies Record<Refusal['reason'], (topic: string) => string>;

export const refusalReasons = Object.keys(explanations) as Refusal['reason'][];

export function refusalOf(topic: string, reason: Refusal['reason'], detail = ''): Refusal {
  return { topic, reason, message: `${explanations[reason](topic)}${detail && ` (${detail})`}` };
}

/** By a reason code of MQTT 5, in a PUBACK or a DISCONNECT. The others say nothing of a message. */
export const reasonsByCode: Record<string, Refusal['reason']> = {
  135: 'not-authorized',
  137: 'busy',
  144: 'rejected',
  149: 'too-large',
  150: 'busy',
  151: 'busy',
  153: 'rejected',
  159: 'busy',
};

export function shortcomingsOf({ qos, canRetain }: Limits, root: string): Refusal[] {
  return [
    ...(qos === 0 ? [refusalOf(`${root}#`, 'no-qos')] : []),
    ...(canRetain ? [] : [refusalOf(`${root}#`, 'no-retain')]),
  ];
}

/** The refusals that stand, one for each concern. */
export class Refusals {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #onChange: () => void;
  readonly #standing = new Map<string, Refusal>();
  readonly #loggedAt = new Map<string, number>();

  constructor(clock: Clock, log: Log, onChange: () => void) {
    this.#clock = clock;
    this.#log = log;
    this.#onChange = onChange;
  }

  get all(): Refusal[] {
    return [...this.#standing.values()];
  }

  set(concern: string, refusal: Refusal | null): void {
    if (this.#standing.get(concern)?.message === refusal?.message) return;
    if (refusal === null) this.#standing.delete(concern);
    else {
      this.#standing.set(concern, refusal);
      const [key, now] = [`${concern} ${refusal.reason}`, this.#clock.now()];
      if (now - (this.#loggedAt.get(key) ?? -LOG_EVERY_MS) >= LOG_EVERY_MS) {
        this.#loggedAt.set(key, now);
        this.#log.warn(refusal.message);
      }
    }
    this.#onChange();
  }
}
