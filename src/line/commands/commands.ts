import type { ActionName } from '../../../machines/actions/table.ts';
import { stopIdOf } from '../../../machines/halt/halt-rules.ts';
import type { Job } from '../../../machines/job/job.ts';
import { jobChangeRefusal } from '../../../machines/lanes/plan.ts';
import { isMessage, type Message, message } from '../../../machines/message.ts';
import type { Author } from '../../../machines/roll/action-record.ts';
import { shortBy } from '../../../machines/winding/proof.ts';
import { problemOf } from '../../base/errors.ts';
import { english } from '../../locales/english.ts';
import { bridgesInUse, bridgesWithJob, type ListSource } from '../../settings/jobs/bridges.ts';
import type { JobLibrary } from '../../settings/jobs/library.ts';
import { denial, type Role, type RoleTable } from '../../settings/roles.ts';
import type { Controller } from '../controller.ts';
import { explain } from '../explain.ts';
import { type LineJournal, type PastCommand, REMEMBERED_COMMANDS } from '../line-journal.ts';
import type { Result } from '../published.ts';
import type { Request } from './requests.ts';
import { jobToLoad, toAction } from './to-action.ts';

export interface Command {
  request: Request;
  source: 'button' | 'mqtt' | 'cli' | 'web';
  role: Role | undefined;
  /** A command that comes again with the same id acts once. */
  id?: string | number;
  /** The controller's `causeCount` as the sender last saw it. A resume is refused if a cause has come since. */
  seenCauses?: number;
}

type Jobs = Pick<JobLibrary, 'load'> & { lists: ListSource };

/** At most this many commands may wait for the disk at one time. A stop is taken even beyond that. */
const MAX_WAITING = 100;

function resultOf(error: Message | null): Result {
  return error === null ? { ok: true } : { ok: false, error };
}

/** Every command goes through here, whatever its source. It is recorded, its role is checked, and it is carried out. */
export class Commands {
  readonly #controller: Controller;
  readonly #journal: LineJournal;
  readonly #jobs: Jobs;
  readonly #roles: RoleTable;
  /** The latest commands that had an id, by that id. */
  readonly #byId = new Map<string, { action: string; result: Result | Promise<Result> }>();
  #waiting = 0;
  #isLoadingJob = false;

  constructor(controller: Controller, journal: LineJournal, jobs: Jobs, roles: RoleTable) {
    this.#jobs = jobs;
    this.#roles = roles;
    this.#controller = controller;
    this.#journal = journal;
  }

  /** Takes over the commands from before a restart, so that none of them acts again if it is sent again. */
  remember(rows: PastCommand[]): void {
    for (const { id, action, ok, error } of rows) {
      if (id !== null)
        this.#rememberId(id, action, resultOf(ok === null ? message('command.interrupted') : error));
    }
  }

  async submit(command: Command): Promise<Result> {
    const { action } = command.request;
    const id = command.id === undefined ? null : JSON.stringify(command.id);
    const earlier = id === null ? undefined : this.#byId.get(id);
    if (earlier?.action === action) return earlier.result;
    if (earlier) return resultOf(message('command.idReused', { action: earlier.action }));
    if (action !== 'stop' && this.#waiting >= MAX_WAITING) return resultOf(message('command.tooManyWaiting'));

    const result = this.#carryOut(command, id);
    if (id !== null) this.#rememberId(id, action, result);
    return result;
  }

  #rememberId(id: string, action: string, result: Result | Promise<Result>): void {
    this.#byId.set(id, { action, result });
    for (const oldest of this.#byId.keys()) {
      if (this.#byId.size <= REMEMBERED_COMMANDS) break;
      this.#byId.delete(oldest);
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
    const refusal =
      denied && source === 'mqtt' ? message('refusal.deniedOverMqtt', { denial: denied }) : denied;
    const outcome = refusal ?? this.#dispatch(command);
    // Only a promise is awaited, so that a result that is known at once goes to disk in the same batch as its effect.
    const error = outcome instanceof Promise ? await outcome : outcome;
    finish(error);
    await this.#journal.flush();
    this.#waiting--;
    return resultOf(error);
  }

  /** Carries out a command. It returns the reason for a refusal, or null. */
  #dispatch({
    request,
    source,
    role,
    seenCauses = this.#controller.seenCauses,
  }: Command): Promise<Message | null> | Message | null {
    const author: Author = { source, role, user: request.user, why: request.reason };
    switch (request.action) {
      case 'stop':
        this.#controller.halt('operator');
        return null;
      case 'resume':
        return this.#resume(request.stop, seenCauses);
      default:
        return this.#act(request, author);
    }
  }

  async #resume(stop: string | number | undefined, seen: number): Promise<Message | null> {
    const { halted, context } = this.#controller.checkpoint;
    if (!halted) return stop === undefined ? null : message('refusal.stopIsOver');
    // A stop's id changes with each new cause. So a sender who gives the present id has seen them all, and one who gives
    // another has not.
    const seenCauses = stop === undefined ? seen : stop === stopIdOf(context) ? context.causeCount : -1;
    // The command's id must be on disk before the machine moves, so that no crash can make it act twice. A new cause
    // may come during that write, so the checks are made again afterwards.
    const refusal =
      this.#resumeRefusal(seenCauses) ??
      (await this.#journal.flush().then(() => this.#resumeRefusal(seenCauses)));
    return refusal ?? (this.#controller.resume() ? null : message('refusal.unseenCause'));
  }

  #act(request: Request<ActionName>, author: Author): Promise<Message | null> | Message | null {
    const jobName = jobToLoad(request, this.#controller.checkpoint.context);
    return jobName === undefined
      ? this.#perform(request, author)
      : this.#performWithJob(request, author, jobName);
  }

  #perform(request: Request<ActionName>, author: Author, job?: Job): Message | null {
    const action = toAction(request, author, this.#controller.checkpoint.context, job);
    return isMessage(action) ? action : this.#controller.perform(action);
  }

  async #performWithJob(
    request: Request<ActionName>,
    author: Author,
    jobName: string,
  ): Promise<Message | null> {
    if (this.#isLoadingJob) return message('refusal.jobIsLoading');
    // A job with a long list takes time to read, so it is read only if the line is stopped and could take it.
    const refusal = jobChangeRefusal(this.#controller.checkpoint.context);
    if (refusal !== null) return refusal;
    this.#isLoadingJob = true;
    const job = await this.#load(jobName).catch(problemOf);
    this.#isLoadingJob = false;
    const error = isMessage(job) ? job : this.#perform(request, author, job);
    this.#controller.setBridges(bridgesInUse(this.#controller.checkpoint.context));
    return error;
  }

  /** Reads a job, and tells the ledger which of its codes the other jobs of its series print too. */
  async #load(name: string): Promise<Job> {
    const job = await this.#jobs.load(name);
    const bridges = await bridgesWithJob(this.#controller.checkpoint.context, job, this.#jobs.lists);
    this.#controller.setBridges(bridges);
    return job;
  }

  #resumeRefusal(seenCauses: number): Message | null {
    const { obstacle, causeCount } = this.#controller;
    if (obstacle)
      return message('refusal.cannotResume', {
        reason: obstacle.reason,
        explanation: explain(english, obstacle).message,
      });
    if (this.#isLoadingJob) return message('refusal.jobIsLoading');
    if (causeCount > seenCauses) return message('refusal.unseenCause');
    const stickers = shortBy(this.#controller.checkpoint.context);
    return stickers > 0 ? message('refusal.windBackFurther', { count: stickers }) : null;
  }
}
