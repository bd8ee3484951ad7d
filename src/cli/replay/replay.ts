/** Runs a line's real controller and commands on lines of input, with no devices and with a clock that stands still. */

import type { Job } from '../../../machines/job/job.ts';
import { type Message, message, verbatim } from '../../../machines/message.ts';
import { ManualClock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { MAX_CODE_LENGTH, TOO_LONG } from '../../codes/scan.ts';
import { Commands } from '../../line/commands/commands.ts';
import { Controller } from '../../line/controller.ts';
import { firstCheckpoint } from '../../line/engine.ts';
import type { NumberedEvent } from '../../line/line-journal.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import { type PublishedState, publishedState } from '../../line/published.ts';
import { stateOf } from '../../line/state.ts';
import { english } from '../../locales/english.ts';
import type { Beginning, StartFacts } from '../../record/incident/forms.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { bridgesAtStart } from '../../settings/jobs/bridges.ts';
import { rolesSchema } from '../../settings/roles.ts';
import { CarriedEntries } from './carried-entries.ts';
import { CarriedJobs } from './carried-jobs.ts';
import { checkpointAt, restarted } from './checkpoints.ts';
import { type Input, parseInput } from './input.ts';
import { MemoryJournal } from './memory-journal.ts';
import { SeenLists } from './seen-lists.ts';

export interface Answer {
  ok: boolean;
  error?: string;
  state: PublishedState;
  events: NumberedEvent[];
}

export interface BareAnswer {
  error: string | null;
  checkpoint: Checkpoint;
  events: NumberedEvent[];
}

function withState({ error, checkpoint, events }: BareAnswer): Answer {
  const state = publishedState(stateOf(checkpoint));
  return error === null ? { ok: true, state, events } : { ok: false, error, state, events };
}

export type FindJob = (name: string) => Promise<Job>;

interface ReplayedLine {
  journal: MemoryJournal;
  controller: Controller;
  commands: Commands;
}

const NO_PINS = { show(): void {}, dropRunOutput(): void {} };
const ROLES = rolesSchema.parse({});

async function noJob(name: string): Promise<Job> {
  throw new UserError(message('replay.noJob', { job: printable(name) }));
}

export class Replay {
  readonly #job: Job;
  readonly #findJob: FindJob;
  #lists = new SeenLists();
  #carried = new CarriedJobs(this.#lists);
  #entries = new CarriedEntries();
  #starts = 0;
  #line: ReplayedLine;

  constructor(job: Job, findJob: FindJob = noJob) {
    this.#job = job;
    this.#findJob = findJob;
    this.#line = this.#start(new MemoryJournal(firstCheckpoint(job)));
    // The start-up stop is not the answer to any input, so its event is dropped.
    this.#line.journal.takeEvents();
  }

  /** Takes the parsed JSON of one line. Wait for each answer before you give the next line. */
  async answer(fields: unknown): Promise<Answer> {
    return withState(await this.step(fields));
  }

  /** Like `answer`, but returns the checkpoint in place of the published state, which is slow to make. */
  async step(fields: unknown): Promise<BareAnswer> {
    const input = parseInput(fields);
    return this.#answerWith('error' in input ? input.error : await this.#take(input));
  }

  refuse(error: Message): Answer {
    return withState(this.#answerWith(error));
  }

  #answerWith(error: Message | null): BareAnswer {
    const { controller, journal } = this.#line;
    return {
      error: error && english.say(error),
      checkpoint: controller.checkpoint,
      events: journal.takeEvents(),
    };
  }

  #take(input: Input): Promise<Message | null> | Message | null {
    const { controller, commands, journal } = this.#line;
    if ('scan' in input) this.#scan(input.scan, input.problem);
    else if ('standstill' in input) controller.standstill();
    else if ('list' in input) return this.#carried.addList(input.list);
    else if ('job' in input) return this.#carried.addJob(input.job);
    else if ('entry' in input) return this.#entries.add(input.entry);
    else if ('begin' in input) return this.#begin(input.begin);
    else if ('restart' in input) {
      const { job } = controller.checkpoint.context;
      journal.checkpoint = restarted(controller.checkpoint, this.#carried.get(job.name) ?? job, input);
      return this.#startWithBridges(journal, input);
    } else if ('reset' in input) {
      this.#lists = new SeenLists();
      this.#carried = new CarriedJobs(this.#lists);
      this.#entries = new CarriedEntries();
      this.#line = this.#start(new MemoryJournal(firstCheckpoint(this.#job)));
    } else
      return commands
        .submit({ ...input, source: 'mqtt', role: 'supervisor' })
        .then((result) => (result.ok ? null : result.error));
    return null;
  }

  #scan(text: string, problem: string | undefined): void {
    const { controller } = this.#line;
    if (text === '') controller.unread();
    else if (text.length <= MAX_CODE_LENGTH)
      controller.scans([{ text, problem: problem === undefined ? undefined : verbatim(problem) }]);
    else controller.scans([{ text: text.slice(0, MAX_CODE_LENGTH), problem: TOO_LONG }]);
  }

  #begin(beginning: Beginning): Promise<null> | Message {
    const job = this.#carried.get(beginning.job);
    if (job === undefined) return message('replay.jobFirst', { job: printable(beginning.job) });
    const checkpoint = checkpointAt(beginning, job, this.#entries.take(job));
    return this.#startWithBridges(new MemoryJournal(checkpoint), beginning);
  }

  async #startWithBridges(journal: MemoryJournal, { start }: StartFacts): Promise<null> {
    this.#line = this.#start(journal, start);
    const { controller } = this.#line;
    controller.setBridges(await bridgesAtStart(controller.checkpoint.context, this.#lists));
    return null;
  }

  #start(journal: MemoryJournal, startId = `replay${++this.#starts}`): ReplayedLine {
    const controller = new Controller(this.#job, NO_PINS, journal, new ManualClock(), undefined, startId);
    this.#lists.add(journal.checkpoint.context.job.codes);
    const jobs = { load: (name: string) => this.#load(name), lists: this.#lists };
    const commands = new Commands(controller, journal, jobs, ROLES);
    void controller.start((past) => commands.remember(past));
    controller.scannerReady();
    return { journal, controller, commands };
  }

  async #load(name: string): Promise<Job> {
    const isLineJob = name === LINE_JOB || name === this.#job.name;
    const job = this.#carried.get(name) ?? (isLineJob ? this.#job : await this.#findJob(name));
    this.#lists.add(job.codes);
    return job;
  }
}
