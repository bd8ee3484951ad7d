import { closeSync, openSync, readSync } from 'node:fs';
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  parseDocument,
  type YAMLError,
} from 'yaml';
import { messageOf, UserError, unreadable } from '../base/errors.ts';
import { decoderFor } from '../base/files/encoding.ts';
import { clip, printable } from '../base/text.ts';

const MAX_FILE_BYTES = 256 * 1024;
const MAX_NESTING = 40;

const tooLarge = (path: string): UserError =>
  new UserError(`${path}: the file is over ${MAX_FILE_BYTES / 1024} KiB. Is it the right one?`);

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
  if (length > MAX_FILE_BYTES) throw tooLarge(path);
  return buffer.subarray(0, length);
}

export function readSmallText(path: string): string {
  const bytes = readSmallFile(path);
  const decode = decoderFor(bytes);
  return (decode(bytes) + decode()).replace(/\r\n?/g, '\n');
}

/** Where the deepest key of a path that the file has begins. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const name of path) {
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === name)
      : undefined;
    const start = isSeq(node) ? node.items[Number(name)] : pair?.key;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
    node = pair ? pair.value : start;
  }
  return offset;
}

/** Building a document takes a stack frame for each level, so the levels are counted first. */
function isTooDeep(text: string): boolean {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    for (const _ of parser.next(token));
    if (parser.stack.length > MAX_NESTING) return true;
  }
  return false;
}

const syntaxRemedies: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'the line is indented with a tab. Use spaces.',
  DUPLICATE_KEY: 'this key is given twice. Remove one.',
  MULTIPLE_DOCS: 'a second document begins here. Remove the "---".',
};

export interface YamlFile {
  path: string;
  value: unknown;
  /** The line of the deepest key of a path that the file has. */
  lineOf(keys: readonly PropertyKey[]): number;
  /** Whether the value is written out as null, and not just left blank. */
  saysNull(keys: readonly string[]): boolean;
}

/** Reads a YAML or JSON file, or `content` in its place. */
export function readYaml(path: string, content?: string): YamlFile {
  if (Buffer.byteLength(content ?? '') > MAX_FILE_BYTES) throw tooLarge(path);
  // Text pasted from a mail or a web page comes with spaces that YAML takes for letters.
  const text = (content ?? readSmallText(path)).replaceAll('\u00a0', ' ');
  if (isTooDeep(text))
    throw new UserError(`${path}: the file is nested more than ${MAX_NESTING} deep. Is it the right one?`);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });

  const [broken] = document.errors;
  if (broken) {
    const general = `${printable(clip(broken.message, 100))}. Check the indentation, colons, brackets and quotes.`;
    throw new UserError(
      `${path}:${lineCounter.linePos(broken.pos[0]).line} ${syntaxRemedies[broken.code] ?? general}`,
    );
  }
  try {
    return {
      path,
      value: document.toJS() ?? {},
      lineOf: (keys) => lineCounter.linePos(offsetOf(document, keys)).line,
      saysNull(keys) {
        const node = document.getIn(keys, true);
        return isScalar(node) && node.value === null && node.source !== '';
      },
    };
  } catch (error) {
    throw new UserError(`${path}: ${messageOf(error)}. Write the values out in full.`);
  }
}
