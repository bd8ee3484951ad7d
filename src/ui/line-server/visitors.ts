/** Knows who is signed in on the page, and limits how often each visitor may call the decision thread. */

import { randomUUID } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { message } from '../../../machines/message.ts';
import { writeDurably } from '../../base/files/durable.ts';
import type { Peer } from '../../base/threads.ts';
import { RateLimit } from '../server/rate-limit.ts';
import { type Call, refuse, senderOf, tokenOf } from '../server/requests.ts';
import type { HostApi } from './host.ts';
import type { Person } from './view.ts';

export const CALLS_PER_SECOND = 30;
const MAX_SESSIONS = 200;
const MAX_WAITING = 50;
/** Sessions survive a restart that takes up to this long, which is enough for a Pi to boot. */
const HAND_OVER_MS = 300_000;

/**
 * The open sessions, by token. The page sends its token in a header. There is no cookie, so another site cannot make
 * the browser act in the user's name.
 */
class Sessions {
  readonly #idleMs: number;
  /** In the order of their last use, so that the first is the one to drop when there are too many. */
  readonly #open = new Map<string, { person: Person; usedAt: number }>();

  constructor(idleMs: number) {
    this.#idleMs = idleMs;
  }

  /** Opens a session, or starts its idle time again. */
  keep(person: Person, token: string = randomUUID()): string {
    this.#open.delete(token);
    this.#open.set(token, { person, usedAt: performance.now() });
    for (const oldest of this.#open.keys()) {
      if (this.#open.size <= MAX_SESSIONS) break;
      this.#open.delete(oldest);
    }
    return token;
  }

  find(token: string): Person | undefined {
    const session = this.#open.get(token);
    return session && performance.now() - session.usedAt < this.#idleMs ? session.person : undefined;
  }

  all(): [token: string, person: Person][] {
    return [...this.#open].flatMap(([token, { person }]) => (this.find(token) ? [[token, person]] : []));
  }

  end(token: string): void {
    this.#open.delete(token);
  }
}

export class Visitors {
  readonly sessions: Sessions;
  readonly #host: Peer<HostApi>;
  readonly #calls = new RateLimit(CALLS_PER_SECOND, 1000);
  readonly #handOverFile: string | undefined;

  constructor(host: Peer<HostApi>, idleMs: number, dataDir?: string) {
    this.#host = host;
    this.sessions = new Sessions(idleMs);
    this.#handOverFile = dataDir && join(dataDir, 'sessions.json');
  }

  /** Gives the connection to the decision thread, or refuses the request if this sender or the thread is too busy. */
  line(call: Call): Peer<HostApi> {
    return this.#host.waiting < MAX_WAITING && this.#calls.take(senderOf(call))
      ? this.#host
      : refuse(429, message('server.tooManyRequests'));
  }

  /**
   * The signed-in person behind a request. The user is looked up each time, so that a new role or PIN applies at once.
   */
  async personOf(call: Call): Promise<Person> {
    const known = this.sessions.find(tokenOf(call));
    const person = known && (await this.line(call).call('recall', known));
    if (!person || !this.sessions.find(tokenOf(call))) return refuse(401, message('signIn.needed'));
    this.sessions.keep(person, tokenOf(call));
    return person;
  }

  /** Saves the sessions for the next start, so that a restart from the page signs nobody out. */
  async handOver(): Promise<void> {
    const saved = JSON.stringify({ at: Date.now(), sessions: this.sessions.all() });
    if (this.#handOverFile) await writeDurably(this.#handOverFile, saved).catch(() => {});
  }

  /** Restores the sessions that `handOver` has saved, if that was recently. */
  async takeOver(): Promise<void> {
    if (!this.#handOverFile) return;
    try {
      const { at, sessions } = JSON.parse(await readFile(this.#handOverFile, 'utf8'));
      await rm(this.#handOverFile);
      if (Math.abs(Date.now() - at) < HAND_OVER_MS)
        for (const [token, person] of sessions) this.sessions.keep(person, token);
    } catch {
      // Most starts follow no hand-over, so there is no file.
    }
  }
}
