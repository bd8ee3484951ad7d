/** Each lane is held against a line without lanes that is given only that lane's labels. */
import { expect, it } from 'vitest';
import { Replay } from '../../../src/cli/replay/replay.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { seededRandom } from '../../support/random.ts';
import { code, DOWN, lineOf, MARKERS, RESUME, STAND, STOP } from './line.ts';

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
  const at = random.between(1, web.length - 2);
  const kind = random.pick(['lost', 'doubled', 'N?', '']);
  if (kind === 'lost') web.splice(at, 1);
  else if (kind === 'doubled') web.splice(at, 0, [...web[at]]);
  else web[at][random.pick(LANES)] = kind;
  return web;
}

async function play(seed) {
  const random = seededRandom(seed);
  const job = { count: COUNT, copies: random.between(1, 3), recheck: random.pick(['optional', 'required']) };
  const wide = await lineOf({ ...job, lanes: DOWN.lanes });
  const singles = LANES.map((lane) => new Replay(jobSchema.parse({ ...job, first: 1 + 100 * lane })));
  const states = [];
  const story = [`seed ${seed}`, JSON.stringify(job)];
  const tellLane = async (lane, input) => {
    const answer = await singles[lane].answer(input);
    states[lane] = answer.state;
    return answer;
  };
  const tell = async (input) => {
    story.push(input.action ?? Object.keys(input));
    await wide.take(input);
    for (const lane of LANES) expect((await tellLane(lane, input)).error, story.join(' ')).toBeUndefined();
  };
  /** A blank label says nothing by hand, or in the row that a pass starts from. */
  const read = async (row, showsBlanks) => {
    story.push(row.join());
    await wide.take(row.filter(Boolean).reverse().join());
    for (const lane of LANES) if (row[lane] || showsBlanks) await tellLane(lane, { scan: row[lane] });
  };
  for (const lane of LANES) await tellLane(lane, RESUME);

  const right = [
    MARKERS.split(','),
    ...Array.from({ length: COUNT * job.copies }, (_, at) => rowOf(1 + Math.floor(at / job.copies))),
    ['EE0001', 'EE0001', 'EE0001'],
  ];
  let web = misprint(right, random);
  let at = 0;
  for (let stops = 0, isFirst = false; at < web.length && stops < 4; ) {
    await read(web[at++], !isFirst);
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
    const mayRestart = () => random.chance(0.2) && tell({ restart: true }).then(() => tell(STAND));
    await tell(STOP);
    for (let left = random.between(0, 2); left > 0 && at < web.length - 1; left--)
      await read(web[at++], true);
    await tell(STAND);
    await mayRestart();
    for (const lane of LANES.filter((one) => states[one].defects.length > 0 && random.chance(0.7))) {
      const action = states[lane].defects[0].reason === 'duplicate' ? 'remove' : 'replace';
      story.push(`${action}@${lane + 1}`);
      const { ok } = await wide.ask({ action, lane: lane + 1 });
      expect((await tellLane(lane, { action })).ok, story.join(' ')).toBe(ok);
    }
    await mayRestart();
    while (at > 0) await read(web[--at], false);
    await mayRestart();
    if (random.chance(0.7)) web = right;
    await tell(RESUME);
    if (random.chance(0.3)) {
      for (let left = random.between(1, 4); left > 0; left--) await read(web[at++], at > 1);
      await tell({ restart: true });
      await tell(STAND);
      const briefly = ({ lane, reason, windBack, mend }) => [lane, reason, windBack, mend].join();
      const own = states.flatMap(({ defects }, lane) =>
        defects.map((one) => briefly({ ...one, lane: lane + 1 })),
      );
      expect(wide.state.defects.map(briefly).sort(), story.join(' ')).toEqual(own.sort());
      while (at > 0) await read(web[--at], false);
      await tell(RESUME);
    }
    isFirst = true;
  }
  const brief = ({ good, expected, verdict }) => [good, expected, verdict?.status, verdict?.defects];
  expect(wide.state.lanes.map(brief), story.join(' ')).toEqual(states.map(brief));
  return LANES.map((lane) => {
    const isRight =
      web.length === right.length && web.every((row, index) => row[lane] === right[index][lane]);
    const isCleared = ['pass', 'reworked'].includes(wide.state.lanes[lane].verdict?.status);
    if (at === web.length) expect(isCleared, `lane ${lane + 1} of ${story.join(' ')}`).toBe(isRight);
    return isCleared;
  });
}

it('judges each lane as a single roll, with copies and with restarts in the middle of rework', async () => {
  const cleared = [];
  for (let seed = 1; seed <= SEEDS; seed++) cleared.push(...(await play(seed)));
  expect(cleared.filter(Boolean).length).toBeGreaterThan(cleared.length / 2);
});
