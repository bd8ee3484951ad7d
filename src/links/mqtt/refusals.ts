/** What the broker refuses or cannot promise, and what to ask its owner for. */
import { isDeepStrictEqual } from 'node:util';
import { type Message, message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import type { Refusal } from '../../line/vitals.ts';
import linkTexts from '../../locales/en/broker.ts';
import { english } from '../../locales/english.ts';
import type { Limits } from './limits.ts';

/** A refusal that comes and goes is logged no more often than this. */
const LOG_EVERY_MS = 60_000;
/** A packet of this size holds anything that a line sends, unless its codes are very long. */
export const AMPLE_PACKET_BYTES = 128 * 1024;

/** Every reason has a text, such as `broker.refusal.busy`, so the texts also serve as the list of reasons. */
export const refusalReasons = Object.keys(linkTexts).flatMap(
  (id) => /^broker\.refusal\.(.+)/.exec(id)?.[1] ?? [],
) as Refusal['reason'][];

export function refusalOf(topic: string, reason: Refusal['reason'], detail?: Message): Refusal<Message> {
  const explanation: Message = {
    id: `broker.refusal.${reason}`,
    values: { topic, kibibytes: AMPLE_PACKET_BYTES / 1024 },
  };
  return { topic, reason, message: message('broker.refusal', { explanation, detail }) };
}

/**
 * What the reason codes of MQTT 5 mean in a PUBACK or a DISCONNECT. Codes that are not about a message are left out.
 */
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

/** What a broker with these limits cannot promise for any of the line's topics, for `rollcall doctor`. */
export function shortcomingsOf({ qos, canRetain }: Limits, root: string): Refusal<Message>[] {
  return [
    ...(qos === 0 ? [refusalOf(`${root}#`, 'no-qos')] : []),
    ...(canRetain ? [] : [refusalOf(`${root}#`, 'no-retain')]),
  ];
}

/** The refusals that apply at present. There is at most one for each subject, such as a topic or the Sparkplug node. */
export class Refusals {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #onChange: () => void;
  readonly #bySubject = new Map<string, Refusal<Message>>();
  readonly #loggedAt = new Map<string, number>();

  constructor(clock: Clock, log: Log, onChange: () => void) {
    this.#clock = clock;
    this.#log = log;
    this.#onChange = onChange;
  }

  get all(): Refusal<Message>[] {
    return [...this.#bySubject.values()];
  }

  /** Null lifts the subject's refusal. */
  set(subject: string, refusal: Refusal<Message> | null): void {
    if (isDeepStrictEqual(this.#bySubject.get(subject) ?? null, refusal)) return;
    if (refusal === null) this.#bySubject.delete(subject);
    else {
      this.#bySubject.set(subject, refusal);
      const key = `${subject} ${refusal.reason}`;
      const now = this.#clock.now();
      if (now - (this.#loggedAt.get(key) ?? -LOG_EVERY_MS) >= LOG_EVERY_MS) {
        this.#loggedAt.set(key, now);
        this.#log.warn(english.say(refusal.message));
      }
    }
    this.#onChange();
  }
}
