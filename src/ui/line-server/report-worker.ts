/**
 * The entry point of a thread that reads the journal. It runs at a low priority, so that it never takes the processor
 * from the line.
 */
import { pipeline } from 'node:stream/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { yieldToTheLine } from '../../base/priority.ts';
import { Peer } from '../../base/threads.ts';
import { keepHeapsSmall } from '../../base/v8-flags.ts';
import { journalPath } from '../../record/journal/files.ts';
import { readJournal } from '../../record/journal/open.ts';
import { historyQueries } from '../../record/reports/history.ts';
import type { ReportRequest, Source } from '../../record/reports/request.ts';
import type { ReportListener } from './report-threads.ts';

yieldToTheLine();
keepHeapsSmall();
const source: Source = workerData;
const path = journalPath(source.dataDir);

const peer: Peer<ReportListener> = new Peer(parentPort, {
  rolls: (before?: number) => readJournal(path, (db) => historyQueries.rolls(db, before)),
  orders: (text: string) => readJournal(path, (db) => historyQueries.orders(db, text)),
  find: (dataDir: string, text: string) => readJournal(path, (db) => historyQueries.find(db, dataDir, text)),
  search: (text: string, before?: number) =>
    readJournal(path, (db) => historyQueries.search(db, text, before)),
  async report(request: ReportRequest): Promise<void> {
    const { makeReport } = await import('../../record/reports/make.ts');
    await makeReport(source, request, async ({ fileName, content }) => {
      await peer.call('begin', fileName);
      await pipeline(content, process.stdout);
    });
  },
});
