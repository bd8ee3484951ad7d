import type { LineEvent } from '../../machines/events.ts';
import type { Job } from '../../machines/job/job.ts';
import { regrouped } from '../../machines/lanes/line-context.ts';
import { expectedAhead } from '../../machines/rework/web-position.ts';
import { expectedInBlock } from '../../machines/roll/block.ts';
import { currentJob, initialContext } from '../../machines/roll/context.ts';
import { expectedCode } from '../../machines/roll/roll.ts';
import type { Scan } from '../codes/scan.ts';
import { Chart, type Checkpoint, type News, type Outcome } from './chart.ts';
import { Lanes } from './lanes.ts';

export type { Checkpoint, News, Outcome };

export function firstCheckpoint(job: Job): Checkpoint {
  const context = job.lanes ? regrouped(initialContext(job), job) : initialContext(job);
  return { phase: 'awaitingNewRoll', halted: true, context, scans: 0, last: null };
}

/** The next sticker's code; null when a marker, which may carry any number, is due. */
export function expectedAt({ phase, context }: Pick<Checkpoint, 'phase' | 'context'>): string | null {
  const inBlock = phase === 'qcBlock' && context.block && expectedInBlock(currentJob(context), context.block);
  return expectedAhead(context) || inBlock || (context.roll && expectedCode(context.roll));
}

/** One chart, or one for each lane, as the job has it. Every command that judges stickers uses it. */
export class Engine {
  readonly #onStopping: (() => void) | undefined;
  #web: Chart | Lanes;
  #isStopping = false;

  /** It always starts halted. `onStopping` is told when the chart has chosen a transition that will halt a running line. */
  constructor(checkpoint: Checkpoint, onStopping?: () => void) {
    this.#onStopping =
      onStopping &&
      (() => {
        onStopping();
        this.#isStopping = true;
      });
    this.#web = this.#webAt({ ...checkpoint, halted: true });
  }

  #webAt(checkpoint: Checkpoint): Chart | Lanes {
    const { lanes } = checkpoint.context;
    return lanes ? new Lanes(checkpoint, lanes, this.#onStopping) : new Chart(checkpoint, this.#onStopping);
  }

  get checkpoint(): Checkpoint {
    return this.#web.checkpoint;
  }

  send(event: LineEvent): News[] {
    if (event.type !== 'action' || event.step.line === undefined) return this.#web.send(event);
    this.#web = this.#webAt({ ...this.checkpoint, phase: 'awaitingNewRoll', context: event.step.line });
    return event.step.notices?.filter((notice) => notice.type !== 'placed') ?? [];
  }

  /** With lanes, a scan is a row. */
  scan(read: Scan, time: number): Outcome {
    return this.#judged(this.#web.scan(read, time));
  }

  /** A sticker, or a row, was seen to pass with no read. */
  unread(time: number): Outcome {
    return this.#judged(this.#web.unread(time));
  }

  /** A permit that has fallen must never come back by itself. */
  #judged(outcome: Outcome): Outcome {
    if (this.#isStopping && !this.checkpoint.halted)
      throw new Error('The statechart has run on past a stop.');
    this.#isStopping = false;
    return outcome;
  }

  /** As `Chart.gather`. Rows are judged one by one. */
  gather(read: Scan, time: number): boolean {
    return this.#web instanceof Chart && this.#web.gather(read, time) !== null;
  }

  /** As `Chart.burst`. */
  burst(reads: readonly Scan[], from: number, time: number): Outcome[] | null {
    return this.#web instanceof Chart ? this.#web.burst(reads, from, time) : null;
  }
}
