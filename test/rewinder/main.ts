/**
 * `npm run rewinder` plays a physical model of a rewinder against the line, and prints how often the line was wrong.
 * judge.ts defines the columns. It exits with 1 if a roll is cleared wrongly with `recheck: required`, or if there is a
 * breach, which means that a roll's quantities do not add up or that the line cannot go on.
 *
 * These environment variables choose what is played:
 * - ROLLS: how many rolls each row of the table has, by default 2000.
 * - SEEDS: particular seeds instead of ROLLS, such as 17 or 1-500,812.
 * - WORLD, RECHECK and JOB: names separated by commas, or `all`. JOB is `plain` by default, and the others are `all`.
 * - STORIES: how many examples to print for each kind of mistake, by default 2. The shortest are chosen.
 */

import { play, seedsFrom } from './play.ts';
import { jobs, worlds } from './worlds.ts';

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function chosen(name, known, fallback = 'all') {
  const wanted = process.env[name] || fallback;
  const names = wanted === 'all' ? known : wanted.split(',');
  if (!names.every((choice) => known.includes(choice)))
    refuse(`${name}=${wanted}: choose from ${known.join(', ')}.`);
  return names;
}

function wholeNumber(name, text, least) {
  if (!/^\d{1,7}$/.test(text) || text < least) refuse(`${name}: "${text}" is not from ${least} to 9999999.`);
  return Number(text);
}

function seedsFor(job) {
  const { SEEDS, ROLLS } = process.env;
  if (!SEEDS)
    return seedsFrom(
      1,
      Math.ceil(wholeNumber('ROLLS', ROLLS || '2000', 1) / jobs[job].rolls / (jobs[job].lanes ?? 1)),
    );
  return SEEDS.split(',').flatMap((range) => {
    const [from, to = from] = range.split('-');
    return seedsFrom(wholeNumber('SEEDS', from, 0), wholeNumber('SEEDS', to, Number(from)));
  });
}

const headings = {
  wrongCleared: 'wrong rolls cleared',
  unknowable: 'no scanner could know',
  slip: 'removed by a slip',
  rightFailed: 'right rolls failed',
  needless: 'needless stops per 100 rolls',
  breach: 'breaches',
};
const share = (part, whole) => (part ? `${((100 * part) / whole).toFixed(3)} % (${part})` : '0');
const keep = wholeNumber('STORIES', process.env.STORIES || '2', 0);
const rows = [];

for (const job of chosen('JOB', Object.keys(jobs), 'plain')) {
  for (const recheck of chosen('RECHECK', ['required', 'optional'])) {
    for (const world of chosen('WORLD', Object.keys(worlds))) {
      const { counts, examples } = await play({ world, recheck, job, seeds: seedsFor(job), keep });
      for (const [kind, stories] of Object.entries(examples)) {
        for (const story of stories) {
          console.log(`${headings[kind]}: JOB=${job} RECHECK=${recheck} WORLD=${world} ${story}\n`);
        }
      }
      const { rolls, wrongCleared, unknowable, slip, rightFailed, needless, breach } = counts;
      const shares = [wrongCleared, unknowable, slip, rightFailed].map((part) => share(part, rolls));
      rows.push([job, recheck, world, rolls, ...shares, ((100 * needless) / rolls).toFixed(2), breach]);
      if (breach > 0 || (recheck === 'required' && wrongCleared > 0)) process.exitCode = 1;
    }
  }
}

const header = ['job', 'recheck', 'world', 'rolls', ...Object.values(headings)];
for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
console.log(
  '\nShares are of all rolls. A breach is a quantity that does not add up, or a line that cannot go on.',
);
