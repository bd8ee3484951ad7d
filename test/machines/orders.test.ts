import { expect, it } from 'vitest';
import { Player } from '../support/play.ts';
import { seededRandom } from '../support/random.ts';
import { nn } from '../support/stickers.ts';

const SEEDS = Number(process.env.ORDER_SEEDS ?? 150);
const [COUNT, TOTAL] = [14, 36];

/** Prints an order without markers, in a random numbering, with one misprint near the border of two rolls. */
function print(random) {
  const [copies, step] = [random.pick([1, 1, 2, 3]), random.pick([1, 1, -1, 2])];
  const first = random.pick([500, step > 0 ? 9980 : 20]);
  const job = {
    markers: 'none',
    recheck: 'required',
    count: COUNT,
    total: TOTAL,
    first,
    step,
    copies,
    wrapTo: 0,
  };
  const codes = Array.from({ length: TOTAL }, (_, index) => nn((first + index * step + 10_000) % 10_000));
  const right = codes.flatMap((code) => Array(copies).fill(code));
  const misprintAt = random.pick([COUNT, 2 * COUNT]) * copies + random.between(-3, 2);
  const [cut, ...inserted] = random.pick([
    [1],
    [1, '#'],
    [0, right[misprintAt]],
    [1, nn(7777)],
    [copies + 1],
  ]);
  return { job, right, wrong: right.toSpliced(misprintAt, cut, ...inserted), misprintAt };
}

/** Runs the misprinted web to its end. At the first stop it is wound back, and is exchanged for the web `repaired`. */
function run({ job, wrong, misprintAt }, repaired, random) {
  const player = new Player(job);
  let [web, position, isFirst] = [wrong, 0, true];
  for (let turns = 0; position < web.length && turns < 2000; turns++) {
    player.read(web[position++]);
    if (!player.engine.checkpoint.halted || player.state.stop.reason === 'order-complete') continue;
    for (let left = random.between(0, 5); left > 0 && position < web.length; left--)
      player.read(web[position++]);
    player.play('|');
    if (isFirst) {
      for (const to = misprintAt - job.copies * random.between(2, 4); position > to; position--)
        if (random.chance(0.9) || position === to + 1) player.read(web[position - 1]);
      web = repaired;
    }
    isFirst = false;
    player.play('>');
  }
  return player;
}

it('clears every roll of an order after one stop and a repair, and fails a roll if there is no repair', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const printed = print(random);
    const story = `seed ${seed}, ${JSON.stringify(printed.job)}: ${printed.wrong.slice(printed.misprintAt - 4, printed.misprintAt + 4)}`;
    const repaired = run(printed, printed.right, random);
    const stops = repaired.notices.filter(
      ({ type, cause }) => type === 'stop' && cause.reason !== 'order-complete',
    );
    expect([stops.length, repaired.rolls.map(({ good }) => good)], story).toEqual([1, [14, 14, 8]]);
    expect(
      repaired.rolls.filter(({ status }) => status !== 'pass' && status !== 'reworked'),
      story,
    ).toEqual([]);
    expect(repaired.state.order, story).toMatchObject({ done: TOTAL, isComplete: true });

    const unrepaired = run(printed, printed.wrong, random);
    expect(
      unrepaired.rolls.map(({ status }) => status),
      story,
    ).toContain('fail');
    expect(unrepaired.rolls, story).toHaveLength(3);
  }
});
