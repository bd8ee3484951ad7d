/** Refuses requests that another web site makes through the browser of somebody who can reach the page. */

import type { IncomingMessage } from 'node:http';
import { hostname } from 'node:os';
import { type Message, message } from '../../../machines/message.ts';
import type { WebSettings } from '../../settings/schema.ts';

export const isLoopback = (address: string): boolean => /^(::1|(::ffff:)?127(\.\d+){3})$/.test(address);

/** Lower case, without IPv6 brackets, the IPv4-in-IPv6 prefix or a final dot, so that names can be compared. */
const normalised = (name: string): string => name.toLowerCase().replace(/^\[|\]$|^::ffff:|\.$/g, '');

/** Returns a function that gives the reason why a request must be refused, or null if it may be served. */
export function crossSiteCheckOf({
  host,
  names,
}: Pick<WebSettings, 'host' | 'names'>): (request: IncomingMessage) => Message | null {
  const knownNames = new Set(
    ['localhost', host, hostname(), `${hostname()}.local`, ...names].map(normalised),
  );
  return ({ headers, socket, method, url = '' }) => {
    const [, name = ''] = /^(\[[\da-f:.]+\]|[\w.-]+)(:\d{1,5})?$/i.exec(headers.host ?? '') ?? [];
    const hostName = normalised(name);
    const isKnownHost =
      knownNames.has(hostName) || isLoopback(hostName) || hostName === normalised(socket.localAddress ?? '?');
    // Another site could point one of its own names at this machine (DNS rebinding). The browser would then take its
    // requests for same-origin ones, so only the names that belong to this machine are accepted.
    if (!url.startsWith('/') || !isKnownHost) return message('server.unknownHost');
    const { origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': target } = headers;
    const isSameOrigin =
      (origin === undefined || origin.replace(/^https?:\/\//, '') === headers.host?.toLowerCase()) &&
      (site === 'none' || site === 'same-origin');
    // Another site may link to the page, since following a link changes nothing and tells that site nothing.
    const isLink = method === 'GET' && origin === undefined && target === 'document';
    return isSameOrigin || isLink ? null : message('server.otherSite');
  };
}
