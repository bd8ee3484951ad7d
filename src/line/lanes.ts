/** A chart for each lane, which together are one line with one halt. */
import type { LineEvent } from '../../machines/events.ts';
import type { Job } from '../../machines/job/job.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import { type Assignment, assign } from '../../machines/lanes/assign.ts';
import { isScrap, isUnread } from '../../machines/lanes/lacking.ts';
import {
  leadOf,
  lineContextOf,
  type Shared,
  sharedOf,
  sharesAll,
} from '../../machines/lanes/line-context.ts';
import { shortBy } from '../../machines/rework/recheck.ts';
import { type Context, currentJob, type Lane } from '../../machines/roll/context.ts';
import { badSticker as rejectBad } from '../../machines/roll/roll-rules.ts';
import { partsOf, unpadded } from '../codes/row.ts';
import type { Scan } from '../codes/scan.ts';
import { badSticker } from '../codes/sticker.ts';
import { Chart, type Checkpoint, type LaneOutcome, type News, type Outcome, stickerFor } from './chart.ts';

const isGood = ({ verdict }: LaneOutcome): boolean => ['ok', 'retraced', 'waste'].includes(verdict);

export class Lanes {
  readonly #job: Job;
  readonly #charts: Chart[];
  readonly #first: Chart;
  readonly #onStopping: (() => void) | undefined;
  #shared: Shared;
  #isHalted: boolean;
  #scans: number;
  #last: string | null;
  #checkpoint: Checkpoint | null = null;

  constructor(checkpoint: Checkpoint, lanes: readonly Lane[], onStopping?: () => void) {
    const shared = sharedOf(checkpoint.context);
    this.#job = checkpoint.context.job;
    this.#charts = lanes.map(
      ({ phase, context }) => new Chart({ ...checkpoint, phase, context: { ...context, ...shared } }),
    );
    this.#first = this.#charts[0] as Chart;
    this.#onStopping = onStopping;
    this.#shared = shared;
    this.#isHalted = checkpoint.halted;
    this.#scans = checkpoint.scans;
    this.#last = checkpoint.last;
  }

  get checkpoint(): Checkpoint {
    if (this.#checkpoint) return this.#checkpoint;
    const lanes = this.#charts.map(({ checkpoint: { phase, context } }) => ({ phase, context }));
    this.#checkpoint = {
      phase: leadOf(lanes, this.#shared).phase,
      halted: this.#isHalted,
      context: lineContextOf(this.#job, lanes, this.#shared),
      scans: this.#scans,
      last: this.#last,
    };
    return this.#checkpoint;
  }

  send(event: LineEvent): News[] {
    if (event.type === 'action') {
      const { lanes: steps = [event.step] } = event.step;
      return this.#charts.flatMap((chart, at) =>
        this.#inTurn(chart, () => chart.send({ type: 'action', step: steps[at] ?? {} })),
      );
    }
    if (event.type === 'standstill')
      return this.#charts.flatMap((chart) => this.#inTurn(chart, () => chart.send(event)));
    if (event.type === 'resume') return this.#resume();
    const lane = 'cause' in event ? event.cause.lane : undefined;
    const chart = this.#charts[(lane ?? 1) - 1] ?? this.#first;
    return this.#inTurn(chart, () => chart.send(event));
  }

  /** Every lane goes on, or none. Each must have seen the halt that it is released from. */
  #resume(): News[] {
    const { context } = this.checkpoint;
    if (!this.#isHalted || context.lasting.length > 0 || shortBy(context) > 0) return [];
    for (const chart of this.#charts) this.#share(chart);
    const [notices = []] = this.#charts.map((chart) => chart.send({ type: 'resume' }));
    this.#note(this.#first);
    return notices;
  }

  scan(read: Scan, time: number): Outcome {
    const scan = ++this.#scans;
    const lanes = this.#charts.map((chart) => chart.context);
    const { context } = this.#first;
    const stickers = partsOf(read, currentJob(context)).map((part) =>
      unpadded(part, (one) => stickerFor(context, one, scan, time)),
    );
    // What cannot be trusted says nothing of any lane.
    const assignment =
      read.problem === undefined
        ? assign(lanes, stickers)
        : { row: lanes.map(() => stickers[0]), spoiled: [] };
    return this.#judge(lanes, assignment, badSticker(read.text, scan, time, { reason: 'no-read' }));
  }

  unread(time: number): Outcome {
    return this.scan({ text: '' }, time);
  }

  /** `whole` is the row as it goes on record if no lane takes anything from it. */
  #judge(lanes: Context[], { row, spoiled }: Assignment, whole: Sticker): Outcome {
    const unread = { ...whole, text: '', code: '' };
    const stickers = lanes.map((lane, at) => {
      const sticker = row[at] ?? (isUnread(lanes, row, at) ? unread : undefined);
      return sticker && !isScrap(lanes, lane, sticker) ? sticker : undefined;
    });
    if (
      this.#onStopping &&
      !this.#isHalted &&
      stickers.some((sticker, at) => sticker && this.#charts[at]?.willStop(sticker))
    )
      this.#onStopping();

    this.#checkpoint = null;
    if (stickers.some((sticker) => sticker?.kind === 'quality')) this.#alignBlocks();
    const notices: News[] = [];
    const outcomes: LaneOutcome[] = [];
    for (const [at, chart] of this.#charts.entries()) {
      const sticker = stickers[at];
      if (sticker === undefined) continue;
      const { verdict, roll, notices: own } = this.#inTurn(chart, () => chart.judge(sticker));
      outcomes.push({ lane: at + 1, sticker, verdict, roll });
      notices.push(...own);
    }
    for (const { at, sticker } of spoiled) {
      const [chart, outcome] = [this.#charts[at], outcomes.find(({ lane }) => lane === at + 1)];
      // A marker is on no roll, and one that is read again has had its stop.
      if (chart === undefined || outcome?.verdict !== 'ok') continue;
      const step = (): News[] =>
        chart.send({ type: 'action', step: rejectBad(chart.context, null, sticker, null) });
      notices.push(...this.#inTurn(chart, step));
      Object.assign(outcome, { sticker, verdict: 'bad-code' });
    }
    this.#last =
      outcomes.find(({ sticker }) => sticker.kind !== 'bad' && sticker.code)?.sticker.code ?? this.#last;
    const {
      sticker = whole,
      verdict = 'waste',
      roll = null,
    } = outcomes.find((one) => !isGood(one)) ?? outcomes[0] ?? {};
    return { sticker: { ...sticker, text: whole.text }, verdict, roll, notices, lanes: outcomes };
  }

  /** A QC block has one number across the web, also in a lane that comes to it a row late. */
  #alignBlocks(): void {
    const checkpoints = this.#charts.map((chart) => chart.checkpoint);
    if (checkpoints.some(({ phase }) => phase === 'qcBlock')) return;
    const lastBlockId = Math.max(...checkpoints.map(({ context }) => context.lastBlockId));
    for (const chart of this.#charts)
      if (chart.context.lastBlockId < lastBlockId)
        chart.send({ type: 'action', step: { set: { lastBlockId } } });
  }

  /** Lets one lane take a step, with what the lanes before it have done to the line. */
  #inTurn<Result>(chart: Chart, step: () => Result): Result {
    this.#share(chart);
    const result = step();
    this.#note(chart);
    return result;
  }

  #share(chart: Chart): void {
    if (!sharesAll(chart.context, this.#shared))
      chart.send({ type: 'share', shared: sharedOf(this.#shared) });
  }

  #note(chart: Chart): void {
    const { context, halted } = chart.checkpoint;
    this.#shared = context;
    this.#isHalted = halted;
    this.#checkpoint = null;
  }
}
