/** Connects to a reader on the network. */

import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { ExplainedError, problemOf, UserError } from '../../base/errors.ts';
import { english } from '../../locales/english.ts';
import type { Framing } from '../../settings/scanner-modes.ts';
import { behindDeviceServer } from './parity.ts';
import type { Connection, Link } from './scanner.ts';
import { BACKLOG_BYTES, CodeStream } from './stream.ts';

const CONNECT_TIMEOUT_MS = 3000;
/**
 * A reader that loses power cannot close its connection. After this much silence, the kernel probes it once a second,
 * and gives up after ten probes.
 */
export const KEEPALIVE_MS = 1000;

export async function connectTcp(
  settings: Framing & { host: string; port: number },
  clock: Clock,
  link: Link,
): Promise<Connection> {
  const { host, port } = settings;
  const scanner = message('scanner.atAddress', { host, port });
  const codes = new CodeStream(settings, clock, link, behindDeviceServer);
  const buffer = Buffer.allocUnsafeSlow(BACKLOG_BYTES);
  // With `onread`, the socket reads into this buffer, whose size limits how much of a backlog is handled at once. It
  // also shortens the way from a scan to the run output, because Node's stream is not involved.
  const onread = {
    buffer,
    callback: (length: number) => codes.take(buffer.toString('latin1', 0, length), socket),
  };
  const socket: Socket = connect({
    host,
    port,
    onread,
    keepAlive: true,
    keepAliveInitialDelay: KEEPALIVE_MS,
  });
  const cancel = clock.after(CONNECT_TIMEOUT_MS, () =>
    socket.destroy(new ExplainedError(message('scanner.noAnswer'))),
  );
  try {
    await once(socket, 'connect');
  } catch (error) {
    throw new UserError(message('scanner.cannotConnect', { scanner, error: problemOf(error) }));
  } finally {
    cancel();
  }
  codes.watch(socket, scanner);
  return {
    name: english.say(scanner),
    async close() {
      codes.close();
      socket.destroy();
    },
  };
}
