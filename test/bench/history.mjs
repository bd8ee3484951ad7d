// Builds the journals that the ledger's benchmark measures. A real line makes them in this process, on a clock that is
// advanced by hand, so nothing waits but for the processor and the disk.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as settle } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { ManualClock } from '../../src/base/clock.ts';
import { SimulatedScanner } from '../../src/cli/simulator/scanner.ts';
import { Panel } from '../../src/devices/pins/panel.ts';
import { SimulatedPins } from '../../src/devices/pins/simulated.ts';
import { DirectDisk } from '../../src/record/journal/direct-disk.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { storedLedger } from '../../src/record/ledger/read.ts';
import { writeEntries } from '../../src/record/ledger/write.ts';
import { assembleLine } from '../../src/service/assemble.ts';
import { JobLibrary, prepare } from '../../src/settings/jobs/library.ts';
import { loadSettings } from '../../src/settings/load.ts';

export const [ROLL, ROLLS_PER_ORDER] = [1000, 100];
export const ORDER = ROLL * ROLLS_PER_ORDER;
export const JOB = { markers: 'none', digits: 9, count: ROLL };
/** One roll in this many lacks a sticker, which is accepted as missing. */
const ROLLS_PER_DEFECT = 25;
const SCANS_PER_WRITE = 2000;
const BRAKE_MS = 10;

export const counted = (number) => `NN${String(number).padStart(JOB.digits, '0')}`;
/** The codes of a list look random, and no two numbers below 2 ** 32 give the same one. */
export const listed = (number) =>
  `S${(Math.imul(number, 2_654_435_761) >>> 0).toString(36).toUpperCase()}-LOT`;

/** Runs `work` on a line whose files are in `folder`, and returns the path of its settings. */
async function onLine(folder, work) {
  mkdirSync(join(folder, 'jobs'), { recursive: true });
  const config = join(folder, 'line.json');
  const devices = { scanner: { type: 'hid' }, gpio: { driver: 'simulated', run: { pin: 17 } } };
  writeFileSync(
    config,
    JSON.stringify({ line: 'bench', ...devices, brakeMs: BRAKE_MS, jobsDir: 'jobs', job: JOB }),
  );
  const settings = loadSettings(config);
  const [clock, pins] = [new ManualClock(), new SimulatedPins()];
  clock.epoch = Date.now();
  const line = assembleLine(settings, {
    ...{ pins, panel: new Panel(pins, settings.gpio), clock },
    disk: new DirectDisk(settings.dataDir),
    jobs: new JobLibrary(settings, await prepare(settings.job)),
    connectScanner: new SimulatedScanner('pos', clock).connect,
    log: { info() {}, warn() {}, error() {} },
  });
  async function finish(promise) {
    let isDone = false;
    void promise.finally(() => {
      isDone = true;
    });
    for (clock.advance(BRAKE_MS + 1); !isDone; await settle()) clock.advance(0);
    return promise;
  }
  async function act(request) {
    const result = await finish(line.commands.submit({ request, source: 'mqtt', role: 'supervisor' }));
    if (!result.ok) throw new Error(`${request.action} was refused: ${JSON.stringify(result.error)}`);
  }
  async function scan(codeOf, first, last) {
    for (let from = first; from <= last; from += SCANS_PER_WRITE) {
      const length = Math.min(SCANS_PER_WRITE, last - from + 1);
      line.controller.scans(Array.from({ length }, (_, at) => ({ text: codeOf(from + at) })));
      await finish(line.journal.flush());
    }
  }
  await finish(line.start());
  await work({ act, scan, causes: () => line.controller.checkpoint.context.causes });
  await finish(line.journal.close());
  return { config, dataDir: settings.dataDir };
}

/** Runs the order that has been started. `codeOf` gives its codes for the indexes from 1 on. */
async function runOrder({ act, scan, causes }, codeOf) {
  let next = 1;
  await act({ action: 'resume' });
  for (let gap = ROLL + ROLL / 2; gap < ORDER; gap += ROLLS_PER_DEFECT * ROLL) {
    await scan(codeOf, next, gap - 1);
    await scan(codeOf, gap + 1, gap + 1);
    await act({ action: 'accept', reason: 'benchmark' });
    await act({ action: 'resume' });
    next = gap + 2;
  }
  await scan(codeOf, next, ORDER);
  if (String(causes().map(({ reason }) => reason)) !== 'order-complete')
    throw new Error(`The order has not ended as it should: ${JSON.stringify(causes())}`);
}

/** A journal of orders whose numbers follow each other. They are named O1, O2 and so on. */
export function countedHistory(folder, orders) {
  return onLine(folder, async (line) => {
    for (let done = 0; done < orders; done++) {
      await line.act({ action: 'start-order', order: `O${done + 1}`, first: done * ORDER + 1, total: ORDER });
      await runOrder(line, (index) => counted(done * ORDER + index));
    }
  });
}

/** The same for one job that gets a new list for each order. */
export function listedHistory(folder, orders) {
  return onLine(folder, async (line) => {
    const job = { markers: 'none', count: ROLL, list: { file: 'tickets.txt' } };
    writeFileSync(join(folder, 'jobs/tickets.json'), JSON.stringify(job));
    for (let done = 0; done < orders; done++) {
      const codeOf = (index) => listed(done * ORDER + index);
      const codes = Array.from({ length: ORDER }, (_, at) => codeOf(at + 1));
      writeFileSync(join(folder, 'jobs/tickets.txt'), codes.join('\n'));
      await line.act({ action: 'select-job', job: 'tickets' });
      await line.act({ action: 'start-order', order: `O${done + 1}`, first: 1, total: ORDER });
      await runOrder(line, codeOf);
    }
  });
}

/**
 * A journal whose ledger has this many rolls without their scans, as after retention, and on which the given order has
 * been started. The entries are copies of those of the first order in the journal in `modelDir`, with later numbers.
 */
export async function longLedger(folder, modelDir, rolls, order) {
  const model = new Database(journalPath(modelDir), { readonly: true });
  const originals = Array.from({ length: ROLLS_PER_ORDER }, (_, at) => storedLedger(model).entry(at + 1));
  model.close();
  function* copies() {
    for (let afterRoll = 0; afterRoll < rolls; afterRoll += ROLLS_PER_ORDER) {
      const [shift, name] = [afterRoll * ROLL, `O${afterRoll / ROLLS_PER_ORDER + 1}`];
      const { job: original } = originals[0];
      const job = {
        ...original,
        first: shift + 1,
        order: { ...original.order, name, first: shift + 1, afterRoll },
      };
      for (const entry of originals) {
        const id = entry.id + afterRoll;
        const text = JSON.stringify(entry.verdict).replace(/NN(\d+)/g, (_, number) =>
          counted(shift + Number(number)),
        );
        const verdict = { ...JSON.parse(text), id, uid: entry.verdict.uid.replace(/\d+$/, id), order: name };
        yield { ...entry, id, job, start: entry.start + shift, verdict };
      }
    }
  }
  const db = new Database(journalPath((await onLine(folder, () => {})).dataDir));
  writeEntries(db, copies());
  db.prepare('UPDATE head SET roll_floor = ?').run(rolls);
  db.close();
  return onLine(folder, ({ act }) => act({ action: 'start-order', order: 'measured', ...order }));
}
