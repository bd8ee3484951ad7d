/**
 * A numbered code is a row of parts: fixed text, counters, unchecked characters and check characters. This file reads
 * and writes every such code. The keys `prefixes.enumerated`, `digits`, `alphabet`, `checkDigit` and `suffix` are only a
 * short way to write four parts.
 *
 * Several counters make one number, as the digits of a clock do. With a pack number and tickets from 000 to 049, pack 7
 * and ticket 12 are the number 7 × 50 + 12.
 */

import { type CheckCharacter, type CheckName, checkCalled } from './check-characters.ts';
import { DECIMAL } from './constants.ts';

/** `from` and `to` are spelled in the counter's own characters. */
export interface CounterPart {
  counter: number;
  alphabet: string;
  from?: string | undefined;
  to?: string | undefined;
}

export type Part = { text: string } | CounterPart | { any: number } | { check: CheckName };

/** The keys of a job that say how its numbers are printed. */
export interface Numbering {
  parts?: readonly Part[] | undefined;
  prefixes: { enumerated: string };
  digits: number;
  alphabet: string;
  padded: boolean;
  checkDigit: 'none' | CheckName;
  suffix: string;
  gs1?: object | undefined;
}

/** Stands in a written code for a character that is not checked, and so is not known. */
export const UNCHECKED = '?';

export interface Counter {
  kind: 'counter';
  width: number;
  alphabet: string;
  isPadded: boolean;
  from: number;
  to: number;
  /** The counter adds `(value - origin) × weight` to the number. The origin of the leftmost counter is 0. */
  origin: number;
  weight: number;
  isLeftmost: boolean;
}

/** A part with all that reading and writing need to know about it. */
export type Piece =
  | Counter
  | { kind: 'text'; width: number; text: string }
  | { kind: 'any'; width: number }
  /** `isUnknown` says that it covers unchecked characters, so it cannot be worked out from a number alone. */
  | { kind: 'check'; width: 1; name: CheckName; of: CheckCharacter; isUnknown: boolean };

export interface CodeFormat {
  pieces: readonly Piece[];
  /** The lengths of its codes. They differ only if a counter has no leading zeros. */
  shortest: number;
  longest: number;
  lowest: number;
  highest: number;
}

/** The number that a counter spells, such as 160 for "00A0" in hex. Returns -1 if a character is not in the alphabet. */
export function counterValue(text: string, alphabet: string, start = 0, end = text.length): number {
  const isDecimal = alphabet === DECIMAL;
  let value = 0;
  for (let offset = start; offset < end; offset++) {
    const digit = isDecimal ? text.charCodeAt(offset) - 0x30 : alphabet.indexOf(text.charAt(offset));
    if (digit < 0 || digit >= alphabet.length) return -1;
    value = value * alphabet.length + digit;
  }
  return value;
}

/** A value that is too large for the width gets more characters. */
export function counterText(value: number, alphabet: string, width: number): string {
  // No sticker has such a number, but a message may ask for the one after the last of a run that counts down to 0.
  if (value < 0) return `-${counterText(-value, alphabet, width)}`;
  let text = '';
  for (let rest = value; rest > 0 || text.length < width; rest = Math.floor(rest / alphabet.length))
    text = alphabet.charAt(rest % alphabet.length) + text;
  return text;
}

export function partsOf({
  parts,
  prefixes,
  digits,
  alphabet,
  checkDigit,
  suffix,
}: Numbering): readonly Part[] {
  const check = checkDigit === 'none' ? [] : [{ check: checkDigit }];
  return parts ?? [{ text: prefixes.enumerated }, { counter: digits, alphabet }, ...check, { text: suffix }];
}

/** `fill` stands for each unchecked character. Without it, a check character that covers any of them is unknown too. */
export function writeCode({ pieces }: Pick<CodeFormat, 'pieces'>, number: number, fill?: string): string {
  let code = '';
  for (const piece of pieces) {
    if (piece.kind === 'text') code += piece.text;
    else if (piece.kind === 'any') code += (fill ?? UNCHECKED).repeat(piece.width);
    else if (piece.kind === 'check') code += piece.isUnknown && !fill ? UNCHECKED : piece.of(code);
    else code += counterText(valueIn(piece, number), piece.alphabet, piece.isPadded ? piece.width : 1);
  }
  return code;
}

function valueIn({ weight, from, to, isLeftmost }: Counter, number: number): number {
  const [turns, size] = [Math.floor(number / weight), to - from + 1];
  return isLeftmost ? turns : from + (((turns % size) + size) % size);
}

/** What a piece adds to the number if the code has it from `start` to `end`, or -1 if the code has something else there. */
export function readPiece(piece: Piece, code: string, start: number, end: number): number {
  if (piece.kind === 'text') return code.startsWith(piece.text, start) ? 0 : -1;
  if (piece.kind === 'any') return 0;
  if (piece.kind === 'check') return code[start] === piece.of(code.slice(0, start)) ? 0 : -1;
  if (!piece.isPadded && end - start > 1 && code[start] === piece.alphabet[0]) return -1;
  const value = counterValue(code, piece.alphabet, start, end);
  return value >= piece.from && value <= piece.to ? (value - piece.origin) * piece.weight : -1;
}

/**
 * The number in a code, or -1 if the code does not have the format. `isWritten` says that `writeCode` has made the code,
 * so its check characters may be unknown.
 */
export function readCode({ pieces, shortest, longest }: CodeFormat, code: string, isWritten = false): number {
  if (code.length < shortest || code.length > longest) return -1;
  let start = 0;
  let number = 0;
  for (const piece of pieces) {
    const end = start + piece.width - (piece.kind === 'counter' ? longest - code.length : 0);
    const value = isWritten && piece.kind === 'check' ? 0 : readPiece(piece, code, start, end);
    if (value < 0) return -1;
    number += value;
    start = end;
  }
  return number;
}

function pieceOf(part: Part, before: readonly Piece[], { parts, padded, gs1 }: Numbering): Piece {
  if ('text' in part) return { kind: 'text', width: part.text.length, text: part.text };
  if ('any' in part) return { kind: 'any', width: part.any };
  if ('check' in part) {
    const of = checkCalled(part.check, Boolean(gs1));
    return { kind: 'check', width: 1, name: part.check, of, isUnknown: false };
  }
  const { counter: width, alphabet } = part;
  const from = part.from === undefined ? 0 : counterValue(part.from, alphabet);
  const to = part.to === undefined ? alphabet.length ** width - 1 : counterValue(part.to, alphabet);
  const isLeftmost = before.every(({ kind }) => kind !== 'counter');
  const isPadded = padded || parts !== undefined;
  return {
    kind: 'counter',
    width,
    alphabet,
    isPadded,
    from,
    to,
    origin: isLeftmost ? 0 : from,
    weight: 1,
    isLeftmost,
  };
}

/** Whether the check character that follows these pieces changes with what their unchecked characters are. */
function coversUnchecked(of: CheckCharacter, before: readonly Piece[]): boolean {
  if (before.every(({ kind }) => kind !== 'any')) return false;
  const body = writeCode({ pieces: before }, 0, '0');
  const last = before.findLastIndex(({ kind }) => kind === 'any');
  const at = widthOf(before.slice(0, last + 1)) - 1;
  return new Set([...'012A'].map((one) => of(body.slice(0, at) + one + body.slice(at + 1)))).size > 1;
}

const widthOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { width }) => sum + width, 0);

function compile(numbering: Numbering): CodeFormat {
  const pieces: Piece[] = [];
  for (const part of partsOf(numbering)) {
    const piece = pieceOf(part, pieces, numbering);
    if (piece.kind === 'check') piece.isUnknown = coversUnchecked(piece.of, pieces);
    if (piece.width > 0) pieces.push(piece);
  }
  const counters = pieces.filter((piece) => piece.kind === 'counter');
  let weight = 1;
  for (const counter of counters.toReversed()) {
    counter.weight = weight;
    weight *= counter.to - counter.from + 1;
  }
  const { from, to, weight: ofLeftmost, isPadded, width } = counters[0] as Counter;
  const longest = widthOf(pieces);
  const shortest = isPadded ? longest : longest - width + 1;
  return { pieces, shortest, longest, lowest: from * ofLeftmost, highest: (to + 1) * ofLeftmost - 1 };
}

/** Each roll has a copy of its job, but all the copies share their `prefixes`. So a format is kept under those. */
const compiled = new WeakMap<object, { numbering: Numbering; format: CodeFormat }>();

const isSame = (one: Numbering, other: Numbering): boolean =>
  one.parts === other.parts &&
  one.digits === other.digits &&
  one.alphabet === other.alphabet &&
  one.padded === other.padded &&
  one.checkDigit === other.checkDigit &&
  one.suffix === other.suffix &&
  !one.gs1 === !other.gs1;

/** Nearly every scan asks for the same job as the one before. */
let latest: { job: Numbering; format: CodeFormat } | undefined;

export function codeFormatOf(job: Numbering): CodeFormat {
  if (latest?.job !== job) latest = { job, format: sharedFormatOf(job) };
  return latest.format;
}

function sharedFormatOf(job: Numbering): CodeFormat {
  const known = compiled.get(job.prefixes);
  if (known && isSame(known.numbering, job)) return known.format;
  const { parts, prefixes, digits, alphabet, padded, checkDigit, suffix, gs1 } = job;
  const numbering = { parts, prefixes, digits, alphabet, padded, checkDigit, suffix, gs1 };
  const format = compile(numbering);
  compiled.set(prefixes, { numbering, format });
  return format;
}

export function inCapitals(part: Part): Part {
  if ('text' in part) return { text: part.text.toUpperCase() };
  if (!('counter' in part)) return part;
  const { counter, alphabet, from, to } = part;
  const limits = { ...(from && { from: from.toUpperCase() }), ...(to && { to: to.toUpperCase() }) };
  return { counter, alphabet: alphabet.toUpperCase(), ...limits };
}
