/** The journal's thread. It answers each request in turn. */
import { parentPort, workerData } from 'node:worker_threads';
import { Peer } from '../../base/threads.ts';
import { keepHeapsSmall } from '../../base/v8-flags.ts';
import { DirectDisk } from './direct-disk.ts';

keepHeapsSmall();
new Peer(parentPort, new DirectDisk(String(workerData)));
