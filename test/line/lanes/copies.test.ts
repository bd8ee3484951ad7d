/** Compares each lane of a line with a separate line without lanes, which is given only that lane's labels. */
import { expect, it } from 'vitest';
import { Replay } from '../../../src/cli/replay/replay.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { seededRandom } from '../../support/random.ts';
import { code, DOWN, lineOf, MARKERS, RESUME, STANDSTILL, STOP } from './line.ts';

const SEEDS = Number(process.env.SEEDS ?? 15);
const COUNT = 6;
const LANES = [0, 1, 2];
const rowOf = (number) => LANES.map((lane) => code(number + 100 * lane));

it('counts each number of a lane once, and stops once for a row too few or too many', async () => {
  const line = await lineOf({ ...DOWN, count: 3, copies: 2 });
  const rows = (...numbers) => numbers.map((number) => line.row(number - 1));
  await line.take(MARKERS, rows(1, 1, 2, 2, 3, 3));
  expect(line.verdicts()).toEqual(['pass 3', 'pass 3', 'pass 3']);
  await line.take(MARKERS, rows(1, 2, 2, 3, 3), RESUME, MARKERS, rows(1, 1, 1, 2, 2, 3, 3));
  expect(line.faults()).toEqual(['1 gap', '2 gap', '3 gap', '1 duplicate', '2 duplicate', '3 duplicate']);
  expect(line.of('stop')).toHaveLength(2);
});

/** A row may be lost or doubled, and a label garbled or blank. */
function misprint(right, random) {
  const web = structuredClone(right);
  const index = random.between(1, web.length - 2);
  const kind = random.pick(['lost', 'doubled', 'N?', '']);
  if (kind === 'lost') web.splice(index, 1);
  else if (kind === 'doubled') web.splice(index, 0, [...web[index]]);
  else web[index][random.pick(LANES)] = kind;
  return web;
}

async function play(seed) {
  const random = seededRandom(seed);
  const job = { count: COUNT, copies: random.between(1, 3), recheck: random.pick(['optional', 'required']) };
  const wide = await lineOf({ ...job, lanes: DOWN.lanes });
  const singles = LANES.map((lane) => new Replay(jobSchema.parse({ ...job, first: 1 + 100 * lane })));
  const states = [];
  const story = [`seed ${seed}`, JSON.stringify(job)];
  const sendToLane = async (lane, input) => {
    const answer = await singles[lane].answer(input);
    states[lane] = answer.state;
    return answer;
  };
  const sendToAll = async (input) => {
    story.push(input.action ?? Object.keys(input));
    await wide.take(input);
    for (const lane of LANES) expect((await sendToLane(lane, input)).error, story.join(' ')).toBeUndefined();
  };
  /**
   * Sends a row to the line with lanes, and its labels to the single lines. A blank label is no defect while the web is
   * wound by hand, or in the first row of a forward pass, so the single lines get it only with `showsBlanks`.
   */
  const read = async (row, showsBlanks) => {
    story.push(row.join());
    await wide.take(row.filter(Boolean).reverse().join());
    for (const lane of LANES) if (row[lane] || showsBlanks) await sendToLane(lane, { scan: row[lane] });
  };
  for (const lane of LANES) await sendToLane(lane, RESUME);

  const right = [
    MARKERS.split(','),
    ...Array.from({ length: COUNT * job.copies }, (_, index) => rowOf(1 + Math.floor(index / job.copies))),
    ['EE0001', 'EE0001', 'EE0001'],
  ];
  let web = misprint(right, random);
  let position = 0;
  for (let stops = 0, isFirst = false; position < web.length && stops < 4; ) {
    await read(web[position++], !isFirst);
    isFirst = false;
    if (!wide.state.stop) {
      expect(
        states.filter(({ stop }) => stop),
        story.join(' '),
      ).toEqual([]);
      continue;
    }
    expect(
      states.some(({ stop }) => stop),
      story.join(' '),
    ).toBe(true);
    stops++;
    const mayRestart = () =>
      random.chance(0.2) && sendToAll({ restart: true }).then(() => sendToAll(STANDSTILL));
    await sendToAll(STOP);
    for (let left = random.between(0, 2); left > 0 && position < web.length - 1; left--)
      await read(web[position++], true);
    await sendToAll(STANDSTILL);
    await mayRestart();
    for (const lane of LANES.filter(
      (candidate) => states[candidate].defects.length > 0 && random.chance(0.7),
    )) {
      const action = states[lane].defects[0].reason === 'duplicate' ? 'remove' : 'replace';
      story.push(`${action}@${lane + 1}`);
      const { ok } = await wide.ask({ action, lane: lane + 1 });
      expect((await sendToLane(lane, { action })).ok, story.join(' ')).toBe(ok);
    }
    await mayRestart();
    while (position > 0) await read(web[--position], false);
    await mayRestart();
    if (random.chance(0.7)) web = right;
    await sendToAll(RESUME);
    if (random.chance(0.3)) {
      for (let left = random.between(1, 4); left > 0; left--) await read(web[position++], position > 1);
      await sendToAll({ restart: true });
      await sendToAll(STANDSTILL);
      const describeDefect = ({ lane, reason, windBack, mend }) => [lane, reason, windBack, mend].join();
      const singleDefects = states.flatMap(({ defects }, lane) =>
        defects.map((defect) => describeDefect({ ...defect, lane: lane + 1 })),
      );
      expect(wide.state.defects.map(describeDefect).sort(), story.join(' ')).toEqual(singleDefects.sort());
      while (position > 0) await read(web[--position], false);
      await sendToAll(RESUME);
    }
    isFirst = true;
  }
  const describeLane = ({ good, expected, verdict }) => [good, expected, verdict?.status, verdict?.defects];
  expect(wide.state.lanes.map(describeLane), story.join(' ')).toEqual(states.map(describeLane));
  return LANES.map((lane) => {
    const isRight =
      web.length === right.length && web.every((row, index) => row[lane] === right[index][lane]);
    const isCleared = ['pass', 'reworked'].includes(wide.state.lanes[lane].verdict?.status);
    if (position === web.length) expect(isCleared, `lane ${lane + 1} of ${story.join(' ')}`).toBe(isRight);
    return isCleared;
  });
}

it('judges each lane as a single roll, with copies and with restarts in the middle of rework', async () => {
  const cleared = [];
  for (let seed = 1; seed <= SEEDS; seed++) cleared.push(...(await play(seed)));
  expect(cleared.filter(Boolean).length).toBeGreaterThan(cleared.length / 2);
});
