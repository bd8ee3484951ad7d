/** The journal's thread. It answers each request in turn. */
import { parentPort, workerData } from 'node:worker_threads';
import { DirectDisk } from './direct-disk.ts';
import { type Disk, StorageError } from './disk.ts';

export interface Request {
  id: number;
  method: keyof Disk;
  args: unknown[];
}

export type Reply = { id: number } & ({ value: unknown } | { message: string; isFinal: boolean });

const disk = new DirectDisk(String(workerData));
const reply = (message: Reply): void => parentPort?.postMessage(message);

parentPort?.on('message', async ({ id, method, args }: Request) => {
  try {
    reply({ id, value: await Reflect.apply(disk[method], disk, args) });
  } catch (error) {
    if (!(error instanceof StorageError)) throw error;
    reply({ id, message: error.message, isFinal: error.isFinal });
  }
});
