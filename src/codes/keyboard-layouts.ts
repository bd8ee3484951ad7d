/**
 * A scanner in keyboard mode sends keys, not characters. This translates between the two, for each country's keyboard
 * layout.
 */

import { type Message, message } from '../../machines/message.ts';
import { type LayoutTable, layoutTables } from './layout-tables.ts';

export type Layout = keyof typeof layoutTables;
export const layoutNames = Object.keys(layoutTables) as [Layout, ...Layout[]];

const tables: Record<Layout, LayoutTable> = layoutTables;

/** The keys that differ by layout, as USB usage ids: A to Z, 1 to 0, then the punctuation keys. */
const KEYS = [...range(0x04, 0x27), ...range(0x2d, 0x38), 0x64];
/**
 * The `altGr` tables name each of those keys by what it types on a US keyboard. The key beside the left Shift is "<".
 */
const KEY_NAMES = `${tables.us.plain.slice(0, -1)}<`;

/** Stands in the tables for a key that types nothing. */
const NONE = '\0';

/** The keys that are the same in every layout. The keypad always types digits, whatever the state of Num Lock. */
const common = new Map<number, string>([
  [0x28, '\r'],
  [0x29, '\x1b'],
  [0x2a, '\b'],
  [0x2b, '\t'],
  [0x2c, ' '],
  ...[...'/*-+\r1234567890.'].map((character, index): [number, string] => [0x54 + index, character]),
]);

export interface Stroke {
  key: number;
  shift: boolean;
  altGr: boolean;
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function pairsOf(table: LayoutTable, shift: boolean): string[] {
  return ((shift && table.shiftAltGr) || table.altGr)?.split(' ') ?? [];
}

/**
 * The character that a key types. Keys such as the arrows give an empty string. A key that has no character in this
 * layout gives U+FFFD, which makes the code a bad one.
 */
export function characterOf(layout: Layout, { key, shift, altGr }: Stroke): string {
  const index = KEYS.indexOf(key);
  if (index < 0) return common.get(key) ?? '';
  const table = tables[layout];
  const character = altGr
    ? pairsOf(table, shift).find((pair) => pair[0] === KEY_NAMES[index])?.[1]
    : table[shift ? 'shift' : 'plain'][index];
  return character === undefined || character === NONE ? '\ufffd' : character;
}

/** A dead key is an accent that waits for the next key. To type the accent alone, a scanner sends a space after it. */
export function isDead(layout: Layout, character: string): boolean {
  return character !== '' && tables[layout].dead?.includes(character) === true;
}

/** The key that types a character. */
export function strokeOf(layout: Layout, character: string): Stroke | undefined {
  const table = tables[layout];
  for (const shift of [false, true]) {
    const key = KEYS[table[shift ? 'shift' : 'plain'].indexOf(character)];
    if (key !== undefined) return { key, shift, altGr: false };
  }
  for (const shift of [false, true]) {
    const name = pairsOf(table, shift).find((pair) => pair[1] === character)?.[0];
    const key = name === undefined ? undefined : KEYS[KEY_NAMES.indexOf(name)];
    if (key !== undefined) return { key, shift, altGr: true };
  }
  const same = [...common].find(([, typed]) => typed === character);
  return same && { key: same[0], shift: false, altGr: false };
}

/** What the keys that gave `text` under one layout would have given under another. */
export function retype(text: string, from: Layout, to: Layout): string {
  return [...text]
    .map((character) => {
      const stroke = strokeOf(from, character);
      return stroke ? characterOf(to, stroke) : character;
    })
    .filter((character, index, all) => character !== ' ' || !isDead(to, all[index - 1] ?? ''))
    .join('');
}

/**
 * Suggests the keyboard layouts in which a bad code would be one that `fits`. If several would do, it picks none of
 * them. One code can seldom tell them apart and the wrong one would fail on a later code, so somebody has to look at
 * the scanner's own setting.
 */
export function layoutHint(text: string, layout: Layout, fits: (text: string) => boolean): Message | null {
  const better = layoutNames
    .map((name) => ({ name, reads: retype(text, layout, name) }))
    .filter(({ reads }) => reads !== text && fits(reads));
  const [first, second] = better;
  if (first === undefined) return null;
  if (second === undefined)
    return message('layout.other', { layoutName: first.name, code: first.reads, layout: first.name });
  if (better.length === 2 && first.reads === second.reads)
    return message('layout.twoOthers', { code: first.reads, layouts: first.name, lastLayout: second.name });
  const names = better.map(({ name }) => name).sort();
  return message('layout.several', { layouts: names.join(', ') });
}
