/** What a broker allows, by its CONNACK. */
import type { MqttClient } from 'mqtt';

/** MQTT 3.1.1 cannot say how many it takes, and small brokers take ten. */
const UNSTATED_WINDOW = 10;
const LARGEST_WINDOW = 20;
/** A PUBLISH's type, length, topic length, packet id and length of properties, at their longest. */
const HEADER_BYTES = 10;

export interface Limits {
  /** Unacknowledged messages, of all topics together. */
  window: number;
  packetBytes: number;
  qos: 0 | 1;
  canRetain: boolean;
}

/** Server Keep Alive is not among them, since mqtt.js keeps to it by itself. */
export function limitsOf({ serverProperties: stated, options }: MqttClient): Limits {
  const unstated = options.protocolVersion === 5 ? LARGEST_WINDOW : UNSTATED_WINDOW;
  return {
    window: Math.min(stated?.receiveMaximum || unstated, LARGEST_WINDOW),
    packetBytes: stated?.maximumPacketSize || Number.POSITIVE_INFINITY,
    qos: stated?.maximumQoS === 0 ? 0 : 1,
    canRetain: stated?.retainAvailable !== false,
  };
}

export function payloadRoom({ packetBytes }: Limits, topic: string): number {
  return packetBytes - HEADER_BYTES - Buffer.byteLength(topic);
}
