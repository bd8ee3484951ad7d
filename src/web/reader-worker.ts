/** A thread that reads the journal, when nothing else wants the processor. */
import { pipeline } from 'node:stream/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { keepHeapsSmall } from '../heaps.ts';
import { journalPath } from '../journal/files.ts';
import { readJournal } from '../journal/open.ts';
import { yieldToTheLine } from '../priority.ts';
import { questions } from '../report/history.ts';
import type { Order, Source } from '../report/order.ts';
import { Peer } from '../threads.ts';
import type { ReportListener } from './reader.ts';

yieldToTheLine();
keepHeapsSmall();
const source: Source = workerData;
const path = journalPath(source.dataDir);

const peer: Peer<ReportListener> = new Peer(parentPort, {
  rolls: (before?: number) => readJournal(path, (db) => questions.rolls(db, before)),
  search: (text: string, before?: number) => readJournal(path, (db) => questions.search(db, text, before)),
  async report(order: Order): Promise<void> {
    const { makeReport } = await import('../report/make.ts');
    await makeReport(source, order, async ({ fileName, content }) => {
      await peer.call('begin', fileName);
      await pipeline(content, process.stdout);
    });
  },
});
