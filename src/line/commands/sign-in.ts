import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { isMessage, type Message, message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { messageOf, problemOf } from '../../base/errors.ts';
import { writeDurably } from '../../base/files/durable.ts';
import type { Log } from '../../base/log.ts';
import { findUser, hashPin, isRightPin, readUsers, type User } from '../../settings/users.ts';
import type { LineJournal } from '../line-journal.ts';

/** After this many wrong PINs in a row, the user is locked out for a while after each further one. */
export const FREE_GUESSES = 5;
const LOCK_MS = 5 * 60_000;
const MAX_WAITING = 10;
const WRONG = message('signIn.wrong');

type SignInJournal = Pick<LineJournal, 'recordCommand' | 'recordSettings' | 'flush'>;

const wrongPinsPath = (dataDir: string): string => join(dataDir, 'wrong-pins.json');

/** How many wrong PINs in a row each user has given. The key is the user's `slate`, which changes when they are unlocked. */
export async function readWrongPins(dataDir: string): Promise<Record<string, number>> {
  try {
    return z.record(z.string(), z.int()).parse(JSON.parse(await readFile(wrongPinsPath(dataDir), 'utf8')));
  } catch {
    // No PIN has been wrong yet.
    return {};
  }
}

/** Checks PINs, one at a time, and locks out a user whose PIN is being guessed. */
export class SignIn {
  readonly #dataDir: string;
  readonly #journal: SignInJournal;
  readonly #clock: Clock;
  readonly #log: Log;
  /** By the user's `slate`. The counts are stored, so that pulling the plug starts a lock-out again and does not end it. */
  readonly #wrong = new Map<string, { count: number; lastAt: number }>();
  #queue: Promise<unknown>;
  #waiting = 0;

  constructor(dataDir: string, journal: SignInJournal, clock: Clock, log: Log) {
    this.#journal = journal;
    this.#dataDir = dataDir;
    this.#clock = clock;
    this.#log = log;
    this.#queue = this.#loadWrongPins();
  }

  /** The users as they are on file now. A change to them goes on the record before anyone can act on it. */
  async users(): Promise<User[]> {
    const users = await readUsers(this.#dataDir);
    // The salt is no secret and changes with the PIN, so a piece of it shows in the record that a PIN was changed.
    const known = users.map(({ name, role, pin, slate }) => [
      name,
      { role, pinTag: pin.salt.slice(0, 6), lockTag: slate.slice(0, 6) },
    ]);
    this.#journal.recordSettings('users', Object.fromEntries(known));
    return users;
  }

  /** Returns the user, or the reason for a refusal. */
  async check(name: string, pin: string, source: 'cli' | 'web'): Promise<User | Message> {
    if (this.#waiting >= MAX_WAITING) return message('signIn.tooManyWaiting');
    this.#waiting++;
    const result = this.#queue.then(() => this.#attempt(name, pin, source)).catch(problemOf);
    this.#queue = result.finally(() => this.#waiting--);
    return result;
  }

  async #attempt(name: string, pin: string, source: string): Promise<User | Message> {
    const users = await this.users();
    const user = findUser(users, name);
    const result = await this.#verify(users, user, pin);
    // An unknown name is left out: it may be a PIN that was typed into the wrong field.
    const who = { role: user?.role ?? null, user: user?.name ?? null };
    this.#journal.recordCommand({ source, id: null, action: 'sign-in', details: '{}', ...who })(
      isMessage(result) ? result : null,
    );
    void this.#journal.flush();
    return result;
  }

  async #verify(users: User[], user: User | undefined, pin: string): Promise<User | Message> {
    if (users.length === 0) return message('signIn.noUsers');
    // The PIN is hashed anyway, so that the time of the answer does not tell which names exist.
    if (user === undefined) return hashPin(pin).then(() => WRONG);

    if (user.lacksPin) return message('setup.users.needsPin', { name: user.name });
    const { count = 0, lastAt = 0 } = this.#wrong.get(user.slate) ?? {};
    const leftMs = count >= FREE_GUESSES ? lastAt + LOCK_MS - this.#clock.now() : 0;
    if (leftMs > 0)
      return message('signIn.lockedOut', {
        name: user.name,
        tries: count,
        minutes: Math.ceil(leftMs / 60_000),
      });
    const isRight = await isRightPin(pin, user.pin);
    if (isRight) this.#wrong.delete(user.slate);
    else {
      this.#wrong.set(user.slate, { count: count + 1, lastAt: this.#clock.now() });
      this.#log.warn(`A wrong PIN was given for ${user.name}: ${count + 1} in a row.`);
    }
    if (!isRight || count > 0) await this.#storeWrongPins(users);
    return isRight ? user : WRONG;
  }

  async #loadWrongPins(): Promise<void> {
    const lastAt = this.#clock.now();
    await this.users().catch((error: unknown) => this.#log.warn(messageOf(error)));
    for (const [slate, count] of Object.entries(await readWrongPins(this.#dataDir)))
      this.#wrong.set(slate, { count, lastAt });
  }

  async #storeWrongPins(users: User[]): Promise<void> {
    const counts = users.flatMap(({ slate }) =>
      this.#wrong.has(slate) ? [[slate, this.#wrong.get(slate)?.count]] : [],
    );
    await writeDurably(wrongPinsPath(this.#dataDir), JSON.stringify(Object.fromEntries(counts))).catch(
      (error: unknown) =>
        this.#log.warn(`Wrong PINs are counted only until the next restart: ${messageOf(error)}`),
    );
  }
}
