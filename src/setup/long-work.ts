/**
 * Keeps track of the one call that takes minutes, such as a backup. The page asks how far it has come, and finds its
 * outcome here if it was left or reloaded meanwhile.
 */
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import type { LongCall, WorkState, WorkStep } from '../ui/setup/calls/backup.ts';
import { KEEP_MS } from './transfers.ts';

/** Says that the work is in this step, and which share of that step is done. */
export type Progress = (step: WorkStep, share?: number) => void;

export class LongWork {
  #state: WorkState | null = null;
  #endedAt = 0;

  /** An outcome that nobody has fetched is kept for as long as a download is. */
  get state(): WorkState | null {
    if (this.#state?.outcome && performance.now() - this.#endedAt > KEEP_MS) this.#state = null;
    return this.#state;
  }

  refuseIfRunning(): void {
    if (this.#state && !this.#state.outcome) throw new UserError(message('setup.work.isRunning'));
  }

  /** `steps` has each step in its order, with roughly how many per cent of the time it takes. */
  async run<T>(
    call: LongCall,
    steps: Partial<Record<WorkStep, number>>,
    work: (progress: Progress) => Promise<T>,
  ): Promise<T> {
    this.refuseIfRunning();
    const names = Object.keys(steps) as WorkStep[];
    const state: WorkState = { call, step: names[0] ?? 'checking', share: 0 };
    this.#state = state;
    function progress(step: WorkStep, share = 0): void {
      const before = names.slice(0, names.indexOf(step)).reduce((sum, name) => sum + (steps[name] ?? 0), 0);
      state.step = step;
      state.share = Math.max(state.share, (before + Math.min(share, 1) * (steps[step] ?? 0)) / 100);
    }
    try {
      const answer = await work(progress);
      state.outcome = { answer };
      return answer;
    } catch (error) {
      state.outcome = { problem: error instanceof UserError ? error.problem : message('requestFailed') };
      throw error;
    } finally {
      this.#endedAt = performance.now();
    }
  }

  /** The page has shown the outcome. */
  forget(): void {
    if (this.#state?.outcome) this.#state = null;
  }
}
