/** An HTTP server with its limits, for a page and its routes. */
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { hostname } from 'node:os';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import { builtFile } from '../../base/built.ts';
import { codeOf, messageOf, problemOf, UserError, unreadable } from '../../base/errors.ts';
import type { WebSettings } from '../../settings/schema.ts';
import { crossSiteCheckOf, isLoopback } from './cross-site.ts';
import type { Live } from './live.ts';
import { RequestRefused } from './requests.ts';

/** The Pi's own screen has its own limit, so that the network cannot crowd it out. */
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
  problem(why: string): void;
  /** A request has come in at this address of the machine. */
  reached?(address: string): void;
}

/** The files are read once, so that the page can still say why when the card has failed. */
function appOf(page: string, routes: Routes[]): Routes {
  const app: Routes = new Hono();
  for (const [path, file, type] of [
    ['/', 'index.html', 'text/html'],
    ['/page/app.js', `${page}.js`, 'text/javascript'],
    ['/page/app.css', `${page}.css`, 'text/css'],
  ] as const) {
    const content = readFileSync(builtFile(`page/${file}`));
    app.get(path, (context) => context.body(content, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  }
  for (const more of routes) app.route('/', more);
  app.notFound((context) => context.json({ ok: false, error: 'There is no such route.' }, 404));
  return app.onError((error, context) => {
    const status = error instanceof RequestRefused ? error.status : error instanceof UserError ? 404 : 500;
    // A program reads the English `error`, and the page puts `problem` into its own language.
    return context.json({ ok: false, error: error.message, problem: problemOf(error) }, status);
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
    throw new UserError(
      `The page's certificate: ${messageOf(error)}. Give a certificate and its unencrypted key as PEM files.`,
    );
  }
}

function limitConnections(server: Server): void {
  const open = new Map<string, number>();
  const count = (key: string, change: number): number => {
    const now = (open.get(key) ?? 0) + change;
    if (now > 0) open.set(key, now);
    else open.delete(key);
    return now;
  };
  server.on('connection', (socket: Socket) => {
    const { local, remote, perAddress } = MAX_CONNECTIONS;
    const address = socket.remoteAddress ?? '';
    const limits = Object.entries(isLoopback(address) ? { local } : { remote, [address]: perAddress });
    socket.once('close', () => limits.map(([key]) => count(key, -1)));
    if (limits.filter(([key, limit]) => count(key, 1) > limit).length > 0) socket.destroy();
  });
}

function explained(error: unknown, { host, port }: Listening): string {
  const causes: Record<string, string> = {
    EADDRINUSE: `port ${port} is taken. End the program that has it, or choose another port.`,
    EACCES: `port ${port} needs privileges. Choose a port above 1023.`,
    EADDRNOTAVAIL: `${host} is no address of this machine. Check the host to listen on.`,
    ENOTFOUND: `${host} is no known name. Check the host to listen on.`,
  };
  return causes[codeOf(error) ?? ''] ?? messageOf(error);
}

function urlOf({ host, certFile }: Listening, { port }: AddressInfo): string {
  const name = host === '0.0.0.0' || host === '::' ? hostname() : host.includes(':') ? `[${host}]` : host;
  return `${certFile ? 'https' : 'http'}://${name}:${port}/`;
}

/** Listens, and goes on trying for as long as it cannot. */
export function serve(
  settings: Listening,
  page: string,
  live: Live,
  routes: Routes[],
  listener: ServerListener,
  silenceMs = SILENCE_MS,
): void {
  const crossSiteCheck = crossSiteCheckOf(settings);
  function refusal(request: IncomingMessage): string | null {
    const error = crossSiteCheck(request);
    if (error === null) listener.reached?.(request.socket.localAddress?.replace(/^::ffff:/, '') ?? '');
    return error;
  }
  const handle = getRequestListener(appOf(page, routes).fetch);
  async function listen(): Promise<void> {
    const server = await serverOf(settings, (request, response) => {
      for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
      // A client that waits for a slow answer, such as a backup, is not the one who is silent.
      response.on('timeout', () => (response.headersSent || !request.complete) && response.destroy());
      const error = refusal(request);
      if (error === null) void handle(request, response);
      else response.writeHead(403, { 'Content-Type': 'text/plain', Connection: 'close' }).end(`${error}\n`);
    });
    server.setTimeout(silenceMs);
    server.on('upgrade', (request, socket, head) => {
      socket.on('error', () => {});
      if (request.url === '/page/live' && refusal(request) === null) live.accept(request, socket, head);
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
      listener.problem(explained(error, settings));
      setTimeout(attempt, RETRY_MS);
    });
  }
  attempt();
}
