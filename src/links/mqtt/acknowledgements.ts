/**
 * Covers two cases that mqtt.js does not: an acknowledgement that never comes, and one with an unexpected reason code.
 */
import type { MqttClient } from 'mqtt';
// @ts-expect-error The module has no types.
import constants from 'mqtt-packet/constants.js';
import { systemClock, Timer } from '../../base/clock.ts';

const ANSWER_WITHIN_MS = 10_000;

// MQTT 5 allows these codes only in a DISCONNECT, so the parser would end the connection if a PUBACK had one. Some
// brokers send them all the same: Mosquitto answers 149 to a payload that is over its `message_size_limit`.
Object.assign(constants.MQTT5_PUBACK_PUBREC_CODES, {
  137: 'Server busy',
  149: 'Packet too large',
  150: 'Message rate too high',
});

/**
 * Calls `onOverdue` if the oldest unanswered message has waited for 10 s. The keep-alive would not notice that, because
 * an overloaded broker may still answer pings. Like the keep-alive, this runs on the real clock even in a simulation.
 */
export function watchAcknowledgements(client: MqttClient, onOverdue: () => void): void {
  const unanswered = new Set<number | undefined>();
  const overdue = new Timer(systemClock);
  client.on('packetsend', (packet) => {
    if (packet.cmd !== 'subscribe' && !(packet.cmd === 'publish' && packet.qos > 0)) return;
    unanswered.add(packet.messageId);
    if (!overdue.isSet) overdue.set(ANSWER_WITHIN_MS, onOverdue);
  });
  client.on('packetreceive', ({ cmd, messageId }) => {
    if (cmd !== 'puback' && cmd !== 'suback') return;
    const [oldest] = unanswered;
    unanswered.delete(messageId);
    if (unanswered.size === 0) overdue.clear();
    else if (messageId === oldest) overdue.set(ANSWER_WITHIN_MS, onOverdue);
  });
  client.on('close', () => overdue.clear());
}
