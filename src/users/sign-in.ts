import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import type { Clock } from '../clock.ts';
import { messageOf } from '../errors.ts';
import { writeDurably } from '../files/durable.ts';
import type { Log } from '../log.ts';
import { plural } from '../text.ts';
import { findUser, hashPin, isRightPin, readUsers, type User } from './users.ts';

/** After so many wrong PINs in a row, each further guess must wait. */
const FREE_GUESSES = 5;
const LOCK_MS = 5 * 60_000;
const MAX_WAITING = 10;
const WRONG = 'The name or the PIN is wrong.';

/** Checks PINs, one at a time, and locks out a user whose PIN is being guessed. */
export class SignIn {
  readonly #dataDir: string;
  readonly #clock: Clock;
  readonly #log: Log;
  /** By slate. The counts are stored, so that pulling the plug starts the wait again and does not end it. */
  readonly #wrong = new Map<string, { count: number; at: number }>();
  #queue: Promise<unknown>;
  #waiting = 0;

  constructor(dataDir: string, clock: Clock, log: Log) {
    this.#dataDir = dataDir;
    this.#clock = clock;
    this.#log = log;
    this.#queue = this.#recall();
  }

  /** Gives the user, or the reason for a refusal. */
  async check(name: string, pin: string): Promise<User | string> {
    if (this.#waiting >= MAX_WAITING) return 'Too many sign-ins are waiting. Try again.';
    this.#waiting++;
    const result = this.#queue.then(() => this.#attempt(name, pin)).catch(messageOf);
    this.#queue = result.finally(() => this.#waiting--);
    return result;
  }

  get #path(): string {
    return join(this.#dataDir, 'wrong-pins.json');
  }

  async #attempt(name: string, pin: string): Promise<User | string> {
    const users = await readUsers(this.#dataDir);
    if (users.length === 0) return 'This line has no users yet. Add one with "rollcall user add".';
    const user = findUser(users, name);
    // An unknown name takes as long as a known one.
    if (user === undefined) return hashPin(pin).then(() => WRONG);

    const { count = 0, at = 0 } = this.#wrong.get(user.slate) ?? {};
    const leftMs = count >= FREE_GUESSES ? at + LOCK_MS - this.#clock.now() : 0;
    if (leftMs > 0)
      return `${user.name} is locked out after ${count} wrong PINs. Wait ${plural(Math.ceil(leftMs / 60_000), 'minute')}, or use "rollcall user unlock".`;
    const isRight = await isRightPin(pin, user.pin);
    if (isRight) this.#wrong.delete(user.slate);
    else {
      this.#wrong.set(user.slate, { count: count + 1, at: this.#clock.now() });
      this.#log.warn(`A wrong PIN was given for ${user.name}: ${count + 1} in a row.`);
    }
    if (!isRight || count > 0) await this.#store(users);
    return isRight ? user : WRONG;
  }

  async #recall(): Promise<void> {
    const at = this.#clock.now();
    try {
      const counts = z.record(z.string(), z.int()).parse(JSON.parse(await readFile(this.#path, 'utf8')));
      for (const [slate, count] of Object.entries(counts)) this.#wrong.set(slate, { count, at });
    } catch {
      // No PIN has been wrong yet.
    }
  }

  async #store(users: User[]): Promise<void> {
    const counts = users.flatMap(({ slate }) =>
      this.#wrong.has(slate) ? [[slate, this.#wrong.get(slate)?.count]] : [],
    );
    await writeDurably(this.#path, JSON.stringify(Object.fromEntries(counts))).catch((error: unknown) =>
      this.#log.warn(`Wrong PINs are counted only until the next restart: ${messageOf(error)}`),
    );
  }
}
