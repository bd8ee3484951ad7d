/**
 * The calls of the commissioning checklist. It keeps no file of its own: the results, and the stops that back them up,
 * are read from the journal.
 */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Database } from 'better-sqlite3';
import * as z from 'zod';
import type { Reason } from '../../../machines/job/reasons.ts';
import { message } from '../../../machines/message.ts';
import { localTimeZone } from '../../base/time-zone.ts';
import { journalPath } from '../../record/journal/files.ts';
import { inspect } from '../../record/journal/open.ts';
import {
  type Check,
  type CheckResult,
  type Commissioning,
  checkResults,
  checks,
  type FirstRunCalls,
} from '../../ui/setup/calls/first-run.ts';
import type { Context, Handlers } from '../calls.ts';

const EVENTS_LOOKED_AT = 200;
/** The controller is frozen for this much longer than `gpio.guardMs`, so that the dead-man process is sure to act. */
const FROZEN_MS = 1000;

/** The reasons for which each check should stop the line. */
const stopsOf: Partial<Record<Check, Reason[]>> = {
  buttons: ['operator'],
  gap: ['gap'],
  unplugged: ['scanner-lost'],
  covered: ['no-read', 'scanner-silent'],
  frozen: ['stalled'],
};

/** For each check, when the line last stopped for one of its reasons. */
function seenIn(db: Database): Commissioning['seenAt'] {
  const events = db
    .prepare<[], { type: string; time: number; reason: Reason }>(
      `SELECT type, time, payload ->> 'reason' AS reason FROM events
       WHERE type IN ('stop', 'resume') ORDER BY seq DESC LIMIT ${EVENTS_LOOKED_AT}`,
    )
    .all();
  return Object.fromEntries(
    Object.entries(stopsOf).flatMap(([check, reasons]) => {
      const stop = events.find(({ type, reason }) => type === 'stop' && reasons.includes(reason));
      return stop ? [[check, new Date(stop.time).toISOString()]] : [];
    }),
  );
}

function resultsIn(db: Database): Commissioning['results'] {
  const rows = db
    .prepare<[], { name: Check; result: CheckResult; user: string | null; at: string }>(
      `SELECT details ->> 'check' AS name, details ->> 'result' AS result, user, details ->> 'madeAt' AS at
       FROM commands WHERE action = 'setup-commissioning' ORDER BY seq`,
    )
    .all();
  return Object.fromEntries(rows.map(({ name, ...result }) => [name, result]));
}

function fromJournal<T>({ places, refuse }: Context, look: (db: Database) => T): T {
  return places.noLine
    ? refuse(message('setup.checklist.startControllerFirst'))
    : inspect(journalPath(places.dataDir), look);
}

export const commissioningHandlers: Handlers<
  Pick<FirstRunCalls, Extract<keyof FirstRunCalls, `commissioning.${string}`>>
> = {
  'commissioning.state': {
    input: z.object({}),
    answer: (_, context) => ({
      ...fromJournal(context, (db) => ({ results: resultsIn(db), seenAt: seenIn(db) })),
      brakeMs: context.settings.load().brakeMs,
      timeZone: localTimeZone(),
    }),
  },
  'commissioning.record': {
    input: z.object({ check: z.enum(checks), result: z.enum(checkResults) }),
    writes: true,
    async answer({ check, result }, context) {
      const seenAt = fromJournal(context, seenIn)[check];
      await context.change('commissioning', { check, result, seenAt }, async () => {});
      return null;
    },
  },
  'commissioning.freeze': {
    input: z.object({}),
    writes: true,
    async answer(_, { settings, change, refuse, askHost }) {
      if (await askHost('isStopped')) refuse(message('setup.checklist.runMachineFirst'));
      const ms = settings.load().gpio.guardMs + FROZEN_MS;
      await change('freeze', { ms }, async () => {
        // A shell sends both signals, because a frozen process cannot wake itself.
        const script = 'kill -STOP "$0"; sleep "$1"; kill -CONT "$0"';
        await once(
          spawn('sh', ['-c', script, String(process.pid), String(ms / 1000)], { stdio: 'ignore' }),
          'exit',
        );
      });
      return null;
    },
  },
};
