/** Random tests of winding and repairing. WINDING_SEEDS says how many seeds each test plays. */
import { expect, it } from 'vitest';
import { attend } from '../simulation/operator.ts';
import { JOB, printWeb } from '../simulation/web.ts';
import { Player } from '../support/play.ts';
import { seededRandom } from '../support/random.ts';

const SEEDS = Number(process.env.WINDING_SEEDS ?? 100);

/**
 * Connects a web directly to the statechart, with no clock and no disk. The result is the `bench` that `attend` needs.
 */
function benchFor(web) {
  const player = new Player(JOB);
  const storyLengthAt = [];
  const bench = {
    ...{ web, player, position: 0, lastRead: null, story: [] },
    state: () => player.state,
    storyUpTo: (scan) => bench.story.slice(0, storyLengthAt[scan]).slice(-110).join(' '),
    wind(direction, isRead = true) {
      const sticker = web[direction > 0 ? bench.position++ : --bench.position];
      if (!isRead) return bench.story.push(`(${sticker.text})`);
      bench.lastRead = sticker;
      bench.show(sticker.text);
      sticker.scan ??= player.engine.checkpoint.scans;
    },
    show(text) {
      player.read(text);
      storyLengthAt[player.engine.checkpoint.scans] = bench.story.push(text);
    },
    play(script) {
      bench.story.push(script);
      player.play(script);
    },
    splice(index, count, ...stickers) {
      if (index < bench.position) bench.position += stickers.length - Math.min(count, bench.position - index);
      web.splice(index, count, ...stickers);
    },
    act(request) {
      bench.story.push(JSON.stringify(request));
      if (player.act(request)) bench.reportMisled(player.refusals.at(-1));
    },
    reportMisled(how) {
      throw new Error(`${how}\n${bench.storyUpTo()}`);
    },
  };
  return bench;
}

/**
 * Runs the web to its end. After each stop, a few stickers pass while the machine brakes, and then `atStandstill` is
 * called.
 */
function runThrough(bench, random, atStandstill) {
  while (bench.position < bench.web.length) {
    bench.wind(1);
    if (random.chance(0.01)) bench.play('!');
    if (!bench.player.engine.checkpoint.halted) continue;
    for (let left = random.between(-1, 14); left > 0 && bench.position < bench.web.length; left--)
      bench.wind(1);
    if (bench.web[bench.position]?.needsMotion) bench.wind(1);
    bench.play('|');
    atStandstill();
    bench.play('>');
  }
}

const rollsOn = (web) =>
  web
    .map(({ text }) => text)
    .join(' ')
    .split(/XX\d+/)
    .slice(1)
    .map((roll) => roll.match(/NN00\d\d/g) ?? []);

it('never blames a careful operator, and ends with a record that matches the web', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const bench = benchFor(printWeb(random, 3, 0.3));
    const planted = bench.web.filter(({ stop }) => stop && stop !== 'quality-control');
    runThrough(bench, random, () => Array.from(attend(bench, random)));

    const faults = bench.player.notices
      .filter(({ type }) => type === 'fault')
      .map(({ cause }) => [cause.scan, cause.reason]);
    const [blamed] = faults.find(([scan]) => !planted.some((sticker) => sticker.scan === scan)) ?? [];
    const story = `seed ${seed}: ${bench.storyUpTo(blamed)}`;
    expect(faults, story).toEqual(planted.map(({ scan, stop }) => [scan, stop]));
    expect(
      bench.player.rolls.map(({ good }) => good),
      story,
    ).toEqual(rollsOn(bench.web).map((run) => new Set(run).size));
    for (const { status, defects } of bench.player.rolls)
      expect(status, story).toBe(defects > 0 ? 'reworked' : 'pass');
  }
});

it('passes no roll that is wrong, however the web is wound, misread and tampered with', () => {
  const rightCodes = Array.from(
    { length: JOB.count },
    (_, index) => `NN00${String(index + 1).padStart(2, '0')}`,
  );
  const seen = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const bench = benchFor(printWeb(random, 3, 0.03));
    const { web } = bench;
    runThrough(bench, random, () => {
      const end = bench.position;
      for (let turns = random.between(0, 4); turns > 0; turns--) {
        const direction = random.pick([-1, -1, 1]);
        for (
          let left = random.between(0, 12);
          left > 0 && (direction < 0 ? bench.position > 0 : bench.position < end);
          left--
        )
          bench.wind(direction, random.chance(0.95));
      }
      // Tamper only with stickers that have yet to reach the scanner, so that the line has a chance to notice.
      const index = bench.position + 2 + random.between(0, 5);
      if (!random.chance(0.3) || ![index, index + 1].every((index) => web[index]?.text.startsWith('NN')))
        return;
      random.pick([
        () => web.splice(index, 1),
        () => web.splice(index, 0, { text: random.pick([...rightCodes, '#']) }),
        () => web.splice(index, 2, web[index + 1], web[index]),
      ])();
    });
    const onWeb = rollsOn(web);
    for (const { marker, status } of bench.player.rolls.filter((roll) => roll.marker)) {
      seen.add(status);
      if (status !== 'fail')
        expect(
          onWeb[Number(marker.slice(2)) - 1],
          `seed ${seed}, ${marker}: ${bench.story.join(' ').replaceAll('NN00', '')}`,
        ).toEqual(rightCodes);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(['fail', 'pass']));
});
