/**
 * Reads a workbook on a thread of its own. Only that thread loads the libraries, so their memory is freed when it ends.
 */
import { stat } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../built.ts';
import { Peer } from '../../threads.ts';
import { MAX_WORKBOOK_BYTES, tooLarge } from './limits.ts';
import type { SheetChoice } from './sheets.ts';
import type { WorkbookReader } from './worker.ts';

/**
 * A zip archive has its directory at the end, so one that comes through a pipe must be read into memory first. A file
 * is opened by its path.
 */
async function sourceOf(path: string, chunks: AsyncIterable<Buffer>): Promise<string | Buffer> {
  const file = path === '-' ? null : await stat(path);
  let size = file?.isFile() ? file.size : 0;
  const gathered: Buffer[] = [];
  for await (const chunk of chunks) {
    if (file?.isFile()) break;
    size += chunk.length;
    if (size > MAX_WORKBOOK_BYTES) break;
    gathered.push(chunk);
  }
  if (size > MAX_WORKBOOK_BYTES) throw tooLarge('workbook.tooLarge', MAX_WORKBOOK_BYTES);
  return file?.isFile() ? path : Buffer.concat(gathered);
}

export async function* workbookLines(
  path: string,
  chunks: AsyncIterable<Buffer>,
  choice: SheetChoice,
): AsyncGenerator<string[]> {
  const worker = new Worker(builtFile('workbook-thread.js'), {
    workerData: { source: await sourceOf(path, chunks), choice },
    resourceLimits: { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 256 },
  });
  const peer = new Peer<WorkbookReader>(worker);
  worker.on('error', (error) => peer.abandon(error));
  try {
    for (let lines = await peer.call('next'); lines; lines = await peer.call('next')) {
      yield lines;
      // Without this pause, Node would handle up to a thousand of the thread's answers in a row before it looked at a
      // timer or a scanner.
      await setImmediate();
    }
  } finally {
    await worker.terminate();
  }
}
