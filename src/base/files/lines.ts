/** Reads a text file of any size, or a workbook's sheet, line by line. */

import { createReadStream } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { UserError, unreadable } from '../errors.ts';
import { MAX_LINE_LENGTH } from './cells.ts';
import { decoderFor } from './encoding.ts';
import type { SheetChoice } from './workbook/sheets.ts';

/** Small, so that a controller that reads a long list is never busy with it for long. */
const CHUNK_BYTES = 8192;
/** Each read is a trip to another thread, which takes longer than the work on one chunk. */
const READ_BYTES = 32 * CHUNK_BYTES;
/** The start of a file shows what it is: this many lines that are neither blank nor comments, or all up to the limit. */
const SAMPLE_LINES = 500;
const MAX_SAMPLE_LINES = 6000;

const FENCE = /^```[a-z]*\s*$/;
const ZIP = '504b0304';
const OLD_OR_LOCKED_WORKBOOK = 'd0cf11e0';

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** A stray control character is a bad code. A file full of them is a spreadsheet, an archive or a picture. */
function looksBinary(text: string): boolean {
  const sample = [...text.slice(0, 1024)];
  const odd = sample.filter((character) => character < '\t' || character > '~').length;
  return sample.length >= 64 && odd > sample.length / 4 && sample.some((character) => character < '\t');
}

/** The first chunk has the four bytes that show what a file is, if the file has as many. */
async function* chunksOf(path: string, onBytes?: (count: number) => void): AsyncGenerator<Buffer> {
  let start: Buffer | null = Buffer.alloc(0);
  for await (const chunk of path === '-'
    ? process.stdin
    : createReadStream(path, { highWaterMark: READ_BYTES })) {
    onBytes?.(chunk.length);
    const bytes: Buffer = start ? Buffer.concat([start, chunk]) : chunk;
    start = start && bytes.length < 4 ? bytes : null;
    for (let at = 0; !start && at < bytes.length; at += CHUNK_BYTES) {
      if (at > 0) await setImmediate();
      yield bytes.subarray(at, at + CHUNK_BYTES);
    }
  }
  if (start) yield start;
}

async function* textOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decode: ReturnType<typeof decoderFor> | undefined;
  for await (const chunk of chunks) {
    const isFirst = decode === undefined;
    decode ??= chunk.length < 4 ? (bytes) => bytes?.toString() ?? '' : decoderFor(chunk);
    const text = decode(chunk);
    if (isFirst && chunk.toString('hex', 0, 4) === OLD_OR_LOCKED_WORKBOOK)
      throw new UserError(
        'this is not a text file, but an .xls workbook or one with a password. Save it as .xlsx without a password, or as CSV.',
      );
    if (isFirst && looksBinary(text))
      throw new UserError(
        'this is not a text file. Save it as .xlsx, as CSV, or as plain text with one code a line.',
      );
    yield text;
  }
  if (decode) yield decode();
}

async function* batchesOf(texts: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  let endedInCr = false;
  for await (const text of texts) {
    const whole = rest + (endedInCr && text.startsWith('\n') ? text.slice(1) : text);
    const lines = whole.includes('\r') ? whole.split(/\r\n|\r|\n/) : whole.split('\n');
    endedInCr = text.endsWith('\r');
    rest = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH);
    yield whole.length > MAX_LINE_LENGTH ? lines.map((line) => line.slice(0, MAX_LINE_LENGTH)) : lines;
  }
  // Some DOS programs end a file with Ctrl+Z.
  if (rest !== '' && rest !== '\x1a') yield [rest];
}

/** Text that is copied from a chat or a ticket may come between two lines of backticks. They are left blank. */
async function* unfenced(batches: AsyncIterable<string[]>): AsyncGenerator<string[]> {
  let isFenced: boolean | undefined;
  for await (const lines of batches) {
    if (lines[0] !== undefined) isFenced ??= FENCE.test(lines[0]);
    yield isFenced ? lines.map((line) => (FENCE.test(line) ? '' : line)) : lines;
  }
}

export interface Lines {
  name: string;
  /** The first lines. They come again in `batches`. */
  sample: string[];
  batches: AsyncIterable<string[]>;
  /** The lines are a sheet's rows, with tabs between the cells and no quotes around them. */
  isSheet: boolean;
  /** For a reader that may give up before it has begun with `batches`. */
  close(): Promise<void>;
}

async function* startingWith<T>(first: T, rest: AsyncGenerator<T>): AsyncGenerator<T> {
  try {
    yield first;
    yield* rest;
  } finally {
    await rest.return(undefined);
  }
}

/**
 * Streams a file, or standard input for "-", as lines that may end in CR, LF or both. A workbook is known by its
 * content, and taken if there is a `choice`.
 */
export async function openLines(
  path: string,
  onBytes?: (count: number) => void,
  choice?: SheetChoice,
): Promise<Lines> {
  let isSheet = false;
  async function* read(): AsyncGenerator<string[]> {
    try {
      const rest = chunksOf(path, onBytes);
      const first: Buffer = (await rest.next()).value;
      const chunks = startingWith(first, rest);
      isSheet = choice !== undefined && first.toString('hex', 0, 4) === ZIP;
      if (choice && isSheet)
        yield* (await import('./workbook/thread.ts')).workbookLines(path, chunks, choice);
      else yield* unfenced(batchesOf(textOf(chunks)));
    } catch (error) {
      throw unreadable(nameOf(path), error);
    }
  }
  const source = read();
  const start: string[] = [];
  for (let telling = 0; telling < SAMPLE_LINES && start.length < MAX_SAMPLE_LINES; ) {
    const { done, value } = await source.next();
    if (done) break;
    for (const line of value) start.push(line);
    telling += value.filter((line) => /^\s*[^#\s]/.test(line)).length;
  }
  return {
    name: nameOf(path),
    sample: start.slice(0, MAX_SAMPLE_LINES),
    batches: startingWith(start, source),
    isSheet,
    close: async () => void (await source.return(undefined)),
  };
}

/** Runs the work on one line, and puts the file and the line before its error. */
export function atLine(name: string, line: number, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${name}:${line} ${error.message}`) : error;
  }
}

/** Gives each line that is not blank, as it is written. */
export async function forEachLine(
  { name, batches }: Lines,
  onLine: (text: string, line: number) => void,
): Promise<void> {
  let line = 0;
  for await (const batch of batches) {
    for (const text of batch) {
      line++;
      if (text.trim() !== '') atLine(name, line, () => onLine(text, line));
    }
  }
}
