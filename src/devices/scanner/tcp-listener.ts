/** Waits for a reader that connects to Rollcall. */

import { once } from 'node:events';
import { BlockList, createServer, isIPv6, type Socket } from 'node:net';
import { message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import type { Framing } from '../../settings/scanner-modes.ts';
import { behindDeviceServer } from './parity.ts';
import type { Connection, Link } from './scanner.ts';
import { CodeStream } from './stream.ts';
import { KEEPALIVE_MS } from './tcp.ts';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');

export async function listenTcp(
  settings: Framing & { listen: number; from: string; host?: string | undefined },
  clock: Clock,
  link: Link,
): Promise<Connection> {
  const { listen: port, from, host = isIPv6(from) ? '::' : '0.0.0.0' } = settings;
  const absent = message('scanner.notConnected', { from, port });
  // A BlockList serves as an allow list here. It recognises every spelling of an address, also an IPv4 one on an IPv6
  // socket.
  const allowed = new BlockList();
  allowed.addAddress(from, familyOf(from));
  const codes = new CodeStream(settings, clock, link, behindDeviceServer);
  let reader: Socket | null = null;
  let hasNamedStranger = false;

  function drop(): void {
    reader?.destroy();
    reader = null;
    codes.close();
  }

  function turnAway(socket: Socket, address: string | undefined): void {
    socket.destroy();
    // Only the first stranger is reported each time that the reader is away, so that strangers cannot fill the journal.
    if (reader !== null || hasNamedStranger || address === undefined) return;
    hasNamedStranger = true;
    link.away(message('scanner.turnedAway', { sender: address, from }));
  }

  function welcome(socket: Socket): void {
    // A reader that lost power never closed its last connection, so a new connection replaces the old one.
    const wasAway = reader === null;
    drop();
    reader = socket;
    hasNamedStranger = false;
    const leave = (): void => {
      if (reader !== socket) return;
      drop();
      link.away(absent);
    };
    socket.on('error', leave).on('end', leave).on('close', leave);
    socket.on('data', (bytes: Buffer) => reader === socket && codes.take(bytes.toString('latin1'), socket));
    if (wasAway) link.back();
  }

  const server = createServer({ keepAlive: true, keepAliveInitialDelay: KEEPALIVE_MS }, (socket) => {
    const address = socket.remoteAddress;
    if (address !== undefined && allowed.check(address, familyOf(address))) welcome(socket);
    else turnAway(socket, address);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new UserError(message('scanner.cannotListen', { host, port, error: problemOf(error) }));
  }
  server.on('error', (error) =>
    link.lost(message('scanner.listeningFailed', { port, error: problemOf(error) })),
  );
  return {
    name: `the reader at ${from}, which connects to port ${port}`,
    away: absent,
    async close() {
      drop();
      server.close();
    },
  };
}
