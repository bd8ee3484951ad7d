/** Checks the Pi itself: its clock, the free space on its card, and how fast the card writes. */

import { closeSync, existsSync, fsyncSync, openSync, rmSync, statfsSync, statSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { message } from '../../../machines/message.ts';
import { problemOf } from '../../base/errors.ts';
import { watchTimeSync } from '../../base/time-sync.ts';
import { LOW_DISK_MB } from '../../line/vitals.ts';
import { journalPath } from '../../record/journal/files.ts';
import type { Settings } from '../../settings/schema.ts';
import { type Finding, failed, ok, warning } from './finding.ts';

/** The type that `statfs` gives for a file system in memory. */
const TMPFS = 0x01021994;
const SYNCS = 10;

/** The path itself or the nearest folder above it that exists, since `dataDir` may not have been made yet. */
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
  const time = now.toISOString();
  if (written && written.getTime() > now.getTime() + 60_000)
    yield failed(message('setup.doctor.clockBehind', { time, written: written.toISOString() }));
  else if (isSynchronised) yield ok(message('setup.doctor.clockOk', { time }));
  else yield warning(message('setup.doctor.clockUnset', { time }));
}

export function* checkSpace({ dataDir, journal }: Settings): Generator<Finding> {
  const { type, bavail, bsize } = statfsSync(nearestFolder(dataDir));
  const freeMb = Math.floor((bavail * bsize) / 1e6);
  const usedMb = (statSync(journalPath(dataDir), { throwIfNoEntry: false })?.size ?? 0) / 1e6;
  const room = Math.floor(freeMb + usedMb - LOW_DISK_MB);
  if (type === TMPFS) yield failed(message('setup.doctor.diskInMemory', { dataDir }));
  else if (freeMb < LOW_DISK_MB) yield failed(message('setup.doctor.diskFull', { freeMb }));
  else if (room < journal.retainMb)
    yield warning(message('setup.doctor.diskWillFill', { freeMb, roomMb: room }));
  else yield ok(message('setup.doctor.diskOk', { freeMb }));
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
    yield failed(message('setup.doctor.diskUnwritable', { dataDir, problem: problemOf(error) }));
    return;
  }
  if (worstMs < journal.maxLagMs / 5) yield ok(message('setup.doctor.writesOk', { worstMs }));
  else
    yield (worstMs < journal.maxLagMs / 2 ? warning : failed)(
      message('setup.doctor.writesSlow', { worstMs, maxLagMs: journal.maxLagMs }),
    );
}
