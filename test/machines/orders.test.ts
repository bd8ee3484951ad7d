import { expect, it } from 'vitest';
import { Player } from '../support/play.ts';
import { seededRandom } from '../support/random.ts';
import { nn } from '../support/stickers.ts';

const SEEDS = Number(process.env.ORDER_SEEDS ?? 150);
const [COUNT, TOTAL] = [14, 36];

/** An order with no markers, in any numbering, with one misprint near the edge of a roll. */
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
  const codes = Array.from({ length: TOTAL }, (_, place) => nn((first + place * step + 10_000) % 10_000));
  const right = codes.flatMap((code) => Array(copies).fill(code));
  const at = random.pick([COUNT, 2 * COUNT]) * copies + random.between(-3, 2);
  const [cut, ...put] = random.pick([[1], [1, '#'], [0, right[at]], [1, nn(7777)], [copies + 1]]);
  return { job, right, wrong: right.toSpliced(at, cut, ...put), at };
}

/** Runs the web to its end. At the first stop it is wound back, and `mended` takes its place. */
function run({ job, wrong, at }, mended, random) {
  const player = new Player(job);
  let [web, place, isFirst] = [wrong, 0, true];
  for (let turns = 0; place < web.length && turns < 2000; turns++) {
    player.read(web[place++]);
    if (!player.engine.checkpoint.halted || player.state.stop.reason === 'order-complete') continue;
    for (let left = random.between(0, 5); left > 0 && place < web.length; left--) player.read(web[place++]);
    player.play('|');
    if (isFirst) {
      for (const to = at - job.copies * random.between(2, 4); place > to; place--)
        if (random.chance(0.9) || place === to + 1) player.read(web[place - 1]);
      web = mended;
    }
    isFirst = false;
    player.play('>');
  }
  return player;
}

it('clears each roll of an order once it is mended, with one stop, and not all of them while it is not', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const printed = print(random);
    const story = `seed ${seed}, ${JSON.stringify(printed.job)}: ${printed.wrong.slice(printed.at - 4, printed.at + 4)}`;
    const mended = run(printed, printed.right, random);
    const stops = mended.notices.filter(
      ({ type, cause }) => type === 'stop' && cause.reason !== 'order-complete',
    );
    expect([stops.length, mended.rolls.map(({ good }) => good)], story).toEqual([1, [14, 14, 8]]);
    expect(
      mended.rolls.filter(({ status }) => status !== 'pass' && status !== 'reworked'),
      story,
    ).toEqual([]);
    expect(mended.state.order, story).toMatchObject({ done: TOTAL, isComplete: true });

    const left = run(printed, printed.wrong, random);
    expect(
      left.rolls.map(({ status }) => status),
      story,
    ).toContain('fail');
    expect(left.rolls, story).toHaveLength(3);
  }
});
