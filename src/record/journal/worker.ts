/**
 * The entry point of the thread that writes the journal. It answers the calls of `ThreadedDisk` one after the other.
 */
import { parentPort, workerData } from 'node:worker_threads';
import { Peer } from '../../base/threads.ts';
import { keepHeapsSmall } from '../../base/v8-flags.ts';
import { DirectDisk } from './direct-disk.ts';

keepHeapsSmall();
new Peer(parentPort, new DirectDisk(String(workerData)));
