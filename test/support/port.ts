import { once } from 'node:events';
import { createServer } from 'node:net';

const given = new Set();

/** A port that nothing listens on. No port is given out twice, because its first taker may not have opened it yet. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  if (given.has(port)) return freePort();
  given.add(port);
  return port;
}
