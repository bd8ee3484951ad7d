/** Encodes and decodes Sparkplug B messages. */

import { encodePayload, type UMetric } from 'sparkplug-payload/lib/sparkplugbpayload.js';
import proto from 'sparkplug-payload/lib/sparkplugPayloadProto.js';
import { fieldsIn } from '../../base/json.ts';
import type { PublishedState } from '../../line/published.ts';
import { readingsOf, type Value } from './metrics.ts';

const REBIRTH = 'Node Control/Rebirth';
/** Of what a host sends. Anything larger is not decoded. */
const MAX_BYTES = 16_384;

/** Both `seq` and `bdSeq` go from 255 back to 0. */
export const following = (number: number): number => (number + 1) % 256;

function encode(timestamp: number, list: UMetric[], seq?: number): Buffer {
  return Buffer.from(
    encodePayload({ timestamp, metrics: list.map((metric) => ({ ...metric, timestamp })), seq }),
  );
}

export function death(bdSeq: number, time: number): Buffer {
  return encode(time, [{ name: 'bdSeq', type: 'Int64', value: bdSeq }]);
}

/** What follows from one birth: it knows what the host has been told. */
export class NodeSession {
  readonly #told = new Map<string, Value>();
  #seq = 0;

  birth(state: PublishedState, bdSeq: number, time: number): Buffer {
    const own: UMetric[] = [
      { name: 'bdSeq', type: 'Int64', value: bdSeq },
      { name: REBIRTH, type: 'Boolean', value: false },
    ];
    return encode(time, [...own, ...this.#changed(state)], this.#seq);
  }

  /** Null if nothing has changed. */
  data(state: PublishedState, time: number): Buffer | null {
    const changed = this.#changed(state);
    if (changed.length === 0) return null;
    this.#seq = following(this.#seq);
    return encode(time, changed, this.#seq);
  }

  #changed(state: PublishedState): UMetric[] {
    return readingsOf(state).flatMap(({ name, type, value }) => {
      if (this.#told.get(name) === value) return [];
      this.#told.set(name, value);
      return [{ name, type, value }];
    });
  }
}

/** A command should have no datatype, and without one the library's own decoder finds no value. */
export function asksForRebirth(payload: Buffer): boolean {
  if (payload.length > MAX_BYTES) return false;
  try {
    return proto.org.eclipse.tahu.protobuf.Payload.decode(payload).metrics.some(
      ({ name, booleanValue, isNull }) => name === REBIRTH && booleanValue === true && !isNull,
    );
  } catch {
    return false;
  }
}

export function hostStateIn(payload: Buffer): { online: boolean; timestamp: number } | null {
  const { online, timestamp } = fieldsIn(payload, MAX_BYTES);
  return typeof online === 'boolean' && typeof timestamp === 'number' ? { online, timestamp } : null;
}
