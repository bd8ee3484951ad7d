import { codeAt, formatCode } from '../../../machines/job/codes.ts';
import type { Job } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';

export interface Printed {
  /** As the scanner sends it. With lanes, it is a whole row. */
  text: string;
  roll: number;
  /** Its place in the run, or with no markers in the order. A sticker that has none lies between two, or before or after all. */
  place: number;
  /** The scan that first read it. */
  scan?: number;
}

/** Stickers behind the scanner that can still be wound back to. */
const KEPT = 5000;

/** A fault in printing, done to the stickers of a run from a place on. Each gives what lies there instead. */
type PlantFault = (rest: Printed[], web: StickerWeb) => Printed[];

const misprint =
  (change: (text: string) => string): PlantFault =>
  (rest, web) =>
    rest.map((sticker, at) =>
      at === 0 ? { ...sticker, text: web.edited(sticker.text, web.laneToSpoil(), change) } : sticker,
    );
const isMarker = ({ place: index }: Printed): boolean => !Number.isFinite(index);

export const plants = {
  gap: (rest) => rest.slice(1),
  duplicate: (rest) =>
    rest.flatMap((one, at) => (at === 0 ? [one, { ...one, place: one.place + 0.5 }] : one)),
  'out-of-order': misprint((text) => text.replace(/\d/, '9')),
  'bad-code': misprint((text) => text.replace(/^(.)..../, '$1#0?0')),
  'no-read': misprint(() => 'NR'),
  'low-quality': misprint((text) => text.replace(/A$/, 'F')),
  'short-roll': (rest) => rest.filter(isMarker),
  'long-roll': (rest, web) =>
    rest.flatMap((one) => (isMarker(one) ? [web.print(one.roll, web.job.count), one] : one)),
  'no-roll': (rest, web) => [...rest, ...web.nextRoll().slice(1)],
  'quality-control': (rest, web) => [...web.block(rest[0]), ...rest],
  'broken-quality-block': (rest, web) => [...web.block(rest[0]).slice(0, 4), ...rest],
} satisfies Record<string, PlantFault>;

export type FaultName = keyof typeof plants;

/** These are about markers, or about where a marker says that the roll ends. */
const OF_MARKERS: readonly string[] = ['short-roll', 'long-roll', 'no-roll'];

export function plantsFor({ markers }: Job): string[] {
  return Object.keys(plants).filter((name) => markers !== 'none' || !OF_MARKERS.includes(name));
}

/** A web of graded stickers, endless unless it is an order's, which can be wound both ways, spoilt and mended. */
export class StickerWeb {
  readonly job: Job;
  #stickers: Printed[] = [];
  /** The sticker at the scanner. */
  #at = -1;
  #rolls = 0;
  #misprints = 0;

  constructor(job: Job) {
    this.job = job;
  }

  get current(): Printed | undefined {
    return this.#stickers[this.#at];
  }

  /** Gives the sticker that comes to the scanner. */
  wind(direction: 1 | -1): Printed | undefined {
    if (this.#at + direction < 0) return undefined;
    this.#at += direction;
    if (this.#at >= this.#stickers.length) {
      const more = this.nextRoll();
      if (more.length === 0) {
        this.#at = this.#stickers.length;
        return undefined;
      }
      this.#stickers = [...this.#stickers.slice(-KEPT), ...more];
      this.#at = Math.min(this.#at, KEPT);
    }
    return this.current;
  }

  /** Spoils the web a little ahead of all that has been read, where two plain stickers follow each other. Gives whether there is such a place. */
  plant(name: FaultName): boolean {
    const isPlain = (one: Printed | undefined): boolean =>
      one !== undefined && Number.isInteger(one.place) && one.text === this.print(one.roll, one.place).text;
    const isClear = (at: number): boolean => {
      const around = [-2, -1, 0, 1, 2].map((offset) => this.#stickers[at + offset]);
      return around.every((one, index) => isPlain(one) && one?.place === (around[0]?.place ?? 0) + index);
    };
    let from =
      Math.max(
        this.#at,
        this.#stickers.findLastIndex(({ scan }) => scan),
      ) + 4;
    for (; !isClear(from); from++) {
      if (from + 3 <= this.#stickers.length) continue;
      const more = this.nextRoll();
      if (more.length === 0) return false;
      this.#stickers.push(...more);
    }
    // What is planted at a roll's end must go to the last roll that there is.
    const { roll } = this.#stickers[from] ?? {};
    this.#rolls = roll ?? this.#rolls;
    const rest = this.#stickers.splice(from).filter((one) => one.roll === roll);
    this.#stickers.push(...plants[name](rest, this));
    return true;
  }

  /** Each lane in its turn, from the second. */
  laneToSpoil(): number {
    return (++this.#misprints % laneJobsOf(this.job).length) + 1;
  }

  /** A row with one lane's sticker changed. */
  edited(row: string, lane: number, change: (text: string) => string): string {
    const texts = this.job.lanes ? row.split(this.job.lanes.separator) : [row];
    return this.#across((_, at) => (at + 1 === lane ? change(texts[at] ?? '') : (texts[at] ?? '')));
  }

  #across(textOf: (own: Job, at: number) => string): string {
    return laneJobsOf(this.job).map(textOf).join(this.job.lanes?.separator);
  }

  /** A row goes with the last of its stickers. */
  peel(row: Printed | undefined, lane = 1): void {
    if (row === undefined) return;
    row.text = this.edited(row.text, lane, () => '');
    if (row.text === this.#across(() => '')) this.cutOut((one) => one === row);
  }

  /** Sticks a good sticker in its place, and peels off whatever stood for it. */
  stickOn(roll: number, place: number, lane = 1): void {
    const row = this.#stickers.find((one) => one.roll === roll && one.place === place);
    const good = `${codeAt(laneJobsOf(this.job)[lane - 1] ?? this.job, place)},A`;
    const text = this.edited(row?.text ?? '', lane, () => good);
    if (row && this.job.lanes) return void Object.assign(row, { text });
    const sticker = { text, roll, place, scan: Number.POSITIVE_INFINITY };
    this.cutOut((one) => one.roll === roll && one.place === place);
    const index = this.#stickers.findIndex(
      (one) => one.roll > roll || (one.roll === roll && one.place > place),
    );
    this.#stickers.splice(index, 0, sticker);
    if (index <= this.#at) this.#at++;
  }

  cutOut(isWaste: (sticker: Printed) => boolean): void {
    this.#at -= this.#stickers.slice(0, this.#at + 1).filter(isWaste).length;
    this.#stickers = this.#stickers.filter((sticker) => !isWaste(sticker));
  }

  find(scan: number | undefined): Printed | undefined {
    return this.#stickers.find((sticker) => sticker.scan === scan && scan !== undefined);
  }

  print(roll: number, index: number): Printed {
    return { text: this.#across((own) => `${codeAt(own, index)},A`), roll, place: index };
  }

  block(before: Printed | undefined): Printed[] {
    const { roll = 0, place = 0 } = before ?? {};
    return Array.from({ length: this.job.quality.size }, (_, index) => ({
      text: this.#across(() => `${formatCode(this.job, 'quality', index + 1)},A`),
      roll,
      place: place - 0.5,
    }));
  }

  nextRoll(): Printed[] {
    const { markers, count, total = Number.POSITIVE_INFINITY } = laneJobsOf(this.job)[0] ?? this.job;
    const start = this.#rolls * count;
    if (start >= total) return [];
    const roll = ++this.#rolls;
    if (markers === 'none')
      return Array.from({ length: Math.min(count, total - start) }, (_, index) =>
        this.print(roll, start + index),
      );
    const marker = (kind: 'newRoll' | 'endRoll', index: number): Printed => ({
      text: this.#across(() => `${formatCode(this.job, kind, roll % 10 ** this.job.markerDigits)},A`),
      roll,
      place: index,
    });
    const run = Array.from({ length: count }, (_, index) => this.print(roll, index));
    return [marker('newRoll', Number.NEGATIVE_INFINITY), ...run, marker('endRoll', Number.POSITIVE_INFINITY)];
  }
}
