/** The open sessions of the line's page. */
import { createHash, randomUUID } from 'node:crypto';
import type { Person } from './view.ts';

const MAX_SESSIONS = 200;

/**
 * A link to a report cannot carry a header, so it carries this key in its address. Addresses end up in the browser's
 * history, which is why the key allows only reading, and why the token cannot be worked out from it.
 */
export const linkKeyOf = (token: string): string => createHash('sha256').update(token).digest('base64url');

/**
 * Each session is known by its token, which the page sends in a header. There is no cookie, so another site cannot make
 * the browser act in the user's name.
 */
export class Sessions {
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

  tokenOfLink(key: string): string | undefined {
    return [...this.#open.keys()].find((token) => linkKeyOf(token) === key);
  }

  all(): [token: string, person: Person][] {
    return [...this.#open].flatMap(([token, { person }]) => (this.find(token) ? [[token, person]] : []));
  }

  end(token: string): void {
    this.#open.delete(token);
  }
}
