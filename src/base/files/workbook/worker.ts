/** The thread that unpacks a workbook. It reads the next batch of rows only when it is asked for it. */

import { parentPort, workerData } from 'node:worker_threads';
import { message } from '../../../../machines/message.ts';
import { messageOf, UserError } from '../../errors.ts';
import { yieldToTheLine } from '../../priority.ts';
import { clip, printable } from '../../text.ts';
import { Peer } from '../../threads.ts';
import { rowsOf } from './rows.ts';

// The priority is lowered only a little, because somebody is waiting for the job to load.
yieldToTheLine(1);
const batches = rowsOf(workerData.source, workerData.choice);

const reader = {
  /** The next batch of rows, or null at the end of the sheet. */
  async next(): Promise<string[] | null> {
    try {
      return (await batches.next()).value ?? null;
    } catch (error) {
      if (error instanceof UserError) throw error;
      const cause = printable(clip(messageOf(error).split(/[.\n]/)[0] ?? '', 80));
      throw new UserError(message('workbook.damaged', { cause }));
    }
  },
};

export type WorkbookReader = typeof reader;

new Peer(parentPort, reader);
