/**
 * The limits that a broker states when it accepts a connection. `inferred-limits.ts` has those that it does not state.
 */
import type { MqttClient } from 'mqtt';

/** With MQTT 3.1.1 a broker cannot say how many unacknowledged messages it takes. Small brokers take ten. */
const UNSTATED_WINDOW = 10;
const LARGEST_WINDOW = 20;
/**
 * The most that a PUBLISH needs for its type, its length, the topic's length, the packet id and the properties' length.
 */
const HEADER_BYTES = 10;

export interface Limits {
  /** How many messages may be unacknowledged at once, over all topics. */
  window: number;
  packetBytes: number;
  qos: 0 | 1;
  canRetain: boolean;
}

/** The broker's keep-alive is left out, since mqtt.js obeys it by itself. */
export function limitsOf({ serverProperties: stated, options }: MqttClient): Limits {
  const unstated = options.protocolVersion === 5 ? LARGEST_WINDOW : UNSTATED_WINDOW;
  return {
    window: Math.min(stated?.receiveMaximum || unstated, LARGEST_WINDOW),
    packetBytes: stated?.maximumPacketSize || Number.POSITIVE_INFINITY,
    qos: stated?.maximumQoS === 0 ? 0 : 1,
    canRetain: stated?.retainAvailable !== false,
  };
}

export function maxPayloadBytes({ packetBytes }: Limits, topic: string): number {
  return packetBytes - HEADER_BYTES - Buffer.byteLength(topic);
}
