/** PIN hashes, passwords and keys leave the line only under a passphrase. */
import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import * as z from 'zod';
import { SECRET_KEYS } from './manifest.ts';

export const MIN_PASSPHRASE = 10;
export const MAX_PASSPHRASE = 128;

/** Part of the backup's format. It takes 64 MB, which the smallest Pi can spare beside a line. */
const COST = { N: 2 ** 16, r: 8, p: 2, maxmem: 80 * 1024 ** 2 };
const CIPHER = 'aes-256-gcm';
/** Where the salt, the nonce and the tag end. */
const [SALT, NONCE, TAG] = [16, 28, 44];

const secretsSchema = z.object({
  /** The text of the users' file. */
  users: z.string(),
  files: z.partialRecord(z.enum(SECRET_KEYS), z.base64()),
});
export type Secrets = z.output<typeof secretsSchema>;

/** A phone's keyboard adds a space after a word, and macOS writes ü as u and two dots. */
const keyOf = (passphrase: string, salt: Buffer): Buffer =>
  scryptSync(passphrase.trim().normalize(), salt, 32, COST);

export function seal(secrets: Secrets, passphrase: string): Buffer {
  const head = randomBytes(NONCE);
  const cipher = createCipheriv(CIPHER, keyOf(passphrase, head.subarray(0, SALT)), head.subarray(SALT));
  const body = Buffer.concat([cipher.update(JSON.stringify(secrets)), cipher.final()]);
  return Buffer.concat([head, cipher.getAuthTag(), body]);
}

/** Null if the passphrase is wrong. */
export function unseal(sealed: Buffer, passphrase: string): Secrets | null {
  const key = keyOf(passphrase, sealed.subarray(0, SALT));
  try {
    const cipher = createDecipheriv(CIPHER, key, sealed.subarray(SALT, NONCE), {
      authTagLength: TAG - NONCE,
    });
    cipher.setAuthTag(sealed.subarray(NONCE, TAG));
    const text = Buffer.concat([cipher.update(sealed.subarray(TAG)), cipher.final()]).toString();
    return secretsSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
