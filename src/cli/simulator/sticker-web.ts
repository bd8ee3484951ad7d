import { codeAt, formatCode } from '../../../machines/job/codes.ts';
import type { Job } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { ReelRack, type WrongReel } from './reel-rack.ts';

export interface Printed {
  /** The text that the scanner sends for it. With lanes, that is a whole row. */
  text: string;
  roll: number;
  /**
   * Its index in the roll's run, or in the order if the job has no markers. A sticker that does not belong to the run
   * has a value in between, such as 4.5, and the markers have minus and plus infinity.
   */
  index: number;
  /** The scan that first read it. */
  scan?: number;
}

/** How many stickers that have passed the scanner are kept, so that the web can be wound back to them. */
const KEPT = 5000;

/**
 * Simulates a printing fault. It takes the rest of a roll from some sticker on, and returns the stickers that lie there
 * instead.
 */
type PlantFault = (rest: Printed[], web: StickerWeb) => Printed[];

const misprint =
  (change: (text: string) => string): PlantFault =>
  (rest, web) =>
    rest.map((sticker, offset) =>
      offset === 0 ? { ...sticker, text: web.edited(sticker.text, web.laneToSpoil(), change) } : sticker,
    );
const isMarker = ({ index }: Printed): boolean => !Number.isFinite(index);

export const plants = {
  gap: (rest) => rest.slice(1),
  duplicate: (rest) =>
    rest.flatMap((sticker, offset) =>
      offset === 0 ? [sticker, { ...sticker, index: sticker.index + 0.5 }] : sticker,
    ),
  'out-of-order': misprint((text) => text.replace(/\d/, '9')),
  'bad-code': misprint((text) => text.replace(/^(.)..../, '$1#0?0')),
  'no-read': misprint(() => 'NR'),
  'low-quality': misprint((text) => text.replace(/A$/, 'F')),
  'short-roll': (rest) => rest.filter(isMarker),
  'long-roll': (rest, web) =>
    rest.flatMap((sticker) =>
      isMarker(sticker) ? [web.print(sticker.roll, web.job.count), sticker] : sticker,
    ),
  'no-roll': (rest, web) => [...rest, ...web.nextRoll().slice(1)],
  'quality-control': (rest, web) => [...web.block(rest[0]), ...rest],
  'broken-quality-block': (rest, web) => [...web.block(rest[0]).slice(0, 4), ...rest],
} satisfies Record<string, PlantFault>;

export type FaultName = keyof typeof plants;

/** These faults cannot be planted in a job without markers. */
const OF_MARKERS: readonly string[] = ['short-roll', 'long-roll', 'no-roll'];

export function plantsFor({ markers }: Job): string[] {
  return Object.keys(plants).filter((name) => markers !== 'none' || !OF_MARKERS.includes(name));
}

/**
 * A simulated web of stickers with grades. It can be wound both ways, given faults and repaired. It is endless unless
 * the job is an order.
 */
export class StickerWeb {
  readonly job: Job;
  #stickers: Printed[] = [];
  /** The position of the sticker that is at the scanner. */
  #position = -1;
  #rolls = 0;
  #misprints = 0;
  readonly #rack: ReelRack;

  constructor(job: Job) {
    this.job = job;
    const { count, total = Number.POSITIVE_INFINITY } = laneJobsOf(job)[0] ?? job;
    this.#rack = new ReelRack(Math.ceil(total / count));
  }

  get current(): Printed | undefined {
    return this.#stickers[this.#position];
  }

  /** Moves the web by one sticker, and returns the sticker that is then at the scanner. */
  wind(direction: 1 | -1): Printed | undefined {
    if (this.#position + direction < 0) return undefined;
    this.#position += direction;
    if (this.#position >= this.#stickers.length) {
      const more = this.nextRoll();
      if (more.length === 0) {
        this.#position = this.#stickers.length;
        return undefined;
      }
      this.#stickers = [...this.#stickers.slice(-KEPT), ...more];
      this.#position = Math.min(this.#position, KEPT);
    }
    return this.current;
  }

  /**
   * Plants a fault a little ahead of everything that has been read, in the middle of five good stickers in a row.
   * Returns false if the order ends before that.
   */
  plant(name: FaultName): boolean {
    const isGood = (sticker: Printed | undefined): boolean =>
      sticker !== undefined &&
      Number.isInteger(sticker.index) &&
      sticker.text === this.print(sticker.roll, sticker.index).text;
    const isClear = (position: number): boolean => {
      const around = [-2, -1, 0, 1, 2].map((offset) => this.#stickers[position + offset]);
      return around.every(
        (sticker, offset) => isGood(sticker) && sticker?.index === (around[0]?.index ?? 0) + offset,
      );
    };
    const lastRead = this.#stickers.findLastIndex(({ scan }) => scan);
    let from = Math.max(this.#position, lastRead) + 4;
    for (; !isClear(from); from++) {
      if (from + 3 <= this.#stickers.length) continue;
      const more = this.nextRoll();
      if (more.length === 0) return false;
      this.#stickers.push(...more);
    }
    // Some faults change the end of the roll, so any later rolls are dropped. They are printed again when they are
    // needed.
    const { roll } = this.#stickers[from] ?? {};
    this.#rolls = roll ?? this.#rolls;
    const rest = this.#stickers.splice(from).filter((sticker) => sticker.roll === roll);
    this.#stickers.push(...plants[name](rest, this));
    return true;
  }

  /** The latest reel that has come to the scanner, or the first if none has. */
  get #latestReel(): number {
    return Math.max(this.current?.roll ?? 1, this.#stickers.findLast(({ scan }) => scan)?.roll ?? 1);
  }

  canMount(how: WrongReel): boolean {
    return this.#rack.wrongPartAfter(this.#latestReel, how) !== null;
  }

  /** Has a wrong reel follow the one that is running. Returns false if too little of the order is left. */
  mount(how: WrongReel): boolean {
    const reel = this.#latestReel;
    const part = this.#rack.wrongPartAfter(reel, how);
    if (part === null) return false;
    this.#rack.mountAfter(reel, part);
    this.cutOut(({ roll }) => roll > reel);
    this.#rolls = Math.min(this.#rolls, reel);
    return true;
  }

  /** Takes a reel out of the web and of the order. Its numbers are printed again, unless another reel has them. */
  withdraw(reel: number): void {
    this.#rack.withdraw(reel);
    this.cutOut(({ roll }) => roll === reel);
  }

  /** The lane for the next misprint. The lanes take turns, beginning with the second. */
  laneToSpoil(): number {
    return (++this.#misprints % laneJobsOf(this.job).length) + 1;
  }

  /** The text of a row in which one lane's sticker has been changed. */
  edited(row: string, lane: number, change: (text: string) => string): string {
    const texts = this.job.lanes ? row.split(this.job.lanes.separator) : [row];
    return this.#rowText((_, index) =>
      index + 1 === lane ? change(texts[index] ?? '') : (texts[index] ?? ''),
    );
  }

  #rowText(textOf: (laneJob: Job, laneIndex: number) => string): string {
    return laneJobsOf(this.job).map(textOf).join(this.job.lanes?.separator);
  }

  /** Peels off one lane's sticker. A row that has no stickers left is taken out of the web. */
  peel(row: Printed | undefined, lane = 1): void {
    if (row === undefined) return;
    row.text = this.edited(row.text, lane, () => '');
    if (row.text === this.#rowText(() => '')) this.cutOut((sticker) => sticker === row);
  }

  /** Sticks on the good sticker for this index, in place of any sticker that was there. */
  stickOn(roll: number, index: number, lane = 1): void {
    const isThere = (sticker: Printed): boolean => sticker.roll === roll && sticker.index === index;
    const row = this.#stickers.find(isThere);
    const good = `${codeAt(laneJobsOf(this.job)[lane - 1] ?? this.job, index)},A`;
    const text = this.edited(row?.text ?? '', lane, () => good);
    if (row && this.job.lanes) {
      row.text = text;
      return;
    }
    this.cutOut(isThere);
    const position = this.#stickers.findIndex(
      (sticker) => sticker.roll > roll || (sticker.roll === roll && sticker.index > index),
    );
    this.#stickers.splice(position, 0, { text, roll, index, scan: Number.POSITIVE_INFINITY });
    if (position <= this.#position) this.#position++;
  }

  cutOut(isWaste: (sticker: Printed) => boolean): void {
    this.#position -= this.#stickers.slice(0, this.#position + 1).filter(isWaste).length;
    this.#stickers = this.#stickers.filter((sticker) => !isWaste(sticker));
  }

  /** Returns a function that puts back the stickers as they are now, wherever the web has been wound by then. */
  remember(): () => void {
    const texts = new Map(this.#stickers.map((sticker) => [sticker, sticker.text]));
    const rolls = this.#rolls;
    return () => {
      const atScanner = this.#stickers.findLast(
        (sticker, at) => at <= this.#position && (texts.has(sticker) || sticker.roll > rolls),
      );
      for (const [sticker, text] of texts) sticker.text = text;
      this.#stickers = [...texts.keys(), ...this.#stickers.filter(({ roll }) => roll > rolls)];
      this.#position = atScanner ? this.#stickers.indexOf(atScanner) : -1;
    };
  }

  find(scan: number | undefined): Printed | undefined {
    return this.#stickers.find((sticker) => sticker.scan === scan && scan !== undefined);
  }

  print(roll: number, index: number): Printed {
    return { text: this.#rowText((laneJob) => `${codeAt(laneJob, index)},A`), roll, index };
  }

  /** The stickers of a QC block that lies just before the given sticker. */
  block(before: Printed | undefined): Printed[] {
    const { roll = 0, index = 0 } = before ?? {};
    return Array.from({ length: this.job.quality.size }, (_, offset) => ({
      text: this.#rowText(() => `${formatCode(this.job, 'quality', offset + 1)},A`),
      roll,
      index: index - 0.5,
    }));
  }

  nextRoll(): Printed[] {
    const { markers, count, total = Number.POSITIVE_INFINITY } = laneJobsOf(this.job)[0] ?? this.job;
    const part = this.#rack.partOn(this.#rolls + 1);
    if (part === null) return [];
    const start = part * count;
    const roll = ++this.#rolls;
    if (markers === 'none')
      return Array.from({ length: Math.min(count, total - start) }, (_, index) =>
        this.print(roll, start + index),
      );
    const marker = (kind: 'newRoll' | 'endRoll', index: number): Printed => ({
      text: this.#rowText(() => `${formatCode(this.job, kind, roll % 10 ** this.job.markerDigits)},A`),
      roll,
      index,
    });
    const run = Array.from({ length: count }, (_, index) => this.print(roll, index));
    return [marker('newRoll', Number.NEGATIVE_INFINITY), ...run, marker('endRoll', Number.POSITIVE_INFINITY)];
  }
}
