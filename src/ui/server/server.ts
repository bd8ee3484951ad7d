/**
 * The HTTP server behind the line's page and the plant page. It serves the page's files and the routes that it is
 * given, and limits the number of connections and the time that a client may take.
 */

import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { hostname } from 'node:os';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import { type Message, message } from '../../../machines/message.ts';
import { builtFile } from '../../base/built.ts';
import { codeOf, ExplainedError, problemOf, UserError, unreadable } from '../../base/errors.ts';
import { english } from '../../locales/english.ts';
import type { WebSettings } from '../../settings/schema.ts';
import { crossSiteCheckOf, isLoopback } from './cross-site.ts';
import type { Live } from './live.ts';
import { RequestRefused, refuse } from './requests.ts';

/** Local connections are counted separately, so that clients on the network cannot lock out the Pi's own screen. */
const MAX_CONNECTIONS = { local: 400, remote: 400, perAddress: 150 };
const SILENCE_MS = 60_000;
const RETRY_MS = 5000;

const LIMITS = {
  headersTimeout: 5000,
  requestTimeout: 10_000,
  connectionsCheckingInterval: 1000,
  maxHeaderSize: 8192,
};

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

export type Routes = Hono<{ Bindings: HttpBindings }>;
export type Listening = Omit<WebSettings, 'idleMs'>;

export interface ServerListener {
  listening(url: string): void;
  /** The server cannot listen, and will try again. */
  problem(why: Message): void;
  /** A request has come in at this address of the machine. */
  reached?(address: string): void;
  /** A request has failed in a way that nobody has foreseen. */
  failed?(text: string): void;
}

/** The page's files are read once and kept in memory, so that the page can still report a card that fails later. */
function appOf(page: string, routes: Routes[], listener: ServerListener): Routes {
  const app: Routes = new Hono();
  for (const [path, file, type] of [
    ['/', 'index.html', 'text/html'],
    ['/page/app.js', `${page}.js`, 'text/javascript'],
    ['/page/app.css', `${page}.css`, 'text/css'],
  ] as const) {
    const content = readFileSync(builtFile(`page/${file}`));
    app.get(path, (context) => context.body(content, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  }
  for (const group of routes) app.route('/', group);
  app.notFound(() => refuse(404, message('server.noSuchRoute')));
  return app.onError((error, context) => {
    const status = error instanceof RequestRefused ? error.status : error instanceof UserError ? 404 : 500;
    // Other programs read the English `error`. The page shows `problem`, in its own language.
    const isExplained = error instanceof ExplainedError;
    if (!isExplained) listener.failed?.(`${context.req.routePath}: ${error.message}`);
    const problem = isExplained ? error.problem : message('requestFailed');
    return context.json(
      { ok: false, error: error.message, ...(context.req.path.startsWith('/page/') && { problem }) },
      status,
    );
  });
}

async function serverOf({ certFile, keyFile }: Listening, listener: RequestListener): Promise<Server> {
  if (!certFile || !keyFile) return createServer(LIMITS, listener);
  const [cert, key] = [certFile, keyFile].map((path) => {
    try {
      return readFileSync(path);
    } catch (error) {
      throw unreadable(path, error);
    }
  });
  try {
    return (await import('node:https')).createServer(
      { ...LIMITS, cert, key, handshakeTimeout: 5000 },
      listener,
    );
  } catch (error) {
    throw new UserError(message('server.badCertificate', { problem: problemOf(error) }));
  }
}

function limitConnections(server: Server): void {
  const open = new Map<string, number>();
  const count = (key: string, change: number): number => {
    const total = (open.get(key) ?? 0) + change;
    if (total > 0) open.set(key, total);
    else open.delete(key);
    return total;
  };
  server.on('connection', (socket: Socket) => {
    const { local, remote, perAddress } = MAX_CONNECTIONS;
    const address = socket.remoteAddress ?? '';
    const limits = Object.entries(isLoopback(address) ? { local } : { remote, [address]: perAddress });
    socket.once('close', () => limits.map(([key]) => count(key, -1)));
    if (limits.filter(([key, limit]) => count(key, 1) > limit).length > 0) socket.destroy();
  });
}

function whyNotListening(error: unknown, { host, port }: Listening): Message {
  const problems: Record<string, Message> = {
    EADDRINUSE: message('server.portTaken', { port }),
    EACCES: message('server.portPrivileged', { port }),
    EADDRNOTAVAIL: message('server.foreignAddress', { host }),
    ENOTFOUND: message('server.unknownAddress', { host }),
  };
  return problems[codeOf(error) ?? ''] ?? problemOf(error);
}

function urlOf({ host, certFile }: Listening, { port }: AddressInfo): string {
  const name = host === '0.0.0.0' || host === '::' ? hostname() : host.includes(':') ? `[${host}]` : host;
  return `${certFile ? 'https' : 'http'}://${name}:${port}/`;
}

/**
 * Starts the server. If it cannot listen, it tells the listener why and tries again every 5 seconds. `page` names the
 * bundle in `dist/page`. A client that sends and takes nothing for `silenceMs` is disconnected.
 */
export function serve(
  settings: Listening,
  page: string,
  live: Live,
  routes: Routes[],
  listener: ServerListener,
  silenceMs = SILENCE_MS,
): void {
  const crossSiteCheck = crossSiteCheckOf(settings);
  function refusalOf(request: IncomingMessage): Message | null {
    const error = crossSiteCheck(request);
    if (error === null) listener.reached?.(request.socket.localAddress?.replace(/^::ffff:/, '') ?? '');
    return error;
  }
  const handle = getRequestListener(appOf(page, routes, listener).fetch);
  async function listen(): Promise<void> {
    const server = await serverOf(settings, (request, response) => {
      for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
      // Disconnect a client that stops sending its request or reading the answer. A client that is only waiting for a
      // slow answer, such as a backup, stays connected.
      response.on('timeout', () => (response.headersSent || !request.complete) && response.destroy());
      const error = refusalOf(request);
      if (error === null) void handle(request, response);
      else
        response
          .writeHead(403, { 'Content-Type': 'text/plain', Connection: 'close' })
          .end(`${english.say(error)}\n`);
    });
    server.setTimeout(silenceMs);
    server.on('upgrade', (request, socket, head) => {
      socket.on('error', () => {});
      if (request.url === '/page/live' && refusalOf(request) === null) live.accept(request, socket, head);
      else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
    });
    limitConnections(server);
    await new Promise<void>((resolve, reject) =>
      server.on('error', reject).listen(settings.port, settings.host, resolve),
    );
    listener.listening(urlOf(settings, server.address() as AddressInfo));
  }
  function attempt(): void {
    listen().catch((error: unknown) => {
      listener.problem(whyNotListening(error, settings));
      setTimeout(attempt, RETRY_MS);
    });
  }
  attempt();
}
