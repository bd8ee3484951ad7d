/**
 * Runs random rolls through the model of a machine. The outcome is judged by the stickers that are on the web at the
 * end.
 */
import { expect, it } from 'vitest';
import { seededRandom } from '../../support/random.ts';
import { codes } from '../../support/stickers.ts';
import { MARK, Press, webOf } from './press.ts';

const COUNT = 90;
const SEEDS = Number(process.env.SEEDS ?? 150);
const seeds = Array.from({ length: SEEDS }, (_, index) => index + 1);

/**
 * Makes a roll with up to three flaws, and gives the sticker at which the scanner notices each. They all lie in the
 * roll's first half, so that the last one can still reach the table.
 */
function spoil(random, kinds, apart) {
  const web = webOf(`XX1 1-${COUNT}`);
  const flaws = [];
  for (
    let index = 45, left = random.between(1, 3);
    left > 0 && index > 3;
    left--, index -= random.between(...apart)
  ) {
    const [kind, { text }] = [random.pick(kinds), web[index]];
    if (kind === 'lost') web.splice(index, 1);
    else if (kind === 'duplicate') web.splice(index + 1, 0, { text, misses: 0 });
    else if (kind === 'smudged') web[index].text = '#?';
    else web[index].misses = 1;
    flaws.unshift({
      kind,
      text,
      sticker: web[kind === 'duplicate' || kind === 'missed' ? index + 1 : index],
    });
  }
  return { web, flaws };
}

/**
 * Plays an operator who does what the page says, and checks that each repair is asked for where the flaw really lies.
 */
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
      // Once the scanner has read the sticker that seemed to be missing, the page guides the work at the scanner.
      const distance = step.defect.mend ? index - press.position : press.offTable(flaw.sticker);
      // Each sticker that passed unread, or has been put in since, makes the distance wrong by one.
      expect(Math.abs(distance)).toBeLessThanOrEqual(2 + flaws.length - 1);
      flaw.isDone = true;
      if (flaw.kind === 'missed') {
        await press.move(-step.defect.windBack);
        // The page's distance lacks the stickers that passed unread, so the operator winds on until this one has passed
        // the scanner.
        while (press.step.is === 'windBack' || press.position >= index - 1) await press.move(-1);
        continue;
      }
      press.splice(index, flaw.kind === 'lost' ? 0 : 1, flaw.kind === 'duplicate' ? [] : [flaw.text]);
      expect(await press.act(step.task.action, { defect: step.task.defect })).toEqual({ ok: true });
    }
  }
  throw new Error('The page leads in a circle.');
}

const isDuplicate = (web, sticker) => web[web.indexOf(sticker) - 1]?.text === sticker.text;

/** One roll on a rewinder with a splice table. */
async function rewind(seed) {
  const random = seededRandom(seed);
  const table = { distance: random.between(12, 35), brakes: random.between(0, 8) };
  const { web, flaws } = spoil(random, ['lost', 'duplicate', 'smudged', 'missed'], [5, 20]);
  for (const flaw of flaws) if (flaw.kind === 'smudged') flaw.sticker.text += flaw.text;
  const recheck = random.pick(['optional', 'required']);
  const press = await new Press(web, { table, job: { count: COUNT, recheck } }).start();
  const unseenDuplicates = new Set();
  for (let stops = 0; ; stops++) {
    // If the web comes to rest between two equal stickers, the second looks like the first one read again.
    if (stops > 0 && web[press.position]?.text === web[press.position + 1]?.text)
      unseenDuplicates.add(web[press.position + 1]);
    expect(await press.act('resume')).toEqual({ ok: true });
    await press.run();
    if (press.mayRun) break;
    expect(stops).toBeLessThan(flaws.length);
    const braking = Math.max(0, table.brakes + random.between(-3, 3));
    await press.brake(braking);
    const { stop } = press.state;
    const { sticker } = flaws.find((flaw) => flaw.sticker.text === stop.details[0].code);
    const missed = flaws.filter(({ kind, sticker: other }) => kind === 'missed' && other !== sticker);
    const unread = missed.length + unseenDuplicates.size;
    expect(Math.abs(stop.toTable - press.offTable(sticker))).toBeLessThanOrEqual(unread);
    if (stops === 0)
      expect(Math.abs(press.offTable(sticker) - (table.brakes - braking))).toBeLessThanOrEqual(unread);
    const restedAt = web[press.position];
    await attend(press, flaws, random);
    // A duplicate also goes unnoticed if it is wound past the scanner by hand and no forward pass follows.
    const woundThrough = web.slice(web.indexOf(restedAt) + 1, press.position + 1);
    for (const { kind, sticker: other, isDone } of flaws)
      if (kind === 'duplicate' && !isDone && woundThrough.includes(other)) unseenDuplicates.add(other);
  }
  const judged = web.filter(
    (other) => recheck === 'required' || !unseenDuplicates.has(other) || !isDuplicate(web, other),
  );
  expect(judged.map(({ text }) => text)).toEqual(codes(`XX1 1-${COUNT}`));
  expect(press.state.verdict.status).toMatch(
    flaws.some(({ kind }) => kind !== 'missed') ? /reworked/ : /pass|reworked/,
  );
  return `recheck ${recheck}, ${judged.length < web.length ? 'cleared with duplicates' : 'right'}`;
}

/** One roll on a press with a marking device. */
async function print(seed) {
  const random = seededRandom(seed);
  const mark = { pin: MARK, after: random.between(0, 40), pulseMs: random.between(5, 45) };
  const { web, flaws } = spoil(
    random,
    random.chance(0.5) ? ['smudged'] : ['lost', 'duplicate', 'smudged'],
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
  // After a standstill, the line knows that the web has not moved only if the next sticker is the one that was due.
  const isLost =
    upset === 'wound' ||
    (upset !== 'none' && flaws.some(({ sticker }) => sticker === web[press.position + 1]));
  await press.act('resume');
  await press.run();

  const of = (test) => press.events.filter(test).map(({ defect }) => defect);
  const [made, notMade] = [of(({ type }) => type === 'marked'), of(({ unmarked }) => unmarked)];
  const found = press.events.filter(({ type }) => type === 'fault');
  expect(press.mayRun).toBe(true);
  expect(found.length).toBeGreaterThan(0);
  expect([...made, ...notMade].sort()).toEqual(found.map(({ defect }) => defect));
  if (!isLost && upset !== 'restart') expect(notMade).toEqual([]);
  // Every sticker is read exactly once, so the number of a scan is its sticker's position on the web.
  expect(press.hit.map((other) => web.indexOf(other) + 1)).toEqual(
    found.filter(({ defect }) => made.includes(defect)).map(({ scan }) => scan),
  );
  if (flaws.every(({ kind }) => kind === 'smudged') && !isLost && notMade.length === 0)
    expect(press.hit).toEqual(web.filter(({ text }) => text === '#?'));
  expect(press.state.verdict.status).toBe('fail');
  return notMade.length > 0 ? `said to be unmarked after: ${upset}` : 'all marked';
}

it.each([
  ['brings each defect to the table, where the page has it repaired', rewind],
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
