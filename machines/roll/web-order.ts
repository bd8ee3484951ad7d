/** The order in which the latest stickers lie on the web, and where among them the scanner is. */
import type { StickerKind } from '../job/sticker.ts';

/** A faultless run is one stretch, and each defect adds two. Beyond this many, the oldest are only counted. */
export const MAX_STRETCHES = 300;

/**
 * What a sticker was taken to be when it passed. The first three kinds have an index in the run, and the others are
 * called extra.
 *
 * - `sound`: it showed no defect.
 * - `faulty`: it showed a defect, like the first sticker after a gap or one with a poor grade.
 * - `incomplete`: its number has come in too few copies.
 * - `duplicate`: the roll had its number already.
 * - `repeat`: an earlier roll has its number.
 * - `stray`: it is known to lie where it does not belong.
 * - `unreadable`: it has none of the job's codes, and may be the sticker that was due.
 * - `apart`: it means nothing for the run, like waste or a bad sticker in a QC block.
 * - `passStart`: it is no sticker, but a placeholder for where a forward pass began.
 */
export const judgements = [
  'sound',
  'faulty',
  'incomplete',
  'duplicate',
  'repeat',
  'stray',
  'unreadable',
  'apart',
  'passStart',
] as const;

export type JudgedAs = (typeof judgements)[number];

export function isExtra({ judgedAs }: Stretch): boolean {
  return judgedAs !== 'sound' && judgedAs !== 'faulty' && judgedAs !== 'incomplete';
}

/**
 * Stickers of one kind with consecutive numbers. A stretch of length 0 takes no room on the web. It is either a
 * placeholder, which remembers where a defect was, or stands for stickers that have been taken off.
 */
export interface Stretch {
  kind: StickerKind;
  number: number;
  step: number;
  length: number;
  /**
   * The scan that read the first of them. It is 0 for stickers that were put in later and for a marker that was first
   * read by hand. It is negative for a cut.
   */
  scan: number;
  roll: number | null;
  judgedAs: JudgedAs;
  /**
   * Where numbers come in copies, `length` counts numbers and not stickers, and the scans of two numbers lie this far
   * apart.
   */
  stride?: number;
  /** The text of a sticker that showed a defect, if its number does not tell it. */
  code?: string | undefined;
  /**
   * The claim that says that these stickers have been taken off the web, and how many they were. `isStray` means that
   * they had turned out to be strays by then.
   */
  takenOff?: { claim: number; length: number; isStray?: true | undefined } | undefined;
  /** The claim for which this sticker was shown to the scanner as a replacement. */
  putInBy?: number | undefined;
}

export interface WebOrder {
  /**
   * What has passed the scanner, oldest first, without the latest stretch. That is `head`, which is kept apart because
   * it changes with every scan and the journal stores it separately.
   */
  past: readonly Stretch[];
  head: Stretch | null;
  /** What has been wound back, nearest first. */
  ahead: readonly Stretch[];
}

export const emptyWebOrder: WebOrder = { past: [], head: null, ahead: [] };

/** A placeholder that keeps the scanner's position while a web order is edited as one list. */
const SCANNER = placeholderFor(0, null);

export function behindOf({ past, head }: WebOrder): readonly Stretch[] {
  return head ? [...past, head] : past;
}

export function stretchesOf(webOrder: WebOrder): Stretch[] {
  return [...behindOf(webOrder), ...webOrder.ahead];
}

export function lengthOf(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { length }) => sum + length, 0);
}

export function isWoundBack({ ahead }: WebOrder): boolean {
  return lengthOf(ahead) > 0;
}

/** The stretch's stickers from `start` up to, but not including, `end`. */
export function slice(stretch: Stretch, start: number, end: number): Stretch {
  const { number, step, scan, stride = 1 } = stretch;
  return {
    ...stretch,
    number: number + start * step,
    scan: scan && scan + start * stride,
    length: end - start,
  };
}

/** Remembers the position of a defect that has no sticker. */
export function placeholderFor(scan: number, roll: number | null): Stretch {
  return { kind: 'bad', number: -1, step: 1, length: 0, scan, roll, judgedAs: 'apart' };
}

function continues(before: Stretch, after: Stretch): boolean {
  return (
    before.length > 0 &&
    after.length > 0 &&
    before.putInBy === after.putInBy &&
    before.judgedAs === 'sound' &&
    after.judgedAs === 'sound' &&
    before.kind === after.kind &&
    before.roll === after.roll &&
    after.number === before.number + before.length * before.step &&
    after.scan === (before.scan && before.scan + before.length * (before.stride ?? 1))
  );
}

function joined(stretches: readonly Stretch[]): Stretch[] {
  const result: Stretch[] = [];
  for (const stretch of stretches) {
    const last = result.at(-1);
    if (last && continues(last, stretch))
      result[result.length - 1] = { ...last, length: last.length + stretch.length };
    else result.push(stretch);
  }
  return result;
}

export function webOrderOf(behind: readonly Stretch[], ahead: readonly Stretch[]): WebOrder {
  const past = joined(behind);
  const head = past.pop() ?? null;
  return { past, head, ahead: joined(ahead) };
}

/** Adds stickers that have passed the scanner for the first time. */
export function append(webOrder: WebOrder, sticker: Stretch): WebOrder {
  const { past, head, ahead } = webOrder;
  if (head && continues(head, sticker))
    return { past, head: { ...head, length: head.length + sticker.length }, ahead };
  return { past: behindOf(webOrder), head: sticker, ahead };
}

/** Splits a list of stretches after `count` stickers. */
export function split(stretches: readonly Stretch[], count: number): [Stretch[], Stretch[]] {
  const parts: [Stretch[], Stretch[]] = [[], []];
  let left = count;
  for (const stretch of stretches) {
    if (left <= 0) parts[1].push(stretch);
    else if (left >= stretch.length) parts[0].push(stretch);
    else {
      parts[0].push(slice(stretch, 0, left));
      parts[1].push(slice(stretch, left, stretch.length));
    }
    left -= stretch.length;
  }
  return parts;
}

export function windTo(webOrder: WebOrder, position: number): WebOrder {
  return webOrderOf(...split(stretchesOf(webOrder), position));
}

export function windToEnd(webOrder: WebOrder): WebOrder {
  return webOrder.ahead.length === 0 ? webOrder : webOrderOf(stretchesOf(webOrder), []);
}

/** Changes all the stretches as one list. `change` must keep every placeholder. */
export function edit(webOrder: WebOrder, change: (stretches: Stretch[]) => Stretch[]): WebOrder {
  const changed = change([...behindOf(webOrder), SCANNER, ...webOrder.ahead]);
  const at = changed.indexOf(SCANNER);
  return webOrderOf(changed.slice(0, at), changed.slice(at + 1));
}

/** Takes a roll's stickers off the web. Its first may have shown a defect of the roll before, so that keeps its place. */
export function withoutRoll(webOrder: WebOrder, id: number): WebOrder {
  const first = stretchesOf(webOrder).find(({ roll }) => roll === id);
  const kept = first && first.judgedAs !== 'sound' ? [placeholderFor(first.scan, null)] : [];
  return edit(webOrder, (all) => all.flatMap((one) => (one === first ? kept : one.roll === id ? [] : [one])));
}

/** The sticker at the scanner. */
export function currentOf({ past, head }: WebOrder): Stretch | undefined {
  const last = head?.length ? head : past.findLast(({ length }) => length > 0);
  return last && slice(last, last.length - 1, last.length);
}

/** How many stickers have passed the scanner. */
export function positionOf(webOrder: WebOrder): number {
  return lengthOf(behindOf(webOrder));
}

export function lastScanOf({ scan, length, stride = 1 }: Stretch): number {
  return scan + Math.max(length - 1, 0) * stride;
}

export function indexOfScan(stretches: readonly Stretch[], scan: number): number {
  return stretches.findIndex((one) => one.scan !== 0 && scan >= one.scan && scan <= lastScanOf(one));
}
