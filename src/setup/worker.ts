/** The entry point of the set-up's thread. It answers every call that needs neither the scanner nor the pins. */

import { parentPort, workerData } from 'node:worker_threads';
import * as z from 'zod';
import { yieldToTheLine } from '../base/priority.ts';
import { leaveNote } from '../base/service-notes.ts';
import { Peer } from '../base/threads.ts';
import type { Places, SetupThreadApi, ThreadCalls } from '../ui/setup/api.ts';
import type { OwnershipCalls } from '../ui/setup/calls/first-run.ts';
import { backupHandlers } from './backup/handlers.ts';
import { type AskHost, answererOf, type Handlers } from './calls.ts';
import { brokerHandlers } from './devices/broker-handlers.ts';
import { firstRunHandlers } from './first-run/handlers.ts';
import { ownershipHandlers } from './first-run/ownership-handlers.ts';
import { hasHadUsers, keptCode } from './first-run/setup-code.ts';
import { jobHandlers } from './jobs/handlers.ts';
import { LongWork } from './long-work.ts';
import { storageHandlers } from './storage/handlers.ts';
import { technicianHandlers } from './technician/handlers.ts';
import { settingsHandlers } from './technician/settings-handlers.ts';
import { Transfers } from './transfers.ts';

const NICENESS = 10;

yieldToTheLine(NICENESS);
const places: Places = workerData;

const handlers: Handlers<ThreadCalls & OwnershipCalls> = {
  // On a running line, only the set-up code is taken as proof. The line would treat a barcode from the screen as a
  // wrong sticker.
  ...ownershipHandlers(places.dataDir, {
    code: () => (hasHadUsers(places.dataDir) ? null : keptCode(places.dataDir)),
    onOwned: () => leaveNote('status', 'The line has its first supervisor. The settings are in order.'),
  }),
  ...firstRunHandlers,
  ...brokerHandlers,
  ...jobHandlers,
  ...settingsHandlers,
  ...technicianHandlers,
  ...backupHandlers,
  ...storageHandlers,
  restart: {
    input: z.object({ into: z.enum(['line', 'setup']) }),
    needsStoppedLine: true,
    writes: true,
    async answer({ into }, { change, askHost, settings }) {
      await change('restart', { into }, async () => void (into === 'line' && settings.load()));
      await askHost('restart', into);
      return null;
    },
  },
};

const askHost = ((...args) => peer.call('ask', ...args)) as AskHost;
const longWork = new LongWork();
const transfers = new Transfers(places.dataDir);
const api: Record<keyof SetupThreadApi, unknown> = {
  answer: answererOf<ThreadCalls & OwnershipCalls>(handlers, places, askHost, longWork),
  hasOutcome: () => longWork.state !== null,
  receive: transfers.receive.bind(transfers),
  collect: transfers.collect.bind(transfers),
};
const peer = new Peer<{ ask(...args: unknown[]): unknown }>(parentPort, api);
