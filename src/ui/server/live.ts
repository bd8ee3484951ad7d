/** The WebSocket over which open pages receive the current view. Each message on it is called a beat. */

import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import type { About } from '../line-server/view.ts';

/** Pages are pinged at this interval. One that has not answered by the next ping is disconnected. */
const PING_MS = 5000;

interface OpenPage {
  /** The view that this page was last sent, as JSON. It is null until the first has been sent. */
  view: string | null;
  isAlive: boolean;
}

/**
 * Passes each beat on to the open pages. It never makes a beat of its own, so a page that receives one knows that the
 * source of the view, such as the line's decision thread, is still running.
 */
export class Live {
  readonly #server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: 128 });
  readonly #pages = new Map<WebSocket, OpenPage>();
  readonly #about: string;
  readonly #onWatched: (isWatched: boolean) => void;
  #view: string | null = null;

  constructor(about: About, onWatched: (isWatched: boolean) => void) {
    this.#about = JSON.stringify(about);
    this.#onWatched = onWatched;
    setInterval(() => {
      for (const [socket, page] of this.#pages) {
        if (page.isAlive) socket.ping();
        else socket.terminate();
        page.isAlive = false;
      }
    }, PING_MS).unref();
  }

  accept(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#server.handleUpgrade(request, stream, head, (socket) => {
      const page: OpenPage = { view: null, isAlive: true };
      this.#pages.set(socket, page);
      if (this.#pages.size === 1) this.#onWatched(true);
      socket.on('pong', () => {
        page.isAlive = true;
      });
      // Pages only listen on this socket, so a client that sends anything is disconnected.
      for (const event of ['message', 'ping', 'error']) socket.on(event, () => socket.terminate());
      socket.on('close', () => {
        this.#pages.delete(socket);
        if (this.#pages.size === 0) this.#onWatched(false);
      });
    });
  }

  /** `changedView` is JSON, or null if the view is the same as at the last beat. A page is sent each view only once. */
  beat(at: number, changedView: string | null): void {
    this.#view = changedView ?? this.#view;
    const view = this.#view;
    const start = `{"at":${Math.round(at)}`;
    for (const [socket, page] of this.#pages) {
      // Skip a page that has not taken its last beat yet. When it catches up, it gets only the latest view.
      if (socket.bufferedAmount > 0) continue;
      const about = page.view === null ? `,"about":${this.#about}` : '';
      socket.send(page.view === view ? `${start}}` : `${start}${about},"view":${view}}`);
      page.view = view;
    }
  }
}
