/** Plays one shift for each seed, and counts what the judge finds. */

import { seededRandom } from '../support/random.ts';
import { chooseJob } from './jobs.ts';
import { judgeShift } from './judge.ts';
import { openLine } from './line.ts';
import { Machine } from './machine.ts';
import { Stuck } from './operator.ts';
import { Shift } from './shift.ts';
import { saysShip } from './stock.ts';
import { story } from './story.ts';
import { worldOf, worlds } from './worlds.ts';

/** What must never happen. Each is counted once for a shift in which it has happened. */
export const mistakes = {
  duplicate: 'a code is shippable twice, or a duplicate reel ran with no stop',
  badCleared: 'a bad reel is cleared',
  unreal: 'a roll on record is no real reel',
  account: 'the account does not add up, or disagrees with the rack',
  blamed: 'a faultless shift is stopped or blamed',
  stuck: 'the line cannot go on',
};

/** What a line cannot always avoid. */
export const costs = {
  unknowable: 'a bad or duplicate reel that no scanner could know',
  pulledUnseen: 'a reel that was pulled back unseen is on record twice',
  unreadReprint: 'a sticker that was never read is listed for reprinting',
  lost: 'a good reel may not ship',
};

/** `open` gives the line for a job. Another than the real one lets a test show that the judge notices its faults. */
export async function playShift(seed, open = openLine) {
  const random = seededRandom(seed);
  const [job, world] = [chooseJob(random), worldOf(seed)];
  const line = await open(job);
  const machine = new Machine(line, job, worlds[world], random);
  const shift = new Shift(machine);
  const { reels, stock, log } = machine;
  const describe = () =>
    `seed ${seed}, ${world}, ${job.hasList ? 'a list, ' : ''}${JSON.stringify(job.keys)}\n${story(log)}`;
  const judge = () => {
    const account = shift.orders.flatMap((order) => job.lanes.flatMap((lane) => line.account(order, lane)));
    const events = log.flatMap((entry) => entry.events ?? []);
    return judgeShift({ reels, stock, account, events, isFaultless: world === 'faultless' });
  };
  const findings = await shift.run().then(judge, (cause) => {
    if (cause instanceof Stuck) return [['stuck', cause.message]];
    throw new Error(describe(), { cause });
  });
  const reelsWhere = (test) => reels.filter(test).length;
  const played = {
    shifts: 1,
    'faultless shifts': Number(world === 'faultless'),
    'reels mounted': reels.length,
    'duplicate reels': reelsWhere(({ isDuplicate, role }) => isDuplicate || role === 'overlap'),
    'early reels': reelsWhere(({ isEarly }) => isEarly),
    'reels of another job': reelsWhere(({ role }) => role === 'foreign'),
    reprints: reelsWhere(({ role }) => role === 'reprint'),
    'rolls on record': stock.rolls.length,
    'rolls shipped': stock.kept.filter(({ verdict }) => saysShip(verdict)).length,
    scans: log.filter(({ input }) => input?.scan).length,
    kills: log.filter(({ input }) => input?.restart).length,
  };
  return { findings, played, describe };
}

/**
 * Returns how much was `played`, and in `found` the seeds of the shifts with each kind of finding. `examples` has the
 * `keep` shortest stories of each kind.
 */
export async function play({ seeds, keep = 2, open }) {
  const kinds = Object.keys({ ...mistakes, ...costs });
  const found = Object.fromEntries(kinds.map((kind) => [kind, []]));
  const examples = Object.fromEntries(kinds.map((kind) => [kind, []]));
  const played = {};
  for (const seed of seeds) {
    const shift = await playShift(seed, open);
    for (const [what, count] of Object.entries(shift.played)) played[what] = (played[what] ?? 0) + count;
    for (const kind of kinds) {
      const [, sentence] = shift.findings.find(([other]) => other === kind) ?? [];
      if (sentence === undefined) continue;
      found[kind].push(seed);
      examples[kind] = shortest([...examples[kind], `${sentence}\n${shift.describe()}`], keep);
    }
  }
  return { played, found, examples };
}

export const shortest = (stories, keep) =>
  stories.sort((one, other) => one.length - other.length).slice(0, keep);
