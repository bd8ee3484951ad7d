import type { Job } from '../../../machines/job/job.ts';
import { messageOf } from '../../base/errors.ts';
import { loadSavedJob } from '../../record/checkpoint/saved-job.ts';
import type { CarriedJob, ListPart } from '../../record/incident/forms.ts';
import { ListExcerpt } from './list-excerpt.ts';

const MAX_CARRIED = 100;
const TOO_MANY = `Up to ${MAX_CARRIED} jobs, and as many lists, can be given. Send "reset" first.`;

/** The jobs and lists that have come as input. Each call gives the reason for a refusal, or null. */
export class CarriedJobs {
  readonly #jobs = new Map<string, Job>();
  readonly #lists = new Map<string, ListExcerpt>();

  get(name: string): Job | undefined {
    return this.#jobs.get(name);
  }

  addList(part: ListPart): string | null {
    if (!this.#lists.has(part.digest) && this.#lists.size >= MAX_CARRIED) return TOO_MANY;
    const list = this.#lists.get(part.digest) ?? new ListExcerpt(part);
    if (part.row + part.codes.length - 1 > list.size) return `The list has only ${list.size} rows.`;
    list.add(part);
    this.#lists.set(part.digest, list);
    return null;
  }

  addJob(job: CarriedJob): string | null {
    if (!this.#jobs.has(job.name) && this.#jobs.size >= MAX_CARRIED) return TOO_MANY;
    if (job.codes && !this.#lists.has(job.codes)) return 'The job has a list. Give its "list" lines first.';
    try {
      this.#jobs.set(job.name, loadSavedJob(job, this.#lists));
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }
}
