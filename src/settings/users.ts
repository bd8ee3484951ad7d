/** The named users of a line, in a file in `dataDir`. */

import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { message } from '../../machines/message.ts';
import { codeOf, UserError, unreadable } from '../base/errors.ts';
import { writeDurably } from '../base/files/durable.ts';
import { roles } from './roles.ts';

export const MAX_USERS = 500;

/** scrypt's cost, which takes 16 MB for each hash. It is stored with each hash, so that it can be raised later. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

const secret = z.object({
  N: z.int(),
  r: z.int(),
  p: z.int(),
  salt: z.base64(),
  hash: z.base64().length(44),
});
const userSchema = z.object({
  name: z.string(),
  role: z.enum(roles),
  pin: secret,
  /** A random id under which wrong PINs are counted. Giving the user a new id clears the count, and so unlocks them. */
  slate: z.string(),
  /** The user has come back from a backup without a PIN. `pin` is then the hash of a random text, which nothing matches. */
  lacksPin: z.literal(true).optional(),
});
const usersFile = z.object({ version: z.literal(1), users: z.array(userSchema) });

export type User = z.output<typeof userSchema>;

/** The hashing runs on a thread of Node's pool, so it does not hold up the line. */
function derive(pin: string, { salt, ...cost }: Omit<User['pin'], 'hash'>): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(pin, Buffer.from(salt, 'base64'), 32, cost, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPin(pin: string): Promise<User['pin']> {
  const parameters = { ...COST, salt: randomBytes(16).toString('base64') };
  return { ...parameters, hash: (await derive(pin, parameters)).toString('base64') };
}

export async function isRightPin(pin: string, { hash, ...parameters }: User['pin']): Promise<boolean> {
  return timingSafeEqual(await derive(pin, parameters), Buffer.from(hash, 'base64'));
}

export function findUser(users: User[], name: string): User | undefined {
  return users.find((user) => user.name.toLowerCase() === name.toLowerCase());
}

export async function readUsers(dataDir: string): Promise<User[]> {
  const path = join(dataDir, 'users.json');
  let text: string;
  try {
    text = await readFile(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw unreadable(path, error);
  }
  try {
    return usersFile.parse(JSON.parse(text)).users;
  } catch {
    throw new UserError(message('userFile.damaged', { file: path }));
  }
}

export async function writeUsers(dataDir: string, users: User[]): Promise<void> {
  const path = join(dataDir, 'users.json');
  try {
    await mkdir(dataDir, { recursive: true });
    await writeDurably(path, `${JSON.stringify({ version: 1, users }, null, 2)}\n`);
  } catch (error) {
    throw unreadable(path, error);
  }
}
