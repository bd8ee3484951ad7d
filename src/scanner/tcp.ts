import { once } from 'node:events';
import { connect } from 'node:net';
import type { Clock } from '../clock.ts';
import { messageOf, UserError } from '../errors.ts';
import type { Framing } from './assembler.ts';
import type { Connection, Link } from './scanner.ts';
import { readCodes } from './stream.ts';

const CONNECT_TIMEOUT_MS = 3000;
/** A reader that loses power sends no goodbye. After this silence Node probes it ten times, once a second. */
const KEEPALIVE_MS = 1000;

export async function connectTcp(
  settings: Framing & { host: string; port: number },
  clock: Clock,
  link: Link,
): Promise<Connection> {
  const { host, port } = settings;
  const name = `the reader at ${host}:${port}`;
  const socket = connect({ host, port, keepAlive: true, keepAliveInitialDelay: KEEPALIVE_MS });
  const cancel = clock.after(CONNECT_TIMEOUT_MS, () => socket.destroy(new Error('no answer')));
  try {
    await once(socket, 'connect');
  } catch (error) {
    throw new UserError(
      `Cannot connect to ${name} (${messageOf(error)}). Check its power, cable and address.`,
    );
  } finally {
    cancel();
  }
  const assembler = readCodes(socket, name, settings, clock, link);
  return {
    name,
    async close() {
      assembler.close();
      socket.destroy();
    },
  };
}
