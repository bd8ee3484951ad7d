/**
 * Replaces a file so that a power cut leaves either the old file or the complete new one. It writes and syncs a draft,
 * renames the draft, and syncs the folder.
 */
import { closeSync, fsyncSync, openSync, renameSync, type Stats } from 'node:fs';
import { type FileHandle, open, rename, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

async function synced(file: FileHandle, work?: () => Promise<void>): Promise<void> {
  try {
    await work?.();
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * This does not block the calling thread. With `like`, the new file gets the mode of that file, and also its owner if
 * this process is root.
 */
export async function writeDurably(
  path: string,
  content: Parameters<typeof writeFile>[1],
  like?: Stats,
): Promise<void> {
  const draft = `${path}.${process.pid}.new`;
  const file = await open(draft, 'w', 0o600);
  await synced(file, async () => {
    await writeFile(file, content);
    // A file that root writes must stay readable for the service's user.
    const { uid, gid } = like ?? (await stat(dirname(path)));
    if (process.getuid?.() === 0) await file.chown(uid, gid);
    // Some file systems, such as FAT, have no modes.
    if (like) await file.chmod(like.mode).catch(() => {});
  });
  await rename(draft, path);
  await synced(await open(dirname(path), 'r'));
}

function sync(path: string): void {
  const file = openSync(path, 'r');
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/**
 * Replaces a file with a draft that is already written, for example by SQLite. It blocks, so the thread that checks
 * scans must not call it.
 */
export function replaceDurably(draft: string, path: string): void {
  sync(draft);
  renameSync(draft, path);
  sync(dirname(path));
}
