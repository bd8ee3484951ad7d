/** Winding back and running the same stickers again changes nothing. WINDING_SEEDS says how many seeds are played. */
import { expect, it } from 'vitest';
import { numbered } from '../rewinder/worlds.ts';
import { Player } from '../support/play.ts';
import { seededRandom } from '../support/random.ts';

const SEEDS = Number(process.env.WINDING_SEEDS ?? 100);
const COUNT = 40;

const misprints = [
  () => [],
  (own) => [own, own],
  () => ['NN?'],
  (own) => ['NN?', own],
  () => ['NN9000'],
  (own) => [own, 'NN9000'],
  (own) => [own, numbered(2)],
  () => [numbered(2)],
];

/** Two rolls and the marker of a third. Each roll has up to two misprints, which lie apart and are not at its ends. */
function printWeb(random) {
  const roll = (marker) => {
    const misprinted = [random.between(4, 16), random.between(22, 36)].filter(() => random.chance(0.6));
    const numbers = Array.from({ length: COUNT }, (_, index) => index + 1);
    const print = (number) =>
      misprinted.includes(number) ? random.pick(misprints)(numbered(number)) : numbered(number);
    return [marker, ...numbers.flatMap(print)];
  };
  return [...roll('XX0001'), ...roll('XX0002'), 'XX0003'];
}

/** Runs the web without repairing anything. At the position `from`, it is wound back by `back` stickers and run again. */
function run(job, web, { from = -1, back = 0 } = {}) {
  const player = new Player(job);
  const forward = (stickers) => {
    for (const text of stickers) {
      player.read(text);
      if (player.engine.checkpoint.halted) player.send({ type: 'resume' });
    }
  };
  if (from >= 0) {
    forward(web.slice(0, from));
    player.play('! |');
    for (const text of web.slice(from - back, from).reverse()) player.read(text);
    player.play('>');
  }
  forward(web.slice(Math.max(0, from - back)));
  return player.rolls.slice(0, 2).map(({ uid, ...verdict }) => verdict);
}

it.each(['required', 'optional'])('gives the same verdicts after a rerun, with recheck: %s', (recheck) => {
  const statuses = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const [job, web] = [{ count: COUNT, recheck }, printWeb(random)];
    const from = random.between(2, web.length - 2);
    const back = random.between(1, Math.min(from, 25));
    const straight = run(job, web);
    expect(run(job, web, { from, back }), `seed ${seed}: ${back} back from ${from} of ${web}`).toEqual(
      straight,
    );
    for (const { status } of straight) statuses.add(status);
  }
  expect([...statuses].sort()).toEqual(['fail', 'pass']);
});
