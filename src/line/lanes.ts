/** A web with several lanes. Each lane has a statechart of its own, and together they are one line that stops as a whole. */

import type { LineEvent } from '../../machines/events.ts';
import type { Job } from '../../machines/job/job.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import type { Batch } from '../../machines/judge/batch.ts';
import { extendBatch } from '../../machines/judge/batch.ts';
import { classify } from '../../machines/judge/classify.ts';
import type { Classification } from '../../machines/judge/findings.ts';
import { type Assignment, assign } from '../../machines/lanes/assign.ts';
import { isScrap, isUnread } from '../../machines/lanes/lacking.ts';
import {
  leadOf,
  lineContextOf,
  type Shared,
  sharedOf,
  sharesAll,
} from '../../machines/lanes/line-context.ts';
import { currentJob, type Lane } from '../../machines/roll/context.ts';
import { unreadableDefect } from '../../machines/roll/sticker-defects.ts';
import { shortBy } from '../../machines/winding/proof.ts';
import { laneScansOf } from '../codes/row.ts';
import type { Scan } from '../codes/scan.ts';
import { badSticker, unpadded } from '../codes/sticker.ts';
import { Chart } from './chart.ts';
import type { ChartState, LaneOutcome, News, Outcome } from './outcomes.ts';
import { type Classifications, stickerFor, type Web } from './web.ts';

interface Row extends Pick<Assignment, 'spoiled'> {
  /** A lane that the scan says nothing about has none. */
  stickers: readonly (Sticker | undefined)[];
  /** The scan as a whole. It goes on record like this if no lane takes anything from it. */
  whole: Sticker;
}

const isGood = ({ verdict }: LaneOutcome): boolean => ['ok', 'retraced', 'waste'].includes(verdict);

function outcomeOfRow({ whole }: Row, lanes: LaneOutcome[], notices: News[]): Outcome {
  const {
    sticker = whole,
    verdict = 'waste',
    roll = null,
  } = lanes.find((lane) => !isGood(lane)) ?? lanes[0] ?? {};
  return { sticker: { ...sticker, text: whole.text }, verdict, roll, notices, lanes };
}

export class Lanes implements Web<Row, Batch[]> {
  readonly #job: Job;
  readonly #charts: Chart[];
  readonly #first: Chart;
  /** The latest of the facts that all lanes share. A lane is told of them before its next step. */
  #shared: Shared;
  #isHalted: boolean;
  /** The line's state is put together from the lanes' when it is first asked for after a step. */
  #state: ChartState | null = null;

  constructor({ halted, context: line }: ChartState, lanes: readonly Lane[]) {
    const shared = sharedOf(line);
    this.#job = line.job;
    this.#charts = lanes.map(
      ({ phase, context }) => new Chart({ phase, halted, context: { ...context, ...shared } }),
    );
    this.#first = this.#charts[0] as Chart;
    this.#shared = shared;
    this.#isHalted = halted;
  }

  get state(): ChartState {
    if (this.#state) return this.#state;
    const lanes = this.#charts.map(({ state: { phase, context } }) => ({ phase, context }));
    this.#state = {
      phase: leadOf(lanes, this.#shared).phase,
      halted: this.#isHalted,
      context: lineContextOf(this.#job, lanes, this.#shared),
    };
    return this.#state;
  }

  get isHalted(): boolean {
    return this.#isHalted;
  }

  send(event: LineEvent): News[] {
    if (event.type === 'action') {
      const { lanes: steps = [event.step] } = event.step;
      return this.#charts.flatMap((chart, at) =>
        this.#sendTo(chart, { type: 'action', step: steps[at] ?? {} }),
      );
    }
    if (event.type === 'standstill') return this.#charts.flatMap((chart) => this.#sendTo(chart, event));
    if (event.type === 'resume') return this.#resume();
    const lane = 'cause' in event ? event.cause.lane : undefined;
    return this.#sendTo(this.#charts[(lane ?? 1) - 1] ?? this.#first, event);
  }

  /** Either every lane resumes or none does. Each must first be told of the stop that it is to be released from. */
  #resume(): News[] {
    const { context } = this.state;
    if (!this.#isHalted || context.lasting.length > 0 || shortBy(context) > 0) return [];
    for (const chart of this.#charts) this.#share(chart);
    const [notices = []] = this.#charts.map((chart) => chart.send({ type: 'resume' }));
    this.#learnFrom(this.#first);
    return notices;
  }

  rowOf(read: Scan, scan: number, time: number): Row {
    const lanes = this.#charts.map((chart) => chart.state.context);
    const { context } = this.#first.state;
    const codes = laneScansOf(read, currentJob(context)).map((part) =>
      unpadded(part, (trimmed) => stickerFor(context, trimmed, scan, time)),
    );
    // A scan that has arrived damaged is a bad code in every lane, since nothing says which lane it concerns.
    const { row, spoiled } =
      read.problem === undefined ? assign(lanes, codes) : { row: lanes.map(() => codes[0]), spoiled: [] };
    const unread = (text: string): Sticker => badSticker(text, scan, time, { reason: 'no-read' });
    const stickers = lanes.map((lane, at) => {
      const sticker = row[at] ?? (isUnread(lanes, row, at) ? unread('') : undefined);
      return sticker && !isScrap(lanes, lane, sticker) ? sticker : undefined;
    });
    return { stickers, spoiled, whole: unread(read.text) };
  }

  classify({ stickers }: Row): Classifications {
    // Of the shared facts, only the ledger matters here. Sending it to each statechart would delay the stop.
    const { ledger } = this.#shared;
    return this.#charts.map(({ state }, at) => {
      const isCurrent = state.context.ledger === ledger;
      const lane = isCurrent ? state : { ...state, context: { ...state.context, ledger } };
      return stickers[at] && classify(lane, stickers[at]);
    });
  }

  record(row: Row, classified: Classifications, onFurther: (further: Classification) => void): Outcome {
    if (row.stickers.some((sticker) => sticker?.kind === 'quality')) this.#alignBlocks();
    const { ledger } = this.#shared;
    const notices: News[] = [];
    const outcomes: LaneOutcome[] = [];
    for (const [at, chart] of this.#charts.entries()) {
      const [sticker, first] = [row.stickers[at], classified[at]];
      if (sticker === undefined || first === undefined) continue;
      this.#share(chart);
      // If a lane before this one has ended a roll in this row, the ledger has changed.
      const current = this.#shared.ledger === ledger ? first : classify(chart.state, sticker);
      const { verdict, roll, notices: own } = chart.record(sticker, current, onFurther);
      this.#learnFrom(chart);
      outcomes.push({ lane: at + 1, sticker, verdict, roll });
      notices.push(...own);
    }
    for (const { at, sticker } of row.spoiled) {
      const [chart, outcome] = [this.#charts[at], outcomes.find(({ lane }) => lane === at + 1)];
      // If the row is being read a second time, the line has already stopped for this bad marker.
      if (chart === undefined || outcome?.verdict !== 'ok') continue;
      this.#share(chart);
      // A marker is not part of any roll, so the defect counts against none.
      const step = unreadableDefect(chart.state.context, null, sticker, null);
      notices.push(...this.#sendTo(chart, { type: 'action', step }));
      Object.assign(outcome, { sticker, verdict: 'bad-code' });
    }
    if (this.#first.state.context.isAtRest) this.#shareWinding();
    return outcomeOfRow(row, outcomes, notices);
  }

  batchesOf(classified: Classifications): Batch[] | null {
    const findings = classified.map((lane) => lane?.finding);
    return findings.every((finding) => finding?.type === 'stickers.good')
      ? findings.map(({ batch }) => batch)
      : null;
  }

  extend(batches: Batch[], { stickers }: Row): Batch[] | null {
    const extended = batches.map((batch, at) => stickers[at] && extendBatch(batch, stickers[at]));
    return extended.every((batch) => !!batch) ? extended : null;
  }

  count(batches: Batch[], rows: Row[]): Outcome[] {
    for (const [at, batch] of batches.entries())
      this.#sendTo(this.#charts[at] as Chart, { type: 'stickers.good', batch });
    return rows.map((row) => {
      const lanes = batches.map(
        ({ roll }, at): LaneOutcome => ({
          lane: at + 1,
          sticker: row.stickers[at] as Sticker,
          verdict: 'ok',
          roll: roll.id,
        }),
      );
      return outcomeOfRow(row, lanes, []);
    });
  }

  /** The lanes are wound back together, so the backward reads of one count for those that have missed some. */
  #shareWinding(): void {
    const backReads = Math.max(...this.#charts.map(({ state }) => state.context.winding.backReads));
    for (const chart of this.#charts) {
      const { winding, job } = chart.state.context;
      if (job.continues && winding.backReads < backReads)
        this.#sendTo(chart, { type: 'action', step: { set: { winding: { ...winding, backReads } } } });
    }
  }

  /** A QC block has one number across the web, even if one lane comes to it a row later than the others. */
  #alignBlocks(): void {
    const states = this.#charts.map((chart) => chart.state);
    if (states.some(({ phase }) => phase === 'qcBlock')) return;
    const lastBlockId = Math.max(...states.map(({ context }) => context.lastBlockId));
    for (const chart of this.#charts)
      if (chart.state.context.lastBlockId < lastBlockId)
        chart.send({ type: 'action', step: { set: { lastBlockId } } });
  }

  #sendTo(chart: Chart, event: LineEvent): News[] {
    this.#share(chart);
    const notices = chart.send(event);
    this.#learnFrom(chart);
    return notices;
  }

  #share(chart: Chart): void {
    if (!sharesAll(chart.state.context, this.#shared))
      chart.send({ type: 'share', shared: sharedOf(this.#shared) });
  }

  #learnFrom(chart: Chart): void {
    const { context, halted } = chart.state;
    this.#shared = context;
    this.#isHalted = halted;
    this.#state = null;
  }
}
