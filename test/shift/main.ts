/**
 * `npm run shifts` plays a physical model of whole shifts against the line, and prints how often the line was wrong.
 * judge.ts defines the rows. It exits with 1 if the line has made any mistake.
 *
 * These environment variables choose what is played:
 * - SEEDS: one shift for each seed, such as 17 or 1-500,812. By default 1-2000.
 * - PROCESSES: how many processes share the seeds, by default 2. The result does not depend on it.
 * - STORIES: how many examples to print for each kind of mistake, by default 1. The shortest are chosen.
 * - COSTS: set it to 1 to get examples of the other rows too.
 */

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { seedsFrom } from '../rewinder/play.ts';
import { costs, mistakes, play, shortest } from './play.ts';
import { worldOf, worlds } from './worlds.ts';

function wholeNumber(name, text, least, most) {
  if (/^\d{1,7}$/.test(text) && text >= least && text <= most) return Number(text);
  console.error(`${name}: "${text}" is not from ${least} to ${most}.`);
  return process.exit(2);
}

function seedsIn(text) {
  return text.split(',').flatMap((range) => {
    const [from, to = from] = range.split('-');
    return seedsFrom(wholeNumber('SEEDS', from, 0, 9999999), wholeNumber('SEEDS', to, Number(from), 9999999));
  });
}

function playInProcess(task) {
  const child = fork(fileURLToPath(import.meta.url), ['share']);
  child.send(task);
  return new Promise((resolve, reject) => {
    child.once('message', resolve);
    child.once('close', (code) =>
      reject(new Error(`A process has ended with ${code}, and without its result.`)),
    );
  });
}

function printTable(header, rows) {
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

async function report() {
  const { SEEDS, PROCESSES, STORIES, COSTS } = process.env;
  const seeds = seedsIn(SEEDS || '1-2000');
  const keep = wholeNumber('STORIES', STORIES || '1', 0, 1000);
  const size = Math.ceil(seeds.length / wholeNumber('PROCESSES', PROCESSES || '2', 1, 64));
  const shares = Array.from({ length: Math.ceil(seeds.length / size) }, (_, index) => ({
    seeds: seeds.slice(index * size, (index + 1) * size),
    keep,
  }));
  const results = await Promise.all(
    shares.map((task) => (shares.length > 1 ? playInProcess(task) : play(task))),
  );
  const total = (what) => results.reduce((sum, { played }) => sum + played[what], 0);
  const seedsWith = (kind) => results.flatMap(({ found }) => found[kind]);
  const names = Object.keys(worlds);
  const countsOf = (kind) =>
    names.map((name) => seedsWith(kind).filter((seed) => worldOf(seed) === name).length);
  const rowsOf = (headings) =>
    Object.entries(headings).map(([kind, heading]) => [heading, ...countsOf(kind)]);

  for (const kind of Object.keys({ ...mistakes, ...(COSTS && costs) })) {
    const stories = results.flatMap(({ examples }) => examples[kind]);
    for (const story of shortest(stories, keep)) console.log(`${story}\n`);
  }
  printTable(
    ['played', 'count'],
    Object.keys(results[0].played).map((what) => [what, total(what)]),
  );
  printTable(['shifts with this mistake', ...names], rowsOf(mistakes));
  printTable(['not counted as a mistake', ...names], rowsOf(costs));
  if (Object.keys(mistakes).some((kind) => seedsWith(kind).length > 0)) process.exitCode = 1;
}

if (process.argv[2] === 'share') {
  const [task] = await once(process, 'message');
  process.send(await play(task), () => process.disconnect());
} else await report();
