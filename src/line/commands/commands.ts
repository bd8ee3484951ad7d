import { stopIdOf } from '../../../machines/halt/halt-rules.ts';
import type { Job } from '../../../machines/job/job.ts';
import type { Wording } from '../../../machines/message.ts';
import type { Action } from '../../../machines/rework/action.ts';
import { refusalOf } from '../../../machines/rework/action-rules.ts';
import { shortBy } from '../../../machines/rework/recheck.ts';
import type { Author } from '../../../machines/roll/action-record.ts';
import { messageOf } from '../../base/errors.ts';
import { english } from '../../locales/english.ts';
import type { JobLibrary } from '../../settings/jobs/library.ts';
import { denial, type Role, type RoleTable } from '../../settings/roles.ts';
import type { Controller } from '../controller.ts';
import { type LineJournal, type PastCommand, REMEMBERED_COMMANDS } from '../line-journal.ts';
import { explain } from '../messages.ts';
import type { Result } from '../published.ts';
import type { Request } from './requests.ts';
import { toAction, toOrder } from './to-action.ts';

export interface Command {
  request: Request;
  source: 'button' | 'mqtt' | 'cli' | 'web';
  role: Role | undefined;
  /** A command that comes again with the same id acts once. */
  id?: string | number;
  /** The controller's `causeCount` when the sender made up their mind, if that was earlier than now. */
  seenCauses?: number;
}

/** Commands that may wait for the disk at one time. */
const MAX_WAITING = 100;

const INTERRUPTED = 'The controller restarted while it took this command. Send it again with a new id.';

const UNSEEN = 'A new cause came while the line was being resumed. Look at it, then resume again.';

const LOADING = 'A job is being read. Wait for it.';

function resultOf(error: Wording | null): Result {
  return error === null ? { ok: true } : { ok: false, error };
}

/** The one way in for commands, from whichever source: role check, record, action. */
export class Commands {
  readonly #controller: Controller;
  readonly #journal: LineJournal;
  readonly #jobs: Pick<JobLibrary, 'load'>;
  readonly #roles: RoleTable;
  readonly #seen = new Map<string, { action: string; result: Result | Promise<Result> }>();
  #waiting = 0;
  #isLoadingJob = false;

  constructor(
    controller: Controller,
    journal: LineJournal,
    jobs: Pick<JobLibrary, 'load'>,
    roles: RoleTable,
  ) {
    this.#jobs = jobs;
    this.#roles = roles;
    this.#controller = controller;
    this.#journal = journal;
  }

  remember(rows: PastCommand[]): void {
    for (const { id, action, ok, error } of rows) {
      if (id !== null) this.#note(id, action, resultOf(ok === null ? INTERRUPTED : error));
    }
  }

  async submit(command: Command): Promise<Result> {
    const { action } = command.request;
    const id = command.id === undefined ? null : JSON.stringify(command.id);
    const earlier = id === null ? undefined : this.#seen.get(id);
    if (earlier?.action === action) return earlier.result;
    if (earlier) return resultOf(`This id was used for "${earlier.action}". Send the command with a new id.`);
    if (action !== 'stop' && this.#waiting >= MAX_WAITING)
      return resultOf('Too many commands are waiting. Send it again.');

    const result = this.#carryOut(command, id);
    if (id !== null) this.#note(id, action, result);
    return result;
  }

  #note(id: string, action: string, result: Result | Promise<Result>): void {
    this.#seen.set(id, { action, result });
    for (const oldest of this.#seen.keys()) {
      if (this.#seen.size <= REMEMBERED_COMMANDS) break;
      this.#seen.delete(oldest);
    }
  }

  async #carryOut(command: Command, id: string | null): Promise<Result> {
    const { request, source, role } = command;
    const { action, user, ...details } = request;
    const row = {
      source,
      id,
      action,
      role: role ?? null,
      user: user ?? null,
      details: JSON.stringify(details),
    };
    const finish = this.#journal.recordCommand(row);
    this.#waiting++;
    const denied = denial(this.#roles, role, action);
    const hint = source === 'mqtt' ? ' Commands by MQTT act as mqtt.commandRole.' : '';
    const outcome = denied === null ? this.#dispatch(command) : denied + hint;
    // What is decided at once is recorded at once, in the same batch as its effect.
    const error = outcome instanceof Promise ? await outcome : outcome;
    finish(error && english.say(error));
    await this.#journal.flush();
    this.#waiting--;
    return resultOf(error);
  }

  /** Gives the reason for a refusal, or null. */
  #dispatch({
    request,
    source,
    role,
    seenCauses = this.#controller.seenCauses,
  }: Command): Promise<Wording | null> | Wording | null {
    const author: Author = { source, role, user: request.user, why: request.reason };
    switch (request.action) {
      case 'stop':
        this.#controller.halt('operator');
        return null;
      case 'resume':
        return this.#resume(request.stop, seenCauses);
      case 'select-job':
        return this.#withJob(request.job, author, (job) => ({ name: 'select-job', author, job }));
      case 'start-order': {
        const { job } = this.#controller.checkpoint.context;
        const toStart = (chosen: Job): Action | string => toOrder(request, author, chosen);
        const name = request.job ?? job.name;
        return name === job.name ? this.#perform(toStart(job)) : this.#withJob(name, author, toStart);
      }
      default:
        return this.#perform(toAction(request, author, this.#controller.checkpoint.context));
    }
  }

  async #resume(stop: string | number | undefined, seen: number): Promise<Wording | null> {
    const { halted, context } = this.#controller.checkpoint;
    if (!halted) return stop === undefined ? null : 'That stop is over.';
    // Whoever names the stop has seen all of its causes, and whoever names another has not.
    const seenCauses = stop === undefined ? seen : stop === stopIdOf(context) ? context.causeCount : -1;
    // The id is on disk before the machine moves, so that no crash can make the command act twice.
    const refusal =
      this.#refusal(seenCauses) ?? (await this.#journal.flush().then(() => this.#refusal(seenCauses)));
    return refusal ?? (this.#controller.resume() ? null : UNSEEN);
  }

  #perform(action: Action | string): Wording | null {
    return typeof action === 'string' ? action : this.#controller.perform(action);
  }

  async #withJob(
    name: string,
    author: Author,
    actionFor: (job: Job) => Action | string,
  ): Promise<Wording | null> {
    const { context } = this.#controller.checkpoint;
    // Files are read only for a line that is held, and could take a job.
    const trial = this.#isLoadingJob
      ? LOADING
      : refusalOf(context, { name: 'select-job', author, job: context.job });
    if (trial !== null) return trial;
    this.#isLoadingJob = true;
    const job = await this.#jobs.load(name).catch(messageOf);
    this.#isLoadingJob = false;
    return this.#perform(typeof job === 'string' ? job : actionFor(job));
  }

  #refusal(seenCauses: number): Wording | null {
    const { obstacle, causeCount } = this.#controller;
    if (obstacle) return `Cannot resume (${obstacle.reason}). ${explain(english, obstacle).message}`;
    if (this.#isLoadingJob) return LOADING;
    if (causeCount > seenCauses) return UNSEEN;
    const stickers = shortBy(this.#controller.checkpoint.context);
    return stickers > 0
      ? `The web is not far enough back for the mend to be checked. Wind back ${stickers} more stickers.`
      : null;
  }
}
