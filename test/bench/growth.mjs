// Runs a soak test with stops and rework, and then measures whether longer rolls or a longer history slow the line
// down.
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { audit } from '../../src/record/audit.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { inspect } from '../../src/record/journal/open.ts';
import { bringUp, resume, rollcall } from './controllers.mjs';
import { judge, median, shown, sized } from './figures.mjs';
import { megabytes, setUp, until, webOf } from './rig.mjs';
import { timeBurst } from './timing.mjs';

const SOAK = sized('SOAK', 10_000_000);
const STRETCH = 50_000;
const SAMPLES = 7;

/** Starts a line, and counts the scans and stops that it is given. */
async function lineOf(count, pins) {
  const job = { digits: 6, count };
  const rig = await setUp(pins);
  const [controller, web] = [rollcall(rig, { job, brakeMs: 10 }), webOf(job)];
  const line = {
    ...{ rig, controller, scans: 0, stops: 0 },
    ...(await bringUp(rig, controller)),
    /** Sends many good stickers and then a gap. The gaps are repaired by Replace and Remove in turn. */
    async work() {
      await resume(rig, controller);
      const { good, missing, after } = web.upToGap(STRETCH);
      rig.send([...good, after]);
      line.scans += good.length + 1;
      await controller.recorded(line.scans);
      await until(() => rig.state().web === 'standing');
      const action = line.stops++ % 2 ? 'remove' : 'replace';
      rig.command({ action });
      if (action === 'replace') {
        await until(() => rig.state().replacing);
        rig.send([missing, after]);
        line.scans += 2;
      }
      await until(() => rig.state().defects.length === 0 && rig.state().scans === line.scans);
    },
    /**
     * Starts the line after it was killed. Returns the time until it is ready, and the time per scan after a warm-up.
     */
    async sample() {
      Object.assign(line, await bringUp(rig, controller));
      let perSecond = 0;
      for (const count of [20_000, 100_000]) {
        const burst = await timeBurst(rig, controller, web, line.scans, count);
        line.scans += burst.scans;
        perSecond = burst.perSecond;
        rig.command({ action: 'accept', reason: 'benchmark' });
        await until(() => rig.state().defects.length === 0);
      }
      await line.child.end();
      return { readyMs: line.readyMs, microseconds: 1e6 / perSecond };
    },
  };
  return line;
}

/** The lines take turns, because the computer's speed drifts. They share one pin, so only one runs at a time. */
async function measure(lines) {
  const samples = new Map(Object.keys(lines).map((name) => [name, []]));
  for (let turn = 0; turn < SAMPLES; turn++)
    for (const [name, taken] of samples) taken.push(await lines[name].sample());
  return [...samples].map(([name, taken]) => {
    const [readyMs, microseconds] = ['readyMs', 'microseconds'].map((key) =>
      median(taken.map((one) => one[key])),
    );
    console.log(`${name}: ${shown(microseconds)} µs per scan, ready in ${shown(readyMs)} ms`);
    return { readyMs, microseconds };
  });
}

function compare(what, larger, smaller) {
  judge(`time per scan with ${what}`, larger.microseconds / smaller.microseconds, { atMost: 1.2 });
  judge(`start-up with ${what}`, larger.readyMs / smaller.readyMs, { atMost: 1.2 });
}

async function soak(line) {
  const memory = [];
  const startedAt = performance.now();
  const events = new Set();
  for (const from = line.scans; line.scans < from + SOAK; ) {
    await line.work();
    memory.push(megabytes(line.child, 'VmRSS'));
    for (const { seq } of line.rig.heard.events.splice(0)) events.add(seq);
  }
  await sleep(1000);
  for (const { seq } of line.rig.heard.events) events.add(seq);
  const fifth = (index) =>
    median(memory.slice((index * memory.length) / 5, ((index + 1) * memory.length) / 5));
  console.log(
    `${shown(SOAK)} scans with ${line.stops} stops, each repaired, in ${shown((performance.now() - startedAt) / 1000)} s`,
  );
  console.log(`memory in each fifth: ${[0, 1, 2, 3, 4].map(fifth).map(shown).join(', ')} MB`);
  judge('memory in the last fifth, to the second', fifth(4) / fifth(1), { atMost: 1.05 });
  const path = journalPath(line.controller.dataDir);
  inspect(path, (db) => {
    const count = (sql, ...values) =>
      db
        .prepare(`SELECT count(*) FROM ${sql}`)
        .pluck()
        .get(...values);
    const unheard = count('events WHERE seq >= ?', Math.min(...events)) - events.size;
    console.log(
      `lost: ${line.scans - count('scans')} scans, ${unheard} events. Failed rolls: ${count("rolls WHERE status = 'fail'")}. ` +
        `The audit finds ${audit(db, 0, []).problems.length} problems. ${shown(statSync(path).size / line.scans)} bytes stored per scan.`,
    );
  });
}

export async function growth() {
  const old = await lineOf(9999);
  await soak(old);
  await old.child.end();
  const young = await lineOf(9999, old.rig.pins);
  await young.child.end();
  const long = await lineOf(99_999, old.rig.pins);
  await long.child.end();
  const [usual, longRolls, longHistory] = await measure({
    'rolls of 9,999, under a million scans on record': young,
    'rolls of 99,999': long,
    [`over ${shown(SOAK)} scans on record`]: old,
  });
  compare('ten times the roll length', longRolls, usual);
  compare('ten times the history', longHistory, usual);
  for (const { rig } of [old, young, long]) await rig.close();
}
