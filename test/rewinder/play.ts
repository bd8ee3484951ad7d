/** Prints one web for each seed, runs it through the line, and counts the right and wrong outcomes. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Replay } from '../../src/cli/replay/replay.ts';
import { stateOf, stopOf } from '../../src/line/state.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { prepare } from '../../src/settings/jobs/library.ts';
import { seededRandom } from '../support/random.ts';
import { isNeedless, judgeRoll } from './judge.ts';
import { WideRewinder, WideWeb } from './lanes.ts';
import { Operator } from './operator.ts';
import { print } from './press.ts';
import { Rewinder } from './rewinder.ts';
import { story, webStory } from './story.ts';
import { Web } from './web.ts';
import { jobs, listed, ROLL_SIZE, worlds } from './worlds.ts';

const MOST_STOPS_A_ROLL = 40;
const MOST_FINAL_STOPS = 3;
const FINDINGS = ['wrongCleared', 'unknowable', 'slip', 'rightFailed', 'needless', 'breach'];

/** The parts of the line's state that the operator looks at. They are built on demand, since most scans need none. */
class Screen {
  constructor(checkpoint) {
    this.checkpoint = checkpoint;
  }

  get stop() {
    return stopOf(this.checkpoint);
  }

  get defects() {
    return stateOf(this.checkpoint).defects;
  }
}

export function lineOf(replay, onInput) {
  return {
    async answer(input) {
      onInput?.(input);
      const { error, checkpoint, events } = await replay.step(input);
      return { ok: error === null, error: error ?? undefined, state: new Screen(checkpoint), events };
    },
  };
}

export async function openReplay(job, recheck) {
  const settings = { count: ROLL_SIZE, recheck, ...job.settings };
  if (!job.hasList) return new Replay(jobSchema.parse(settings));
  const folder = mkdtempSync(join(tmpdir(), 'rollcall-rewinder-'));
  try {
    const file = join(folder, 'codes.txt');
    writeFileSync(file, listed.join('\n'));
    return new Replay(await prepare(jobSchema.parse({ ...settings, list: { file } })));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs the web to its end. Returns `stop` for each stop, and also `needless` for each that had no reason. */
async function run(machine, recheck) {
  const { web, job } = machine;
  const operator = new Operator(machine);
  const routineStops = new Set();
  const outcomes = [];
  const lacksVerdict = () =>
    web.plans.length === job.rolls &&
    (machine.lanes ?? [machine]).some(
      ({ verdicts, rollOf }) => ![...verdicts.keys()].some((id) => rollOf.get(id) === job.rolls - 1),
    );

  await machine.send({ reset: true });
  await machine.send({ standstill: true });
  let isRunning = await operator.resume();
  machine.log.length = 0;
  for (let stops = 0, finalStops = 0; isRunning; stops++) {
    while (!machine.state.stop && !machine.hasRunOut) await machine.advance();
    if (machine.state.stop) {
      outcomes.push('stop');
      if (web.passed === 0 || isNeedless(machine, recheck, routineStops)) {
        outcomes.push('needless');
        machine.log.at(-1).isNeedless = true;
      }
    } else if (lacksVerdict() && finalStops++ < MOST_FINAL_STOPS) await machine.send({ action: 'stop' });
    else break;
    if (stops > MOST_STOPS_A_ROLL * job.rolls * (job.lanes ?? 1)) {
      machine.breaches.push('the line stops without end');
      return outcomes;
    }
    const stopX = web.stickers[Math.max(0, web.passed - 1)].x;
    await machine.brake();
    isRunning = await operator.attend(stopX);
  }

  if (isRunning) {
    await machine.send({ action: 'stop' });
    await machine.send({ standstill: true });
    if (lacksVerdict()) await machine.send({ action: 'close-roll' });
    isRunning = await operator.resume();
  }
  if (!isRunning) machine.breaches.push(`cannot be resumed: ${machine.log.findLast(({ ok }) => !ok).error}`);
  return outcomes;
}

const storyOf = (web) => (web.lanes ?? [web]).map(({ stickers }) => webStory(stickers)).join('\n         ');

function describe(machine, printed) {
  const verdicts = [...machine.verdicts.values()].map(
    ({ marker, lane, status, good }) =>
      `${lane ? `lane ${lane} ` : ''}${marker ?? 'no marker'} ${status}, good ${good}`,
  );
  return [
    `printed  ${printed}`,
    `story    ${story(machine.log)}`,
    `web      ${storyOf(machine.web)}`,
    `verdict  ${verdicts.join('; ') || 'none'}`,
    ...machine.breaches.map((breach) => `breach   ${breach}`),
  ].join('\n');
}

/**
 * Plays the seeds. Returns `counts` for each outcome, and as `examples` the `keep` shortest stories for each kind of
 * mistake. `onInput` is called with every input that the line is given.
 */
export async function play({ world, recheck, job: jobName = 'plain', seeds, keep = 3, onInput }) {
  const job = jobs[jobName];
  const line = lineOf(await openReplay(job, recheck), onInput);
  const kinds = ['rolls', 'stop', 'rightCleared', 'wrongFailed', ...FINDINGS];
  const counts = Object.fromEntries(kinds.map((kind) => [kind, 0]));
  const examples = Object.fromEntries(FINDINGS.map((kind) => [kind, []]));
  for (const seed of seeds) {
    const random = seededRandom(seed);
    const web = new (job.lanes ? WideWeb : Web)(print(job, random), job, random);
    const printed = storyOf(web);
    const machine = new (job.lanes ? WideRewinder : Rewinder)(line, web, worlds[world], job, random);
    const outcomes = await run(machine, recheck).catch((cause) => {
      throw new Error(`Seed ${seed} of ${world}, ${recheck}, ${jobName}: ${story(machine.log)}`, { cause });
    });
    web.copyRemovalsToLanes?.();
    for (const lane of machine.lanes ?? [machine])
      for (let roll = 0; roll < job.rolls; roll++) outcomes.push('rolls', judgeRoll(lane, roll));
    if (machine.breaches.length > 0) outcomes.push('breach');
    for (const outcome of outcomes) counts[outcome]++;
    for (const kind of FINDINGS.filter((finding) => outcomes.includes(finding))) {
      const text = `seed ${seed}\n${describe(machine, printed)}`;
      examples[kind] = [...examples[kind], text]
        .sort((left, right) => left.length - right.length)
        .slice(0, keep);
    }
  }
  return { counts, examples };
}

export const seedsFrom = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
