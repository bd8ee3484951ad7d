/** Encodes and decodes Sparkplug B messages. */

import { encodePayload, type UMetric } from 'sparkplug-payload/lib/sparkplugbpayload.js';
import proto from 'sparkplug-payload/lib/sparkplugPayloadProto.js';
import { fieldsIn } from '../../base/json.ts';
import type { PublishedState } from '../../line/published.ts';
import { readingsOf, type Value } from './metrics.ts';

const REBIRTH = 'Node Control/Rebirth';
/** A message from a host that is larger than this is ignored. */
const MAX_BYTES = 16_384;

/** Both `seq` and `bdSeq` go from 255 back to 0. */
export const nextSequenceNumber = (number: number): number => (number + 1) % 256;

function encode(timestamp: number, list: UMetric[], seq?: number): Buffer {
  return Buffer.from(
    encodePayload({ timestamp, metrics: list.map((metric) => ({ ...metric, timestamp })), seq }),
  );
}

export function deathPayload(bdSeq: number, time: number): Buffer {
  return encode(time, [{ name: 'bdSeq', type: 'Int64', value: bdSeq }]);
}

/**
 * One birth and the data that follows it. It remembers the values that it has sent, so that NDATA holds only changes.
 */
export class NodeSession {
  readonly #sentValues = new Map<string, Value>();
  #seq = 0;

  birth(state: PublishedState, bdSeq: number, time: number): Buffer {
    const nodeMetrics: UMetric[] = [
      { name: 'bdSeq', type: 'Int64', value: bdSeq },
      { name: REBIRTH, type: 'Boolean', value: false },
    ];
    return encode(time, [...nodeMetrics, ...this.#changed(state)], this.#seq);
  }

  /** Null if nothing has changed. */
  data(state: PublishedState, time: number): Buffer | null {
    const changed = this.#changed(state);
    if (changed.length === 0) return null;
    this.#seq = nextSequenceNumber(this.#seq);
    return encode(time, changed, this.#seq);
  }

  #changed(state: PublishedState): UMetric[] {
    return readingsOf(state).flatMap(({ name, type, value }) => {
      if (this.#sentValues.get(name) === value) return [];
      this.#sentValues.set(name, value);
      return [{ name, type, value }];
    });
  }
}

/**
 * A host should send a command's metrics without a datatype, and without one the library's `decodePayload` finds no
 * value. So this uses the generated protobuf decoder directly.
 */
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
