/**
 * The set-up code, and the files that say whether a line may still get its first owner. The code is shown only on the
 * Pi's console, on its card and in its log, so whoever knows it has access to the controller itself.
 */
import { randomInt } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { unreadable } from '../../base/errors.ts';
import { writeDurably } from '../../base/files/durable.ts';
import { journalPath } from '../../record/journal/files.ts';
import type { Places } from '../../ui/setup/api.ts';
import { SETUP_CODE_DIGITS } from '../../ui/setup/calls/first-run.ts';

const codePath = (dataDir: string): string => join(dataDir, 'claim-code');
const ownedPath = (dataDir: string): string => join(dataDir, 'claimed');
const hadSettingsPath = (dataDir: string): string => join(dataDir, 'had-settings');

/** Groups the digits in fours, as in `1234 5678 9012`. */
export const spaced = (code: string): string => code.replace(/\d{4}(?=\d)/g, '$& ');

export function hasHadUsers(dataDir: string): boolean {
  return [ownedPath(dataDir), join(dataDir, 'users.json')].some(existsSync);
}

/**
 * Whether the line has never had users or settings. A journal counts too, since it shows that there once were settings.
 */
export function isNew({ config, dataDir }: Places): boolean {
  return !hasHadUsers(dataDir) && ![config, hadSettingsPath(dataDir), journalPath(dataDir)].some(existsSync);
}

async function createFlagFile(path: string): Promise<void> {
  if (!existsSync(path)) await writeDurably(path, '');
}

/**
 * Notes for good that the line has an owner. Deleting its users and settings then does not let a stranger take it over.
 */
export async function noteOwned(dataDir: string): Promise<void> {
  await createFlagFile(ownedPath(dataDir));
  await rm(codePath(dataDir), { force: true });
}

/**
 * Notes for good that the line has had settings, so deleting them does not offer it to a new owner. A line that never
 * had users can still get its first supervisor once it runs.
 */
export function noteUsed(dataDir: string): Promise<void> {
  return hasHadUsers(dataDir) ? noteOwned(dataDir) : createFlagFile(hadSettingsPath(dataDir));
}

export function keptCode(dataDir: string): string | null {
  try {
    const kept = readFileSync(codePath(dataDir), 'utf8').trim();
    return kept.length === SETUP_CODE_DIGITS && /^\d+$/.test(kept) ? kept : null;
  } catch {
    return null;
  }
}

/**
 * Gives the set-up code, and makes one if there is none. It stays the same over a restart, because the Pi must be
 * switched off to read it from the card.
 */
export async function setupCode(dataDir: string): Promise<string> {
  const [path, kept] = [codePath(dataDir), keptCode(dataDir)];
  if (kept !== null) return kept;
  const code = Array.from({ length: SETUP_CODE_DIGITS }, () => randomInt(10)).join('');
  try {
    await mkdir(dataDir, { recursive: true });
    await writeDurably(path, `${code}\n`);
  } catch (error) {
    throw unreadable(path, error);
  }
  return code;
}

/**
 * The sentence for the log that tells how a running line gets its first supervisor. Null once the line has had users.
 */
export async function ownershipInvitation(dataDir: string): Promise<string | null> {
  if (hasHadUsers(dataDir)) return noteOwned(dataDir).then(() => null);
  return `The line has no users. For its first supervisor, tap "Sign in" on its page, and enter the set-up code ${spaced(await setupCode(dataDir))}.`;
}
