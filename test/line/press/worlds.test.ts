/** Seeded rolls on the model, judged by the web alone. */
import { expect, it } from 'vitest';
import { seededRandom } from '../../support/random.ts';
import { codes } from '../../support/stickers.ts';
import { MARK, Press, webOf } from './press.ts';

const COUNT = 90;
const SEEDS = Number(process.env.SEEDS ?? 150);
const seeds = Array.from({ length: SEEDS }, (_, index) => index + 1);

/** Spoils a roll at some places, and gives the sticker that shows each. A long tail lets the last one reach the table. */
function spoil(random, kinds, apart) {
  const web = webOf(`XX1 1-${COUNT}`);
  const flaws = [];
  for (let at = 45, left = random.between(1, 3); left > 0 && at > 3; left--, at -= random.between(...apart)) {
    const [kind, { text }] = [random.pick(kinds), web[at]];
    if (kind === 'lost') web.splice(at, 1);
    else if (kind === 'twin') web.splice(at + 1, 0, { text, misses: 0 });
    else if (kind === 'smudged') web[at].text = '#?';
    else web[at].misses = 1;
    flaws.unshift({ kind, text, sticker: web[kind === 'twin' || kind === 'missed' ? at + 1 : at] });
  }
  return { web, flaws };
}

/** Does what the page says, but mends only what an eye sees on the table. */
async function attend(press, flaws, random) {
  for (let steps = 0; steps < 40; steps++) {
    const { step } = press;
    if (step.is === 'resume' || step.is === 'remedy') return;
    if (step.is === 'toTable') {
      if (
        step.stickers > 0 &&
        press.state.stop.details[0].defect !== step.cause.defect &&
        press.state.stop.shortBy === 0 &&
        random.chance(0.5)
      )
        return;
      await press.move(step.stickers);
    } else if (step.is === 'windBack') await press.move(-step.stickers);
    else if (step.is === 'show') await press.show(step.range[0]);
    else {
      const flaw = flaws.find(({ sticker, isDone }) => !isDone && sticker.text === step.defect.code);
      const index = press.web.indexOf(flaw.sticker);
      // Once the scanner has read what a defect seemed to lack, the page has the rest done there.
      const off = step.defect.mend ? index - press.at : press.offTable(flaw.sticker);
      // Each sticker that passed unread, or was put in since, puts the count out by one.
      expect(Math.abs(off)).toBeLessThanOrEqual(2 + flaws.length - 1);
      flaw.isDone = true;
      if (flaw.kind === 'missed') {
        await press.move(-step.defect.windBack);
        // The hint is short by each sticker that passed unread since, so the operator sees this one past the scanner.
        while (press.step.is === 'windBack' || press.at >= index - 1) await press.move(-1);
        continue;
      }
      press.splice(index, flaw.kind === 'lost' ? 0 : 1, flaw.kind === 'twin' ? [] : [flaw.text]);
      expect(await press.act(step.task.action, { defect: step.task.defect })).toEqual({ ok: true });
    }
  }
  throw new Error('The page leads in a circle.');
}

const isTwin = (web, sticker) => web[web.indexOf(sticker) - 1]?.text === sticker.text;

async function rewind(seed) {
  const random = seededRandom(seed);
  const table = { distance: random.between(12, 35), brakes: random.between(0, 8) };
  const { web, flaws } = spoil(random, ['lost', 'twin', 'smudged', 'missed'], [5, 20]);
  for (const flaw of flaws) if (flaw.kind === 'smudged') flaw.sticker.text += flaw.text;
  const recheck = random.pick(['optional', 'required']);
  const press = await new Press(web, { table, job: { count: COUNT, recheck } }).start();
  const unseenTwins = new Set();
  for (let stops = 0; ; stops++) {
    // At rest between twins, no scanner can tell the second from the first one read again.
    if (stops > 0 && web[press.at]?.text === web[press.at + 1]?.text) unseenTwins.add(web[press.at + 1]);
    expect(await press.act('resume')).toEqual({ ok: true });
    await press.run();
    if (press.mayRun) break;
    expect(stops).toBeLessThan(flaws.length);
    const braking = Math.max(0, table.brakes + random.between(-3, 3));
    await press.brake(braking);
    const { stop } = press.state;
    const { sticker } = flaws.find((one) => one.sticker.text === stop.details[0].code);
    const missed = flaws.filter(({ kind, sticker: one }) => kind === 'missed' && one !== sticker);
    const unread = missed.length + unseenTwins.size;
    expect(Math.abs(stop.toTable - press.offTable(sticker))).toBeLessThanOrEqual(unread);
    if (stops === 0)
      expect(Math.abs(press.offTable(sticker) - (table.brakes - braking))).toBeLessThanOrEqual(unread);
    const restedAt = web[press.at];
    await attend(press, flaws, random);
    // Nor can it where twins are wound through by hand, and no pass follows.
    const woundThrough = web.slice(web.indexOf(restedAt) + 1, press.at + 1);
    for (const { kind, sticker: one, isDone } of flaws)
      if (kind === 'twin' && !isDone && woundThrough.includes(one)) unseenTwins.add(one);
  }
  const held = web.filter((one) => recheck === 'required' || !unseenTwins.has(one) || !isTwin(web, one));
  expect(held.map(({ text }) => text)).toEqual(codes(`XX1 1-${COUNT}`));
  expect(press.state.verdict.status).toMatch(
    flaws.some(({ kind }) => kind !== 'missed') ? /reworked/ : /pass|reworked/,
  );
  return `recheck ${recheck}, ${held.length < web.length ? 'cleared with twins' : 'right'}`;
}

async function print(seed) {
  const random = seededRandom(seed);
  const mark = { pin: MARK, after: random.between(0, 40), pulseMs: random.between(5, 45) };
  const { web, flaws } = spoil(
    random,
    random.chance(0.5) ? ['smudged'] : ['lost', 'twin', 'smudged'],
    [1, 6],
  );
  const faults = { gap: 'mark', duplicate: 'mark', 'bad-code': 'mark' };
  const press = await new Press(web, { gpio: { mark }, job: { count: COUNT, faults } }).start();
  await press.act('resume');
  await press.run(random.between(30, 80));
  const upset = random.pick(['none', 'none', 'pause', 'wound', 'restart']);
  if (upset === 'restart') await press.start();
  else if (upset !== 'none') {
    await press.act('stop');
    await press.brake(random.between(0, 5));
    if (upset === 'wound') await press.move(random.between(1, 3));
  }
  // Only the sticker that is due shows that a web which has stood is where it stopped.
  const isLost =
    upset === 'wound' || (upset !== 'none' && flaws.some(({ sticker }) => sticker === web[press.at + 1]));
  await press.act('resume');
  await press.run();

  const of = (test) => press.events.filter(test).map(({ defect }) => defect);
  const [made, notMade] = [of(({ type }) => type === 'marked'), of(({ unmarked }) => unmarked)];
  const found = press.events.filter(({ type }) => type === 'fault');
  expect(press.mayRun).toBe(true);
  expect(found.length).toBeGreaterThan(0);
  expect([...made, ...notMade].sort()).toEqual(found.map(({ defect }) => defect));
  if (!isLost && upset !== 'restart') expect(notMade).toEqual([]);
  // With every sticker read once, a scan's number is its sticker's place on the web.
  expect(press.hit.map((one) => web.indexOf(one) + 1)).toEqual(
    found.filter(({ defect }) => made.includes(defect)).map(({ scan }) => scan),
  );
  if (flaws.every(({ kind }) => kind === 'smudged') && !isLost && notMade.length === 0)
    expect(press.hit).toEqual(web.filter(({ text }) => text === '#?'));
  expect(press.state.verdict.status).toBe('fail');
  return notMade.length > 0 ? `said to be unmarked after: ${upset}` : 'all marked';
}

it.each([
  ['brings each defect to the table, where the page has it mended', rewind],
  ['marks each defective sticker and no other, or says that it has not', print],
])('%s', { timeout: 120_000 }, async (_, world) => {
  const failures = [];
  const rolls = {};
  for (const seed of seeds)
    await world(seed).then(
      (outcome) => Object.assign(rolls, { [outcome]: (rolls[outcome] ?? 0) + 1 }),
      (error) => failures.push(`seed ${seed}: ${error.message} ${error.stack.match(/worlds.test.ts:\d+/)}`),
    );
  if (process.env.SEEDS) console.log(rolls);
  expect(failures).toEqual([]);
});
