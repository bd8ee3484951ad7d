import { closeSync, openSync, readSync } from 'node:fs';
import { type Document, isMap, isScalar, LineCounter, parseDocument, type YAMLError } from 'yaml';
import type { z } from 'zod';
import { messageOf, UserError, unreadable } from '../errors.ts';
import { clip, encodingOf, printable } from '../text.ts';
import { check } from './explain.ts';

const MAX_FILE_BYTES = 256 * 1024;
const MAX_SHOWN_ERRORS = 20;

/** Reads a file that has no business being large. */
export function readSmallFile(path: string): Buffer {
  const buffer = Buffer.alloc(MAX_FILE_BYTES + 1);
  let length = 0;
  try {
    const file = openSync(path, 'r');
    try {
      for (let read = 1; read > 0 && length < buffer.length; length += read) {
        read = readSync(file, buffer, length, buffer.length - length, null);
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  if (length > MAX_FILE_BYTES)
    throw new UserError(`${path}: the file is over ${MAX_FILE_BYTES / 1024} KiB. Is it the right one?`);
  return buffer.subarray(0, length);
}

export function readSmallText(path: string): string {
  const bytes = readSmallFile(path);
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

/** Where the deepest key of a path that the file has begins. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const name of path) {
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === name)
      : undefined;
    if (!pair || !isScalar(pair.key)) break;
    offset = pair.key.range?.[0] ?? offset;
    node = pair.value;
  }
  return offset;
}

const syntaxRemedies: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'the line is indented with a tab. Use spaces.',
  DUPLICATE_KEY: 'this key is given twice. Remove one.',
  MULTIPLE_DOCS: 'a second document begins here. Remove the "---".',
};

/** Reads a YAML or JSON file and checks it. Every error names the file, the line, the key and a remedy. */
export function loadYaml<T>(path: string, schema: z.ZodType<T>): T {
  const lineCounter = new LineCounter();
  const document = parseDocument(readSmallText(path), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const at = (offset: number): string => `${path}:${lineCounter.linePos(offset).line}`;

  const [broken] = document.errors;
  if (broken) {
    const general = `${printable(clip(broken.message, 100))}. Check the indentation, colons, brackets and quotes.`;
    throw new UserError(`${at(broken.pos[0])} ${syntaxRemedies[broken.code] ?? general}`);
  }
  let value: unknown;
  try {
    value = document.toJS() ?? {};
  } catch (error) {
    throw new UserError(`${path}: ${messageOf(error)}. Write the values out in full.`);
  }
  const result = check(schema, value);
  if ('data' in result) return result.data;
  const lines = result.complaints
    .slice(0, MAX_SHOWN_ERRORS)
    .map((complaint) => ({ ...complaint, offset: offsetOf(document, complaint.path) }))
    .sort((a, b) => a.offset - b.offset)
    .map(
      ({ path: keys, offset, message }) =>
        `${at(offset)} ${printable(clip(keys.join('.'), 80)) || 'the file'}: ${message}`,
    );
  throw new UserError(lines.join('\n'));
}
