/** Knows who is behind each request to the page, and limits how often each visitor may call the decision thread. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { message } from '../../../machines/message.ts';
import { writeDurably } from '../../base/files/durable.ts';
import type { Peer } from '../../base/threads.ts';
import { RateLimit } from '../server/rate-limit.ts';
import { type Call, refuse, senderOf, tokenOf } from '../server/requests.ts';
import type { HostApi, PageSettings } from './host.ts';
import { Sessions } from './sessions.ts';
import type { Person } from './view.ts';

export const CALLS_PER_SECOND = 30;
const MAX_WAITING = 50;
/** Sessions survive a restart that takes up to this long, which is enough for a Pi to boot. */
const HAND_OVER_MS = 300_000;

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

export class Visitors {
  readonly sessions: Sessions;
  readonly #host: Peer<HostApi>;
  readonly #calls = new RateLimit(CALLS_PER_SECOND, 1000);
  readonly #handOverFile: string | undefined;
  readonly #isReadingOpen: boolean;
  readonly #programToken: string | undefined;
  /** A route's rule and the route itself both ask who is signed in, and the user is looked up only once. */
  readonly #people = new WeakMap<Call, Promise<Person>>();

  constructor(host: Peer<HostApi>, { web, programToken, places }: PageSettings) {
    this.#host = host;
    this.sessions = new Sessions(web.idleMs);
    this.#handOverFile = places ? join(places.dataDir, 'sessions.json') : undefined;
    this.#isReadingOpen = !web.signInToRead;
    this.#programToken = programToken;
  }

  /** Gives the connection to the decision thread, or refuses the request if this sender or the thread is too busy. */
  line(call: Call): Peer<HostApi> {
    return this.#host.waiting < MAX_WAITING && this.#calls.take(senderOf(call))
      ? this.#host
      : refuse(429, message('server.tooManyRequests'));
  }

  /** The signed-in person behind a request, which also starts the idle time of their session again. */
  personOf(call: Call): Promise<Person> {
    const person =
      this.#people.get(call) ??
      this.#lookUp(call, tokenOf(call)).then((found) => {
        this.sessions.keep(found, tokenOf(call));
        return found;
      });
    this.#people.set(call, person);
    return person;
  }

  /** Refuses a request that may not read records. An open page reads by itself, so reading keeps nobody signed in. */
  async admitReader(call: Call): Promise<void> {
    if (this.#isReadingOpen) return;
    const [token, linkKey] = [tokenOf(call), call.req.query('key')];
    if (this.#programToken && timingSafeEqual(digestOf(token), digestOf(this.#programToken))) return;
    await this.#lookUp(call, (linkKey && this.sessions.tokenOfLink(linkKey)) || token);
  }

  /** The user is looked up for each request, so that a new role or PIN applies at once. */
  async #lookUp(call: Call, token: string): Promise<Person> {
    const known = this.sessions.find(token);
    const person = known && (await this.line(call).call('recall', known));
    return person && this.sessions.find(token) ? person : refuse(401, message('signIn.needed'));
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
      if (Math.abs(Date.now() - at) < HAND_OVER_MS)
        for (const [token, person] of sessions) this.sessions.keep(person, token);
    } catch {
      // Most starts follow no hand-over, so there is no file.
    }
  }

  /**
   * Call this once the page is being served. Until then the start may still fail and go back to earlier settings, and the
   * next start then needs the sessions too.
   */
  async endHandOver(): Promise<void> {
    if (this.#handOverFile) await rm(this.#handOverFile, { force: true }).catch(() => {});
  }
}
