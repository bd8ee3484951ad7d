/** The code that proves a hold of the card, and whether the line can still be claimed. */
import { randomInt } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { unreadable } from '../../base/errors.ts';
import { writeDurably } from '../../base/files/durable.ts';
import { journalPath } from '../../record/journal/files.ts';
import type { Places } from '../../ui/setup/api.ts';
import { CLAIM_CODE_DIGITS } from '../../ui/setup/calls/first-run.ts';

const codePath = (dataDir: string): string => join(dataDir, 'claim-code');
const claimedPath = (dataDir: string): string => join(dataDir, 'claimed');
const usedPath = (dataDir: string): string => join(dataDir, 'had-settings');

export const spaced = (code: string): string => code.replace(/\d{4}(?=\d)/g, '$& ');

export function hasHadUsers(dataDir: string): boolean {
  return [claimedPath(dataDir), join(dataDir, 'users.json')].some(existsSync);
}

/** A journal shows that there once were settings. */
export function isNew({ config, dataDir }: Places): boolean {
  return !hasHadUsers(dataDir) && ![config, usedPath(dataDir), journalPath(dataDir)].some(existsSync);
}

async function mark(path: string): Promise<void> {
  if (!existsSync(path)) await writeDurably(path, '');
}

/** After this, deleting the users and the settings does not open the line to a new owner. */
export async function closeClaim(dataDir: string): Promise<void> {
  await mark(claimedPath(dataDir));
  await rm(codePath(dataDir), { force: true });
}

/** After this, deleting the settings does not open the first run. A line that never had users can be claimed once it runs. */
export function noteUsed(dataDir: string): Promise<void> {
  return hasHadUsers(dataDir) ? closeClaim(dataDir) : mark(usedPath(dataDir));
}

export function keptCode(dataDir: string): string | null {
  try {
    const kept = readFileSync(codePath(dataDir), 'utf8').trim();
    return kept.length === CLAIM_CODE_DIGITS && /^\d+$/.test(kept) ? kept : null;
  } catch {
    return null;
  }
}

/** It stays the same, since reading it off the card takes a power cut. */
export async function claimCode(dataDir: string): Promise<string> {
  const [path, kept] = [codePath(dataDir), keptCode(dataDir)];
  if (kept !== null) return kept;
  const code = Array.from({ length: CLAIM_CODE_DIGITS }, () => randomInt(10)).join('');
  try {
    await mkdir(dataDir, { recursive: true });
    await writeDurably(path, `${code}\n`);
  } catch (error) {
    throw unreadable(path, error);
  }
  return code;
}

/** For a line that has started: what to tell whoever stands at it, or null once it has had users. */
export async function invitationToClaim(dataDir: string): Promise<string | null> {
  if (hasHadUsers(dataDir)) return closeClaim(dataDir).then(() => null);
  return `The line has no users. For its first supervisor, tap "Sign in" on its page, and enter the set-up code ${spaced(await claimCode(dataDir))}.`;
}
