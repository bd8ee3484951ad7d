/** What the engine needs of the web, whether that has one lane or several. */
import type { LineEvent } from '../../machines/events.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import type { Batch } from '../../machines/judge/batch.ts';
import { classify } from '../../machines/judge/classify.ts';
import type { Finding } from '../../machines/judge/findings.ts';
import { type Context, currentJob } from '../../machines/roll/context.ts';
import type { Scan } from '../codes/scan.ts';
import { toSticker } from '../codes/sticker.ts';
import { Chart } from './chart.ts';
import type { ChartState, News, Outcome } from './outcomes.ts';

/** One scan, as a sticker for each lane. A lane that the scan says nothing about has none. */
export interface Row {
  stickers: readonly (Sticker | undefined)[];
}

export interface Web<OwnRow extends Row = Row> {
  readonly state: ChartState;
  send(event: LineEvent): News[];
  /** `scan` is the scan's number. This and `classify` change nothing that a checkpoint shows. */
  rowOf(read: Scan, scan: number, time: number): OwnRow;
  classify(row: OwnRow): (Finding | undefined)[];
  /** Sends each lane's finding to its statechart. `onFurther` is as for `Chart.record`. */
  record(row: OwnRow, findings: (Finding | undefined)[], onFurther: (finding: Finding) => void): Outcome;
  /** Counts rows of good stickers, for which each lane has one batch. */
  count(rows: OwnRow[], batches: Batch[]): Outcome[];
}

/** Reads a scan by the open roll's job. The next roll may have another job, and that one says what its marker looks like. */
export function stickerFor(context: Context, read: Scan, scan: number, time: number): Sticker {
  const sticker = toSticker(read, currentJob(context), scan, time);
  const isSameJob = (context.roll?.source ?? context.job) === context.job;
  if (isSameJob || (sticker.kind !== 'newRoll' && sticker.kind !== 'bad')) return sticker;
  const next = toSticker(read, context.job, scan, time);
  return next.kind === 'newRoll' || (next.kind === 'bad' && sticker.kind === 'newRoll') ? next : sticker;
}

interface SingleRow extends Row {
  stickers: readonly [Sticker];
}

export class SingleLane implements Web<SingleRow> {
  readonly #chart: Chart;

  constructor(state: ChartState) {
    this.#chart = new Chart(state);
  }

  get state(): ChartState {
    return this.#chart.state;
  }

  send(event: LineEvent): News[] {
    return this.#chart.send(event);
  }

  rowOf(read: Scan, scan: number, time: number): SingleRow {
    return { stickers: [stickerFor(this.#chart.state.context, read, scan, time)] };
  }

  classify({ stickers }: SingleRow): [Finding] {
    return [classify(this.#chart.state, stickers[0])];
  }

  record({ stickers }: SingleRow, [finding]: [Finding], onFurther: (finding: Finding) => void): Outcome {
    return this.#chart.record(stickers[0], finding, onFurther);
  }

  count(rows: SingleRow[], [batch]: [Batch]): Outcome[] {
    const notices = this.#chart.send({ type: 'stickers.good', batch, stops: false });
    return rows.map(({ stickers }) => ({
      sticker: stickers[0],
      verdict: 'ok',
      roll: batch.roll.id,
      notices,
    }));
  }
}
