/**
 * The way of every scan: scan, sticker, classify, run output, statechart. `run`, `verify`, `replay` and the demo all use
 * this engine.
 */

import type { LineEvent } from '../../machines/events.ts';
import type { Job } from '../../machines/job/job.ts';
import { regrouped, sharedOf } from '../../machines/lanes/line-context.ts';
import { expectedInBlock } from '../../machines/roll/block.ts';
import type { Context } from '../../machines/roll/context.ts';
import { currentJob, initialContext } from '../../machines/roll/context.ts';
import { expectedCode } from '../../machines/roll/roll.ts';
import { expectedAhead } from '../../machines/winding/web-position.ts';
import type { Scan } from '../codes/scan.ts';
import { badSticker, withSymbology } from '../codes/sticker.ts';
import { isNews } from './chart.ts';
import { Lanes } from './lanes.ts';
import type { ChartState, Checkpoint, News, Outcome } from './outcomes.ts';
import {
  beginsWith,
  blameFor,
  fateOfScan,
  isAfterOrder,
  stickersAfterOrder,
  whileBraking,
} from './overrun.ts';
import { type Classifications, SingleLane, type Web } from './web.ts';

export function firstCheckpoint(job: Job): Checkpoint {
  const context = job.lanes ? regrouped(initialContext(job), job) : initialContext(job);
  return { phase: 'awaitingNewRoll', halted: true, context, scans: 0, last: null };
}

/** The code of the sticker that should come next. It is null when a marker is due, since that may carry any number. */
export function expectedAt({ phase, context }: Pick<Checkpoint, 'phase' | 'context'>): string | null {
  const inBlock = phase === 'qcBlock' && context.block && expectedInBlock(currentJob(context), context.block);
  return expectedAhead(context) || inBlock || (context.roll && expectedCode(context.roll));
}

function webFor(state: ChartState): Web {
  return state.context.lanes ? new Lanes(state, state.context.lanes) : new SingleLane(state);
}

export class Engine {
  readonly #dropRunOutput: () => void;
  #web: Web;
  #scans: number;
  #last: string | null;
  /** A sticker of the scan that is being judged has been found to stop the line. */
  #isStopping = false;

  /**
   * The engine always starts halted. It calls `dropRunOutput` as soon as a sticker is found to stop a running line, before
   * the statechart takes its step. After every step, the caller must set the run output by `checkpoint.halted`.
   */
  constructor({ phase, context, scans, last }: Checkpoint, dropRunOutput = (): void => {}) {
    this.#dropRunOutput = dropRunOutput;
    this.#web = webFor({ phase, context, halted: true });
    this.#scans = scans;
    this.#last = last;
  }

  get checkpoint(): Checkpoint {
    const { phase, halted, context } = this.#web.state;
    return { phase, halted, context, scans: this.#scans, last: this.#last };
  }

  /** For everything but scans. A resume, or another job, decides what becomes of stickers that ran past an order's end. */
  send(event: LineEvent): News[] {
    const { overrun, job } = this.#web.state.context;
    if (overrun.length === 0) return this.#apply(event);
    if (event.type === 'resume') return [...this.#judgeOverrun(), ...this.#apply(event)];
    const notices = this.#apply(event);
    const { context } = this.#web.state;
    if (context.job === job) return notices;
    if (beginsWith(context.job, overrun)) return [...notices, ...this.#judgeOverrun({ mayEndOrder: true })];
    this.#setOverrun([]);
    return [
      ...notices,
      ...this.#apply({ type: 'action', step: blameFor(this.#web.state.context, overrun, job) }),
    ];
  }

  /** An action that changes the number of lanes replaces the statecharts. */
  #apply(event: LineEvent): News[] {
    if (event.type !== 'action' || event.step.line === undefined) return this.#web.send(event);
    this.#web = webFor({
      phase: 'awaitingNewRoll',
      halted: this.#web.state.halted,
      context: event.step.line,
    });
    return event.step.notices?.filter(isNews) ?? [];
  }

  #setOverrun(overrun: Context['overrun']): void {
    this.#web.send({ type: 'share', shared: { ...sharedOf(this.#web.state.context), overrun } });
  }

  /**
   * Judges the scans of the overrun as they came: first those of the braking, and then those at rest. If they are those
   * of a short order, the scans after its end are an overrun again.
   */
  #judgeOverrun({ mayEndOrder = false } = {}): News[] {
    const { state } = this.#web;
    const { overrun, isAtRest } = state.context;
    this.#web = webFor({ ...state, context: whileBraking(state.context) });
    const notices: News[] = [];
    const comeToRest = (): void => {
      if (!this.#web.state.context.isAtRest) notices.push(...this.#web.send({ type: 'standstill' }));
    };
    for (const read of overrun) {
      if (read.isAtRest) comeToRest();
      const { context } = this.#web.state;
      const fate = mayEndOrder ? fateOfScan(context, read) : 'judge';
      if (fate === 'forget') this.#setOverrun([]);
      if (fate === 'keep') this.#setOverrun([...context.overrun, read]);
      else notices.push(...this.#judgeAfterOverrun(read, read.scan, 0).notices);
    }
    if (isAtRest) comeToRest();
    return notices;
  }

  /** For a scan that comes while the line is stopped at the end of an order. */
  #takeAfterOrder(read: Scan, time: number): Outcome {
    const { context } = this.#web.state;
    const [scan, fate] = [++this.#scans, fateOfScan(context, read)];
    if (fate === 'keep') {
      const text = read.problem
        ? ''
        : context.job.match
          ? read.text
          : withSymbology(read.text, read, context.job);
      this.#setOverrun([...context.overrun, { scan, text, isAtRest: context.isAtRest }]);
      const [{ kind, code, number } = badSticker(read.text, scan, time, { reason: 'no-read' })] =
        stickersAfterOrder(read, context.job);
      return {
        sticker: { kind, code, number, scan, time, text: read.text },
        verdict: 'waste',
        roll: null,
        notices: [],
      };
    }
    if (fate === 'forget') this.#setOverrun([]);
    return this.#judgeAfterOverrun(read, scan, time);
  }

  #judgeAfterOverrun(read: Scan, scan: number, time: number): Outcome {
    const before = this.#web.state.context.overrun.length > 0 ? this.#judgeOverrun() : [];
    const outcome = this.#judgeOne(this.#web.rowOf(read, scan, time));
    return { ...outcome, notices: [...before, ...outcome.notices] };
  }

  #judgeOne(row: unknown): Outcome {
    const classified = this.#web.classify(row);
    const batches = this.#web.batchesOf(classified);
    return batches ? (this.#web.count(batches, [row])[0] as Outcome) : this.#record(row, classified);
  }

  /**
   * Judges the first of these scans. If it is simply good, the good scans that follow it are taken in the same step.
   * Returns an outcome for each scan that was taken, and the caller gives the remaining ones again.
   */
  take(reads: readonly Scan[], time: number): Outcome[] {
    if (reads[0] === undefined) return [];
    if (this.#web.isHalted && isAfterOrder(this.#web.state.context)) {
      const outcome = this.#takeAfterOrder(reads[0], time);
      this.#noteLast(outcome);
      return [outcome];
    }
    const row = this.#web.rowOf(reads[0], this.#scans + 1, time);
    const classified = this.#web.classify(row);
    for (const lane of classified) if (lane?.stops) this.#stop();
    const batches = this.#web.batchesOf(classified);
    const outcomes = batches ? this.#countGood(row, batches, reads, time) : [this.#record(row, classified)];
    this.#scans += outcomes.length;
    this.#noteLast(outcomes.at(-1));
    return outcomes;
  }

  /** Judges one scan. An empty text stands for a sticker, or a row, that was seen to pass unread. */
  scan(read: Scan, time: number): Outcome {
    return this.take([read], time)[0] as Outcome;
  }

  #countGood(first: unknown, begun: unknown, reads: readonly Scan[], time: number): Outcome[] {
    const rows = [first];
    let batches = begun;
    for (let read = reads[1]; read !== undefined; read = reads[rows.length]) {
      const row = this.#web.rowOf(read, this.#scans + rows.length + 1, time);
      const extended = this.#web.extend(batches, row);
      if (extended === null) break;
      batches = extended;
      rows.push(row);
    }
    return this.#web.count(batches, rows);
  }

  #stop(): void {
    if (!this.#isStopping && !this.#web.state.halted) this.#dropRunOutput();
    this.#isStopping = true;
  }

  #record(row: unknown, classified: Classifications): Outcome {
    const outcome = this.#web.record(row, classified, ({ stops }) => stops && this.#stop());
    // The run output follows the statechart from here, and an output that has dropped must never come back by itself.
    if (this.#isStopping && !this.#web.state.halted)
      throw new Error('The statechart has run on past a stop.');
    this.#isStopping = false;
    return outcome;
  }

  #noteLast(outcome: Outcome | undefined): void {
    const readable = (outcome?.lanes ?? [outcome]).find(
      (own) => own?.sticker.kind !== 'bad' && own?.sticker.code,
    );
    this.#last = readable?.sticker.code ?? this.#last;
  }
}
