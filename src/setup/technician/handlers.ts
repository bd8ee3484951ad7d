/** The calls behind the technician's screens: users, clock, check-up, scans and log. */

import * as z from 'zod';
import { withoutSecrets } from '../../base/secrets.ts';
import { clip, printable } from '../../base/text.ts';
import { version } from '../../base/version.ts';
import { journalPath } from '../../record/journal/files.ts';
import { readJournal } from '../../record/journal/open.ts';
import type { RecentScan, TechnicianCalls } from '../../ui/setup/calls/technician.ts';
import type { Handlers } from '../calls.ts';
import { bugReport, checkUp, secretsOf } from './check-up.ts';
import { clockHandlers } from './clock.ts';
import { userHandlers } from './user-handlers.ts';

const SHOWN_SCANS = 50;
const MAX_SHOWN_LENGTH = 500;

export const technicianHandlers: Handlers<TechnicianCalls> = {
  ...userHandlers,
  ...clockHandlers,
  // Both of these time the card by writing a file that always has the same name, so they must not run at once.
  'checkup.run': {
    input: z.object({}),
    writes: true,
    answer: async (_, context) => ({ version, findings: await checkUp(context) }),
  },
  'checkup.report': { input: z.object({}), writes: true, answer: (_, context) => bugReport(context) },
  'scans.recent': {
    input: z.object({}),
    answer: (_, { places }) =>
      readJournal(journalPath(places.dataDir), (db) =>
        db
          .prepare<[number], RecentScan>(
            'SELECT seq, time, text, verdict FROM scans ORDER BY seq DESC LIMIT ?',
          )
          .all(SHOWN_SCANS)
          .map((scan) => ({ ...scan, text: printable(clip(scan.text, MAX_SHOWN_LENGTH)) })),
      ),
  },
  'log.recent': {
    input: z.object({}),
    async answer(_, context) {
      const secrets = secretsOf(context);
      const lines = await context.askHost('recentLog');
      return lines.map((line) => ({ ...line, message: withoutSecrets(line.message, secrets) })).reverse();
    },
  },
};
