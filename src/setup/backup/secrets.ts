/** Encrypts the PIN hashes, passwords and keys for a backup. They leave the controller only under a passphrase. */

import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import * as z from 'zod';
import { SECRET_FILES } from '../guarded-keys.ts';

export const MIN_PASSPHRASE = 10;
export const MAX_PASSPHRASE = 128;

/**
 * The cost of scrypt. Changing it would make existing backups unreadable. It takes 64 MB, which the smallest Pi can
 * spare beside a running line.
 */
const COST = { N: 2 ** 16, r: 8, p: 2, maxmem: 80 * 1024 ** 2 };
const CIPHER = 'aes-256-gcm';
/** The sealed file begins with a salt, a nonce and a tag. These are the offsets at which each of them ends. */
const [SALT_END, NONCE_END, TAG_END] = [16, 28, 44];

const secretsSchema = z.object({
  /** The text of `users.json`. */
  users: z.string(),
  files: z.partialRecord(z.enum(SECRET_FILES), z.base64()),
  /** The broker's URL, if it has a token in it. */
  brokerUrl: z.string().optional(),
});
export type Secrets = z.output<typeof secretsSchema>;

/**
 * The passphrase is trimmed and normalised, because a phone's keyboard adds a space after a word, and macOS writes ü as
 * a u and two dots.
 */
const keyOf = (passphrase: string, salt: Buffer): Buffer =>
  scryptSync(passphrase.trim().normalize(), salt, 32, COST);

export function seal(secrets: Secrets, passphrase: string): Buffer {
  const head = randomBytes(NONCE_END);
  const cipher = createCipheriv(
    CIPHER,
    keyOf(passphrase, head.subarray(0, SALT_END)),
    head.subarray(SALT_END),
  );
  const body = Buffer.concat([cipher.update(JSON.stringify(secrets)), cipher.final()]);
  return Buffer.concat([head, cipher.getAuthTag(), body]);
}

/** Returns null if the passphrase is wrong. */
export function unseal(sealed: Buffer, passphrase: string): Secrets | null {
  const key = keyOf(passphrase, sealed.subarray(0, SALT_END));
  try {
    const cipher = createDecipheriv(CIPHER, key, sealed.subarray(SALT_END, NONCE_END), {
      authTagLength: TAG_END - NONCE_END,
    });
    cipher.setAuthTag(sealed.subarray(NONCE_END, TAG_END));
    const text = Buffer.concat([cipher.update(sealed.subarray(TAG_END)), cipher.final()]).toString();
    return secretsSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
