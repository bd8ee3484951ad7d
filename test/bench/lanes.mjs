// Compares a line with eight lanes and a line with one, taking turns at every stop. BASELINE may name the main.js of
// another build, which is then compared with the single lane.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { bringUp, resume, rollcall } from './controllers.mjs';
import { judge, median, quantile, shown, sized } from './figures.mjs';
import { setUp, webOf } from './rig.mjs';
import { timeBurst } from './timing.mjs';
import { inTurns } from './turns.mjs';

const [ROUNDS, STOPS, SECONDS] = [sized('ROUNDS', 3), sized('STOPS', 200), sized('RUN_SECONDS', 30)];
const [LANES, ROWS_PER_SECOND, BURST, BURSTS] = [8, 50, 50_000, 3];
const narrow = { digits: 6, count: 9999 };
const wide = { ...narrow, lanes: { count: LANES, offset: 10_000, separator: ';' } };

/** The scan of the row whose first lane has `code`. The order of the codes changes from row to row. */
function rowOf(code, suffix = '') {
  const number = Number(code.slice(2));
  return Array.from({ length: LANES }, (_, at) => {
    const own = code.startsWith('NN') ? number + ((3 * at + number) % LANES) * wide.lanes.offset : number;
    return code.slice(0, 2) + String(own).padStart(narrow.digits, '0') + suffix;
  }).join(';');
}

/**
 * Turns a web into rows. Each defect is one wrong label in the last lane, which is the slowest case as it is checked
 * last.
 */
function rowsOf(web) {
  return {
    upToGap(rows) {
      const { good, missing, after } = web.upToGap(rows);
      const last = String(Number(after.slice(2)) + (LANES - 1) * wide.lanes.offset).padStart(
        narrow.digits,
        '0',
      );
      return {
        good: [...good, missing].map((code) => rowOf(code)),
        after: rowOf(after).replace(last, '999999'),
      };
    },
  };
}

function round(kinds) {
  const contenders = Object.entries(kinds).map(([name, [job, main]]) => [
    name,
    {
      make: (rig) => rollcall(rig, { job }, {}, main),
      web: job.lanes ? rowsOf(webOf(narrow)) : webOf(narrow),
    },
  ]);
  return inTurns(Object.fromEntries(contenders), STOPS, async ({ one, baseline }) => {
    for (let turn = 0; baseline && turn < BURSTS; turn++)
      for (const line of [one, baseline]) {
        const { perSecond, scans } = await timeBurst(line.rig, line.controller, line.web, line.scans, BURST);
        line.rates = [...(line.rates ?? []), perSecond];
        line.scans += scans;
      }
  });
}

/** The processor time that all the threads of a process have used, in milliseconds. */
function processorTimeOf({ pid }) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return 10 * (Number(user) + Number(system));
}

/**
 * Measures whether eight lanes keep up with a real machine's speed. The line has grades, a site rule, the journal, a
 * broker and an open page, and its rolls change every ten seconds.
 */
async function keepUp() {
  const rules = [
    { code: 'W1', when: { field: 'quality', operator: 'below', value: 3 }, outcome: 'warn', reason: 'Weak.' },
  ];
  const job = { ...wide, count: 500, grade: { scale: 'A-F', min: 'C' }, rules };
  const rig = await setUp();
  const controller = rollcall(rig, { job });
  const { child } = await bringUp(rig, controller);
  const page = await controller.openPages();
  await resume(rig, controller);
  const rows = webOf(job).take(SECONDS * ROWS_PER_SECOND);
  const [startedAt, before] = [performance.now(), processorTimeOf(child)];
  for (const [at, code] of rows.entries()) {
    await sleep(Math.max(0, startedAt + (1000 * at) / ROWS_PER_SECOND - performance.now()));
    rig.send([rowOf(code, ',A')]);
  }
  const sentAt = performance.now();
  await controller.recorded(rows.length);
  if (!rig.isRunning()) throw new Error(`The line has stopped: ${rig.state().stop?.message}`);
  const share = (processorTimeOf(child) - before) / (performance.now() - startedAt);
  const lagMs = performance.now() - sentAt;
  await page.end();
  await child.end();
  await rig.close();
  return { lagMs, share };
}

export async function lanes() {
  const { BASELINE } = process.env;
  const kinds = { one: [narrow], eight: [wide], ...(BASELINE && { baseline: [narrow, BASELINE] }) };
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round(kinds));
  const timesOf = (name) => rounds.flatMap((lines) => lines[name].times);
  const rateOf = (name) => median(rounds.flatMap((lines) => lines[name].rates));
  for (const name of Object.keys(kinds))
    console.log(
      `${name}, ${ROUNDS * STOPS} stops: median ${shown(median(timesOf(name)))} µs, p99 ${shown(quantile(timesOf(name), 0.99))} µs`,
    );
  judge("a row's stop, to a single code's", median(timesOf('eight')) / median(timesOf('one')), { atMost: 2 });
  if (BASELINE) {
    judge("one lane's stop, to the baseline", median(timesOf('one')) / median(timesOf('baseline')), {
      atMost: 1.05,
    });
    judge("one lane's burst, to the baseline", rateOf('one') / rateOf('baseline'), { atLeast: 0.95 });
  }
  const { lagMs, share } = await keepUp();
  console.log(
    `${LANES} lanes at ${ROWS_PER_SECOND} rows a second for ${SECONDS} s: the last row was published after ${shown(lagMs)} ms`,
  );
  judge('share of one core', share, { atMost: 1 });
}
