/** Reads what mqtt.js would not: acknowledgements that never come, and those with a reason code that it does not know. */
import type { MqttClient } from 'mqtt';
// @ts-expect-error The module has no types.
import constants from 'mqtt-packet/constants.js';
import { systemClock, Timer } from '../../base/clock.ts';

const ANSWER_WITHIN_MS = 10_000;

// MQTT 5 has these only for a DISCONNECT, so the parser would end the connection at a PUBACK that has one. Mosquitto
// sends 149 for a payload over its message_size_limit.
Object.assign(constants.MQTT5_PUBACK_PUBREC_CODES, {
  137: 'Server busy',
  149: 'Packet too large',
  150: 'Message rate too high',
});

/** Pings prove only that the socket is served. As with the keep-alive, the time is the network's, and always real. */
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
