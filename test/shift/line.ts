/** The real controller, as the model sees it. This is the only file of the model that knows the product's code. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { has } from '../../machines/job/index-set.ts';
import { accountOf, toReprint } from '../../machines/ledger/account.ts';
import { codeStates } from '../../machines/ledger/entry.ts';
import { numbersOf } from '../../machines/ledger/ledger.ts';
import { currentLedger } from '../../machines/roll/booking.ts';
import { Replay } from '../../src/cli/replay/replay.ts';
import { stateOf } from '../../src/line/state.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { prepare } from '../../src/settings/jobs/library.ts';
import { listed } from './jobs.ts';

async function load({ keys, hasList }) {
  if (!hasList) return jobSchema.parse(keys);
  const folder = mkdtempSync(join(tmpdir(), 'rollcall-shift-'));
  try {
    const file = join(folder, 'codes.txt');
    writeFileSync(file, listed.join('\n'));
    return await prepare(jobSchema.parse({ ...keys, list: { file } }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const loadedJobs = new Map();

export async function openLine(job) {
  const key = JSON.stringify([job.keys, job.hasList]);
  if (!loadedJobs.has(key)) loadedJobs.set(key, await load(job));
  const loaded = loadedJobs.get(key);
  const replay = new Replay(loaded);
  let [checkpoint, screen] = [];
  return {
    async step(input) {
      const answer = await replay.step(input);
      [checkpoint, screen] = [answer.checkpoint];
      return { error: answer.error, events: answer.events, isStopped: checkpoint.halted };
    },

    /** The line's state is built on demand, since nobody looks at it for most scans. */
    get screen() {
      screen ??= stateOf(checkpoint);
      return screen;
    },

    /** For each code of one lane of an order: the states that the account gives it, and whether it is to be reprinted. */
    account({ from, total }, lane) {
      const ledger = currentLedger(checkpoint.context);
      const account = accountOf(ledger, numbersOf(ledger, loaded, job.numberAt(from, lane), total));
      const reprinted = toReprint(account);
      return Array.from({ length: total }, (_, index) => ({
        code: job.codesAt(from + index)[lane],
        states: codeStates.filter((state) => has(account.states[state], total, index)),
        isToReprint: has(reprinted, total, index),
      }));
    },
  };
}
