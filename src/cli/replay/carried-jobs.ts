import type { Job } from '../../../machines/job/job.ts';
import { type Message, message } from '../../../machines/message.ts';
import { problemOf } from '../../base/errors.ts';
import { loadSavedJob } from '../../record/checkpoint/saved-job.ts';
import type { CarriedJob, ListPart } from '../../record/incident/forms.ts';
import { ListExcerpt } from './list-excerpt.ts';
import type { SeenLists } from './seen-lists.ts';

const MAX_CARRIED = 100;
const TOO_MANY = message('replay.tooManyJobs', { max: MAX_CARRIED });

/**
 * The jobs and lists that the input has brought along, as an incident file does. Each `add` method returns why it
 * refuses, or null.
 */
export class CarriedJobs {
  readonly #jobs = new Map<string, Job>();
  readonly #lists = new Map<string, ListExcerpt>();
  readonly #seen: SeenLists;

  constructor(seen: SeenLists) {
    this.#seen = seen;
  }

  get(name: string): Job | undefined {
    return this.#jobs.get(name);
  }

  addList(part: ListPart): Message | null {
    if (!this.#lists.has(part.digest) && this.#lists.size >= MAX_CARRIED) return TOO_MANY;
    const list = this.#lists.get(part.digest) ?? new ListExcerpt(part);
    if (part.row + part.codes.length - 1 > list.size)
      return message('replay.listTooShort', { size: list.size });
    list.add(part);
    this.#lists.set(part.digest, list);
    this.#seen.add(list);
    return null;
  }

  addJob(job: CarriedJob): Message | null {
    if (!this.#jobs.has(job.name) && this.#jobs.size >= MAX_CARRIED) return TOO_MANY;
    if (job.codes && !this.#lists.has(job.codes)) return message('replay.listFirst');
    try {
      this.#jobs.set(job.name, loadSavedJob(job, this.#lists));
      return null;
    } catch (error) {
      return problemOf(error);
    }
  }
}
