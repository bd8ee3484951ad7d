/** The laws of a roll, as docs/architecture.md states them. WINDING_SEEDS says how many seeds each is tried with. */
import { expect, it } from 'vitest';
import { findRoll, rollsOf } from '../../machines/roll/recent-rolls.ts';
import { recount } from '../../machines/roll/seen.ts';
import { summarise } from '../../machines/roll/summary.ts';
import { MAX_STRETCHES } from '../../machines/roll/web-order.ts';
import { Engine } from '../../src/line/engine.ts';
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

const ACTIONS = [
  ...['replace()', 'remove()', 'undo()', 'accept(reason=x)', 'accept(reason=x,all=true)'],
  ...['start-roll()', 'close-roll()', 'scrap-roll()', 'quality-result(result=fail)'],
];

/**
 * Plays stories in which anything may be scanned or done. `begin` is called for each, and returns a check. That gets each
 * word once it has been played, and the story so far.
 */
function forEachStory(begin) {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const job = {
      count: 6,
      quality: { size: 2 },
      continues: random.chance(0.3),
      endMarker: random.pick(['optional', 'required']),
      leadIn: random.pick([0, 2]),
      recheck: random.pick(['optional', 'required']),
      ...random.pick([
        {},
        {},
        { copies: 2 },
        { markers: 'none', endMarker: 'optional', continues: true, total: 20 },
      ]),
    };
    const player = new Player(job);
    let number = 0;
    const near = () => numbered(Math.max(0, number + random.between(-2, 2)));
    const cut = () => `remove(from=${near()},to=${near()})`;
    const words = [
      ...Array(6).fill(() => player.state.expected ?? 'XX1'),
      ...Array(4).fill(near),
      () => random.pick(['XX1', 'EE1', 'QC1', 'QC2', '#', '_']),
      ...Array(2).fill(() => random.pick(['! |', '|', '>'])),
      () => random.pick([...ACTIONS, cut(), `wound-to(code=${near()})`]),
      () => random.pick(ACTIONS.slice(0, 3)),
    ];
    const check = begin({ job, player, slip: () => random.pick(['replace()', 'remove()', cut()]) });
    const story = [];
    for (let step = 0; step < 60; step++) {
      const word = random.pick(words)();
      number = Number(/^NN(\d+)$/.exec(word)?.[1] ?? number);
      story.push(word);
      player.play(word);
      check(word, `seed ${seed}, ${JSON.stringify(job)}: ${story.join(' ').replaceAll('NN000', '')}`);
    }
  }
}

it('has quantities that add up, whatever is scanned and done', () => {
  forEachStory(({ player }) => (_, story) => {
    for (const roll of player.rolls) {
      const parts = [roll.good, roll.missingCount, roll.removedCount, roll.unread];
      const isSound =
        Math.min(...parts, roll.openDefects) >= 0 && parts.reduce((sum, part) => sum + part) === roll.count;
      const isEarned = roll.status !== 'pass' || (roll.good === roll.count && roll.defects === 0);
      if (!isSound || !isEarned) expect.fail(`${story}\n${JSON.stringify(roll)}`);
    }
  });
});

it('has the same state and the same verdicts if it is saved and loaded at every step', () => {
  forEachStory(({ job, player }) => {
    const restarted = new Player(job);
    return (word, story) => {
      restarted.play(word).restart();
      expect([restarted.state, restarted.rolls], story).toEqual([player.state, player.rolls]);
    };
  });
});

function expectRecountsAlike({ engine }, story) {
  const { context } = engine.checkpoint;
  // The age of an alternative means nothing once there is none.
  const essence = ({ tally }) => ({ ...tally, alternativeAge: tally.alternative && tally.alternativeAge });
  for (const roll of rollsOf(context)) {
    const again = findRoll({ ...context, ...recount(roll.id)(context).set }, roll.id);
    expect(essence(roll), story).toEqual(essence(again));
  }
}

it('always has the tally that counting all its stickers again would give', () => {
  forEachStory(
    ({ player }) =>
      (_, story) =>
        expectRecountsAlike(player, story),
  );
});

it('has that tally too once the oldest stickers are only counted', () => {
  const player = new Player({ count: 2000 }).play('XX1');
  for (let number = 1; number < 1500; number += 5)
    player.play(`${number} ${number + 2} ${number + 2} # ${number + 4}`);
  expect(player.engine.checkpoint.context.webOrder.past.length).toBe(MAX_STRETCHES - 1);
  expectRecountsAlike(player, 'after the run');
  const [before] = player.rolls;
  player.play(`| remove(from=${numbered(1)},to=${numbered(5)})`);
  expect(player.rolls).toMatchObject([{ good: before.good - 3, missingCount: before.missingCount - 2 }]);
  expect(player.play('undo()').rolls).toEqual([before]);
});

/** The stop's id changes with every cause, and after Undo the scanner does not wait for the stickers of an earlier Replace. */
function essenceOf({ state: { stop, replacing, defects, ...state }, engine }) {
  const { context } = engine.checkpoint;
  return [
    {
      ...state,
      stop: { ...stop, id: null },
      defects: defects.toSorted((one, other) => one.defect - other.defect),
    },
    rollsOf(context).map((roll) => summarise(roll, context.ledger)),
  ];
}

it('is as it was after a Replace or a Remove has been undone', () => {
  let count = 0;
  forEachStory(({ player, slip }) => (_, story) => {
    const copy = new Player();
    copy.engine = new Engine(player.engine.checkpoint);
    // Good stickers reach the ledger only with the next other event, so one is sent that does nothing else.
    copy.send({ type: 'action', step: {} });
    const before = essenceOf(copy);
    const word = slip();
    // A second reel and an overrun do not always come back exactly as they were. undo.test.ts has both.
    if (
      player.state.roll?.holds.length ||
      player.state.onHold ||
      !player.engine.checkpoint.halted ||
      copy.play(word).refusals.length > 0
    )
      return;
    count++;
    expect(essenceOf(copy.play('undo()')), `${story} ${word} undo()`).toEqual(before);
  });
  expect(count).toBeGreaterThan(SEEDS);
});
