import { expect, it } from 'vitest';
import { attend } from '../simulation/operator.ts';
import { JOB, printWeb } from '../simulation/web.ts';
import { Player } from '../support/play.ts';
import { seededRandom } from '../support/random.ts';

const SEEDS = Number(process.env.WINDING_SEEDS ?? 100);

/** A web of real stickers at the statechart, with no time and no disk. */
function benchFor(web) {
  const player = new Player(JOB);
  const toldBy = [];
  const bench = {
    ...{ web, player, place: 0, lastRead: null, story: [] },
    state: () => player.state,
    storyUpTo: (scan) => bench.story.slice(0, toldBy[scan]).slice(-110).join(' '),
    wind(direction, isRead = true) {
      const sticker = web[direction > 0 ? bench.place++ : --bench.place];
      if (!isRead) return bench.story.push(`(${sticker.text})`);
      bench.lastRead = sticker;
      bench.show(sticker.text);
      sticker.scan ??= player.engine.checkpoint.scans;
    },
    show(text) {
      player.read(text);
      toldBy[player.engine.checkpoint.scans] = bench.story.push(text);
    },
    play(script) {
      bench.story.push(script);
      player.play(script);
    },
    splice(at, count, ...stickers) {
      if (at < bench.place) bench.place += stickers.length - Math.min(count, bench.place - at);
      web.splice(at, count, ...stickers);
    },
    act(request) {
      bench.story.push(JSON.stringify(request));
      if (player.act(request)) bench.misled(player.refusals.at(-1));
    },
    misled(how) {
      throw new Error(`${how}\n${bench.storyUpTo()}`);
    },
  };
  return bench;
}

/** Runs the web to its end. After each stop some more stickers pass, and then `atStandstill` has the machine. */
function runThrough(bench, random, atStandstill) {
  while (bench.place < bench.web.length) {
    bench.wind(1);
    if (random.chance(0.01)) bench.play('!');
    if (!bench.player.engine.checkpoint.halted) continue;
    for (let left = random.between(-1, 14); left > 0 && bench.place < bench.web.length; left--) bench.wind(1);
    if (bench.web[bench.place]?.needsMotion) bench.wind(1);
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
    const [blamed] = faults.find(([scan]) => !planted.some((one) => one.scan === scan)) ?? [];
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
  const whole = Array.from({ length: JOB.count }, (_, index) => `NN00${String(index + 1).padStart(2, '0')}`);
  const seen = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = seededRandom(seed);
    const bench = benchFor(printWeb(random, 3, 0.03));
    const { web } = bench;
    runThrough(bench, random, () => {
      const end = bench.place;
      for (let turns = random.between(0, 4); turns > 0; turns--) {
        const direction = random.pick([-1, -1, 1]);
        for (
          let left = random.between(0, 12);
          left > 0 && (direction < 0 ? bench.place > 0 : bench.place < end);
          left--
        )
          bench.wind(direction, random.chance(0.95));
      }
      // What is done to the web ahead of the scanner, it gets to see.
      const at = bench.place + 2 + random.between(0, 5);
      if (!random.chance(0.3) || ![at, at + 1].every((index) => web[index]?.text.startsWith('NN'))) return;
      random.pick([
        () => web.splice(at, 1),
        () => web.splice(at, 0, { text: random.pick([...whole, '#']) }),
        () => web.splice(at, 2, web[at + 1], web[at]),
      ])();
    });
    const onWeb = rollsOn(web);
    for (const { marker, status } of bench.player.rolls.filter((roll) => roll.marker)) {
      seen.add(status);
      if (status !== 'fail')
        expect(
          onWeb[Number(marker.slice(2)) - 1],
          `seed ${seed}, ${marker}: ${bench.story.join(' ').replaceAll('NN00', '')}`,
        ).toEqual(whole);
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(['fail', 'pass']));
});

it('keeps its books in order whatever is scanned and done, and through any restart', () => {
  const actions = [
    'replace()',
    'remove()',
    'accept(reason=x)',
    'accept(reason=x,all=true)',
    'start-roll()',
    'close-roll()',
    'scrap-roll()',
    'quality-result(result=fail)',
  ];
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
    const [steady, restarted] = [new Player(job), new Player(job)];
    const story = [];
    let number = 0;
    const near = () => `NN${String(Math.max(0, number + random.between(-2, 2))).padStart(4, '0')}`;
    const words = [
      ...Array(6).fill(() => steady.state.expected ?? 'XX1'),
      ...Array(4).fill(near),
      () => random.pick(['XX1', 'EE1', 'QC1', 'QC2', '#', '_']),
      () => random.pick(['! |', '|', '>']),
      () => random.pick(['! |', '|', '>']),
      () => random.pick([...actions, `remove(from=${near()},to=${near()})`, `wound-to(code=${near()})`]),
      () => random.pick(actions.slice(0, 2)),
    ];
    for (let step = 0; step < 60; step++) {
      const word = random.pick(words)();
      number = Number(/^NN(\d+)$/.exec(word)?.[1] ?? number);
      const told = `seed ${seed}, ${JSON.stringify(job)}: ${story.push(word) && story.join(' ').replaceAll('NN000', '')}`;
      steady.play(word);
      restarted.play(word).restart();
      expect(restarted.state, told).toEqual(steady.state);
      for (const roll of steady.rolls) {
        const parts = [roll.good, roll.missingCount, roll.removedCount, roll.unread];
        const isSound =
          Math.min(...parts, roll.openDefects) >= 0 && parts.reduce((sum, part) => sum + part) === roll.count;
        const isEarned = roll.status !== 'pass' || (roll.good === roll.count && roll.defects === 0);
        if (!isSound || !isEarned) expect.fail(`${told}\n${JSON.stringify(roll)}`);
      }
    }
  }
});
