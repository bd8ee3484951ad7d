import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { generate, parser } from 'mqtt-packet';
import { onTestFinished } from 'vitest';

const V5 = { protocolVersion: 5 };

/**
 * A proxy in front of Mosquitto, with which a test imitates other brokers. `rule` is called with each packet that a
 * client sends. It returns nothing to let the packet through, 'swallow' to drop it, 'hang up' to close the connection,
 * or a packet or bytes with which to answer instead of the broker.
 */
export async function startGate(brokerPort, rule = () => {}) {
  const gate = {
    rule,
    packets: [],
    mostInFlight: 0,
    sent: (cmd) => gate.packets.filter((packet) => packet.cmd === cmd),
  };
  const server = createServer({ noDelay: true }, (client) => {
    const broker = connect({ host: '127.0.0.1', port: brokerPort, noDelay: true });
    const [up, down, inFlight] = [parser(V5), parser(V5), new Set()];
    up.on('packet', (packet) => {
      if (client.writableEnded) return;
      gate.packets.push(packet);
      const answer = gate.rule(packet);
      if (answer === 'hang up') client.end();
      else if (answer === undefined) {
        if (packet.cmd === 'publish' && packet.qos > 0) inFlight.add(packet.messageId);
        gate.mostInFlight = Math.max(gate.mostInFlight, inFlight.size);
        broker.write(generate(packet, V5));
      } else if (answer !== 'swallow')
        client.write(
          Buffer.isBuffer(answer) ? answer : generate({ messageId: packet.messageId, ...answer }, V5),
        );
    });
    down.on('packet', ({ cmd, messageId }) => cmd === 'puback' && inFlight.delete(messageId));
    client.on('data', (bytes) => up.parse(bytes));
    broker.on('data', (bytes) => {
      down.parse(bytes);
      client.write(bytes);
    });
    client.on('error', () => {}).on('close', () => broker.destroy());
    broker.on('error', () => {}).on('close', () => client.end());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return Object.assign(gate, { url: `mqtt://127.0.0.1:${server.address().port}` });
}
