/** The checks of the Pi itself. */
import { closeSync, existsSync, fsyncSync, openSync, rmSync, statfsSync, statSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { watchTimeSync } from '../../base/time-sync.ts';
import { LOW_DISK_MB } from '../../line/vitals.ts';
import { journalPath } from '../../record/journal/files.ts';
import type { Settings } from '../../settings/schema.ts';
import { type Finding, failed, ok, warning } from './finding.ts';

const TMPFS = 0x01021994;
const SYNCS = 10;

/** `dataDir` may not have been made yet. */
function nearestFolder(path: string): string {
  return existsSync(path) ? path : nearestFolder(dirname(path));
}

async function askForTimeSync(): Promise<boolean> {
  const timeSync = watchTimeSync({ withinMs: 10_000 });
  await timeSync.known;
  return timeSync.isSynchronised;
}

export async function* checkClock({ dataDir }: Settings, asked = askForTimeSync()): AsyncGenerator<Finding> {
  const isSynchronised = await asked;
  const now = new Date();
  const written = statSync(journalPath(dataDir), { throwIfNoEntry: false })?.mtime;
  const remedy =
    "Reports will carry this clock's times, and say so. Give the Pi a time server (on the image, system.timeServer), or set the clock on the page, under Set-up.";
  if (written && written.getTime() > now.getTime() + 60_000)
    yield failed(
      `It says ${now.toISOString()}, but the journal was written at ${written.toISOString()}. ${remedy}`,
    );
  else if (isSynchronised) yield ok(`${now.toISOString()}, set by a time server.`);
  else yield warning(`It says ${now.toISOString()}, and no time server is known to have set it. ${remedy}`);
}

export function* checkSpace({ dataDir, journal }: Settings): Generator<Finding> {
  const { type, bavail, bsize } = statfsSync(nearestFolder(dataDir));
  const freeMb = Math.floor((bavail * bsize) / 1e6);
  const usedMb = (statSync(journalPath(dataDir), { throwIfNoEntry: false })?.size ?? 0) / 1e6;
  const room = Math.floor(freeMb + usedMb - LOW_DISK_MB);
  if (type === TMPFS)
    yield failed(`${dataDir} is in memory, and is lost with the power. Set dataDir to a folder on the card.`);
  else if (freeMb < LOW_DISK_MB)
    yield failed(`Only ${freeMb} MB are free. Free some space, or use a larger card.`);
  else if (room < journal.retainMb)
    yield warning(
      `${freeMb} MB are free, so the disk fills before old rolls are deleted. Set journal.retainMb to ${room} or less.`,
    );
  else yield ok(`${freeMb} MB are free.`);
}

export function* checkSync({ dataDir, journal }: Settings): Generator<Finding> {
  const path = join(nearestFolder(dataDir), `doctor-${process.pid}`);
  let worstMs = 0;
  try {
    const file = openSync(path, 'wx');
    try {
      for (let round = 0; round < SYNCS && worstMs < journal.maxLagMs; round++) {
        const startedAt = performance.now();
        writeSync(file, Buffer.alloc(8192, round));
        fsyncSync(file);
        worstMs = Math.max(worstMs, Math.ceil(performance.now() - startedAt));
      }
    } finally {
      closeSync(file);
      rmSync(path);
    }
  } catch (error) {
    yield failed(
      `${dataDir} cannot be written (${messageOf(error)}). Check that this user owns it, and that the disk is not read-only.`,
    );
    return;
  }
  const took = `The slowest write took ${worstMs} ms`;
  if (worstMs < journal.maxLagMs / 5) yield ok(`${took}.`);
  else
    yield (worstMs < journal.maxLagMs / 2 ? warning : failed)(
      `${took}, and the line stops when the journal is ${journal.maxLagMs} ms behind. Use a faster card.`,
    );
}
