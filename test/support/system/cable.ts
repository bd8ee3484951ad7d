import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** An MQTT 5 CONNACK that says "server unavailable". */
const REFUSAL = Buffer.from([0x20, 3, 0, 0x88, 0]);

/**
 * A proxy on loopback in front of a broker or a page. A test can cut or stall it, without affecting the server's other
 * clients.
 */
export async function startCable(brokerPort) {
  const sockets = new Set();
  const cable = {
    isCut: false,
    isStalled: false,
    held: null,
    refusals: 0,
    cutAfterBytes: [],
    connections: 0,
  };
  const forward = (to, bytes) =>
    cable.isStalled || (cable.held ? cable.held.push([to, bytes]) : to.write(bytes));
  /** Keeps back everything that is sent in either direction, until the returned function is called. */
  cable.hold = () => {
    const held = [];
    cable.held = held;
    return () => {
      cable.held = null;
      for (const [to, bytes] of held) to.write(bytes);
    };
  };
  const server = createServer({ noDelay: true }, (line) => {
    line.on('error', () => {});
    if (cable.isCut) return line.destroy();
    if (cable.refusals-- > 0) return line.once('data', () => line.end(REFUSAL));
    cable.connections++;
    const broker = connect({ host: '127.0.0.1', port: brokerPort, noDelay: true }).on('error', () => {});
    let allowance = cable.cutAfterBytes.shift() ?? Number.POSITIVE_INFINITY;
    sockets.add(line);
    line.on('data', (bytes) => {
      allowance -= bytes.length;
      if (allowance < 0) line.destroy();
      else forward(broker, bytes);
    });
    line.on('close', () => broker.end());
    broker.on('data', (bytes) => forward(line, bytes)).on('end', () => line.end());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cable.port = server.address().port;
  cable.url = `mqtt://127.0.0.1:${cable.port}`;
  cable.cut = () => {
    cable.isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cable.cut();
    server.close();
  });
  return cable;
}
