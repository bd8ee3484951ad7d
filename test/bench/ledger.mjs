// Measures whether the search, an order's report, a scan or the start-up get slower as the journal and its ledger grow.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { journalPath } from '../../src/record/journal/files.ts';
import { bringUp, rollcall } from './controllers.mjs';
import { judge, median, shown, sized } from './figures.mjs';
import { counted, countedHistory, JOB, listed, listedHistory, longLedger, ORDER, ROLL } from './history.mjs';
import { megabytes, SCRATCH } from './rig.mjs';
import { timeBurst } from './timing.mjs';
import { inTurns } from './turns.mjs';

/** The larger journals have this many scans, lists or entries. */
const [SCANS, LISTS, ENTRIES] = [sized('SCANS', 20_000_000), sized('LISTS', 10), sized('ENTRIES', 100_000)];
const [ROUNDS, STOPS, BURST] = [sized('ROUNDS', 5), sized('STOPS', 200), sized('BURST', 50_000)];
const SHORT_ROLL = 10;
const MAX_RATIO = 1.2;

function secondsOf({ config }, args, isRight) {
  const startedAt = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['dist/main.js', ...args, '--config', config],
    {
      encoding: 'latin1',
      maxBuffer: 100e6,
    },
  );
  const seconds = (performance.now() - startedAt) / 1000;
  if (status !== 0 || !isRight(stdout))
    throw new Error(`${args.join(' ')} has failed: ${stdout.slice(0, 500)}${stderr}`);
  return seconds;
}

/** Each command has its limit in seconds, its arguments for a journal of so many orders, and a check of its output. */
function commandsFor(codeOf) {
  const find = (numberIn, states) => [
    1,
    (orders) => ['find', codeOf(numberIn(orders)), '--json'],
    (text) => String(JSON.parse(text).found.map(({ state }) => state)) === states,
  ];
  const report = (format, isRight) => [
    2,
    (orders) => ['report', '--order', `O${orders}`, '--format', format],
    isRight,
  ];
  return {
    'find the first code': find(() => 1, 'shippable'),
    'find the last code': find((orders) => orders * ORDER, 'shippable'),
    'find an absent code': find((orders) => orders * ORDER + 1, ''),
    "an order's report in JSON": report('json', (text) => {
      const { shippable, missing } = JSON.parse(text).account;
      return missing > 0 && shippable + missing === ORDER;
    }),
    "an order's report as a PDF": report('pdf', (text) => text.startsWith('%PDF')),
  };
}

/** Builds a small and a large journal, which take turns at each command. Returns the small one. */
async function compareCommands(folder, what, build, codeOf, sizes) {
  const journals = [];
  for (const [at, orders] of sizes.entries()) {
    const startedAt = performance.now();
    const journal = { orders, ...(await build(join(folder, `${build.name}-${at}`), orders)) };
    const [size, seconds] = [
      statSync(journalPath(journal.dataDir)).size / 1e6,
      (performance.now() - startedAt) / 1000,
    ];
    console.log(
      `${what}, ${orders} orders of ${shown(ORDER)} codes: ${shown(size)} MB, built in ${shown(seconds)} s`,
    );
    journals.push(journal);
  }
  for (const [name, [atMost, argsFor, isRight]] of Object.entries(commandsFor(codeOf))) {
    const rounds = Array.from({ length: ROUNDS }, () =>
      journals.map((journal) => secondsOf(journal, argsFor(journal.orders), isRight)),
    );
    const [small, large] = journals.map((_, at) => median(rounds.map((round) => round[at])));
    judge(`${name}, in seconds`, large, { atMost });
    judge(`the same, to the small journal's ${shown(small)} s`, large / small, { atMost: MAX_RATIO });
  }
  rmSync(journals[1].dataDir, { recursive: true });
  return journals[0];
}

/** A web whose numbers continue from `first`. A gap is never near either end of a roll. */
function webFrom(first, count) {
  let next = first;
  const isNearEnd = () => (next - first + 3) % count < 6;
  return {
    upToGap(stickers) {
      const good = [];
      while (good.length < stickers || isNearEnd()) good.push(counted(next++));
      next += 2;
      return { good, after: counted(next - 1) };
    },
  };
}

/** Runs a line for each size of ledger, on an order with rolls of `count`. Each gets its stops, and then its bursts. */
async function linesWith(folder, model, sizes, { count, stops, burst }, more) {
  const order = { first: ENTRIES * ROLL + 1, total: 1000 * ORDER, count };
  const contenders = {};
  for (const rolls of sizes) {
    const { dataDir } = await longLedger(
      join(folder, `ledger-${rolls}-${count}`),
      model.dataDir,
      rolls,
      order,
    );
    const make = (rig) => {
      const controller = rollcall(rig, { job: JOB });
      cpSync(dataDir, controller.dataDir, { recursive: true });
      return controller;
    };
    contenders[rolls] = { make, web: webFrom(order.first, count) };
  }
  const lines = await inTurns(contenders, stops, async (running) => {
    for (let round = 0; round < ROUNDS; round++)
      for (const line of Object.values(running)) {
        const { perSecond, scans } = await timeBurst(line.rig, line.controller, line.web, line.scans, burst);
        line.scanTimes = [...(line.scanTimes ?? []), 1e6 / perSecond];
        line.scans += scans;
      }
    await more?.(Object.values(running));
  });
  return sizes.map((rolls) => lines[rolls]);
}

async function timeStarts(lines) {
  for (const line of lines) await line.child.end();
  for (let round = 0; round < ROUNDS; round++)
    for (const line of lines) {
      const { child, readyMs } = await bringUp(line.rig, line.controller);
      line.starts = [...(line.starts ?? []), { readyMs, memory: megabytes(child, 'VmRSS') }];
      await child.end();
    }
}

async function compareLines(folder, model) {
  const sizes = [0, ENTRIES / 5, ENTRIES];
  const compare = (what, figures) => {
    console.log(`${what}: ${figures.map(shown).join(', ')} µs`);
    for (const at of [1, 2])
      judge(`with ${shown(sizes[at])} entries, to none`, figures[at] / figures[0], { atMost: MAX_RATIO });
  };
  const long = await linesWith(folder, model, sizes, { count: ROLL, stops: STOPS, burst: BURST }, timeStarts);
  const short = await linesWith(folder, model, sizes, { count: SHORT_ROLL, stops: 0, burst: BURST / 10 });
  console.log(`Lines with 0, ${shown(sizes[1])} and ${shown(sizes[2])} entries in the ledger`);
  compare(
    'a good sticker, until it is recorded',
    long.map(({ scanTimes }) => median(scanTimes)),
  );
  compare(
    `a roll of ${SHORT_ROLL} with its end`,
    short.map(({ scanTimes }) => SHORT_ROLL * median(scanTimes)),
  );
  compare(
    "a gap's stop",
    long.map(({ times }) => median(times)),
  );
  const atStart = (key) => long.map(({ starts }) => shown(median(starts.map((one) => one[key])))).join(', ');
  console.log(`ready in ${atStart('readyMs')} ms, with ${atStart('memory')} MB`);
}

export async function ledger() {
  const folder = mkdtempSync(join(SCRATCH, 'ledger-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const sizesUpTo = (orders, share) => [Math.ceil(orders / share), Math.ceil(orders)];
  const model = await compareCommands(
    folder,
    'counted',
    countedHistory,
    counted,
    sizesUpTo(SCANS / ORDER, 10),
  );
  await compareCommands(folder, 'a list for each', listedHistory, listed, sizesUpTo(LISTS, 5));
  await compareLines(folder, model);
  rmSync(folder, { recursive: true });
}
