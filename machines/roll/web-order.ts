/** The order in which the latest stickers lie on the web, and where among them the scanner is. */
import type { StickerKind } from '../job/sticker.ts';

/** A clean run is one stretch, a defect makes two more. The oldest are forgotten past this. */
export const MAX_STRETCHES = 300;

/** Stickers of one kind that follow each other in number. With a length of 0 it only marks where a scan was. */
export interface Stretch {
  kind: StickerKind;
  number: number;
  step: number;
  length: number;
  /** The scan that read the first of them; 0 if it was put in later or is a marker met by hand; below 0 for a cut. */
  scan: number;
  roll: number | null;
  /** A `faulty` sticker showed a defect. An `extra` one has no place in the run. */
  judgedAs: 'sound' | 'faulty' | 'extra';
  /** Where numbers come in copies, a stretch counts numbers, and their scans lie this far apart. */
  stride?: number;
  /** On a bad sticker. */
  code?: string;
}

export interface WebOrder {
  /** What has passed the scanner, oldest first. `head` is the last of it, and apart because it changes with each scan. */
  past: readonly Stretch[];
  head: Stretch | null;
  /** What has been wound back, nearest first. */
  ahead: readonly Stretch[];
}

export const emptyWebOrder: WebOrder = { past: [], head: null, ahead: [] };

/** Stands for the scanner while a web order is edited as one list. */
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

/** The stickers from `start` up to, but without, `end`. */
export function slice(stretch: Stretch, start: number, end: number): Stretch {
  const { number, step, scan, stride = 1 } = stretch;
  return {
    ...stretch,
    number: number + start * step,
    scan: scan && scan + start * stride,
    length: end - start,
  };
}

/** Marks the spot of a defect that has no sticker. */
export function placeholderFor(scan: number, roll: number | null): Stretch {
  return { kind: 'bad', number: -1, step: 1, length: 0, scan, roll, judgedAs: 'extra' };
}

/** What is left of stickers that are gone. */
export function emptied(stretch: Stretch): Stretch[] {
  return stretch.judgedAs === 'sound' ? [] : [{ ...stretch, length: 0 }];
}

function continues(before: Stretch, after: Stretch): boolean {
  return (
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
  const past = joined(behind).slice(-MAX_STRETCHES);
  const head = past.pop() ?? null;
  return { past, head, ahead: joined(ahead).slice(0, MAX_STRETCHES) };
}

/** A sticker has come to the scanner that was not on the web order. */
export function append(webOrder: WebOrder, sticker: Stretch): WebOrder {
  const { past, head, ahead } = webOrder;
  if (head && continues(head, sticker))
    return { past, head: { ...head, length: head.length + sticker.length }, ahead };
  return { past: behindOf(webOrder).slice(1 - MAX_STRETCHES), head: sticker, ahead };
}

/** Parts a list after `count` stickers. */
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

/** Changes the stretches as one list. The change must keep whatever has a length of 0. */
export function edit(webOrder: WebOrder, change: (stretches: Stretch[]) => Stretch[]): WebOrder {
  const changed = change([...behindOf(webOrder), SCANNER, ...webOrder.ahead]);
  const at = changed.indexOf(SCANNER);
  return webOrderOf(changed.slice(0, at), changed.slice(at + 1));
}

/** Takes a defect's own sticker off the web. */
export function without(webOrder: WebOrder, { scan }: Stretch): WebOrder {
  return edit(webOrder, (all) =>
    all.flatMap((one) => (one.scan === scan && one.length > 0 ? emptied(one) : [one])),
  );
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
