/** Reads a YAML or JSON file within limits on its size and depth, and remembers the line of each key. */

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
import { type Message, message } from '../../machines/message.ts';
import { messageOf, UserError, unreadable } from '../base/errors.ts';
import { decoderFor } from '../base/files/encoding.ts';
import { clip, printable } from '../base/text.ts';

const MAX_FILE_BYTES = 256 * 1024;
const MAX_NESTING = 40;

const tooLarge = (path: string): UserError =>
  new UserError(message('yaml.tooLarge', { file: path, kib: MAX_FILE_BYTES / 1024 }));

/** Reads a file such as the settings or a certificate. A large one is refused, since it must be the wrong file. */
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

/** Where a key begins in the text. If the file has `gpio.run` but no `gpio.run.pin`, that is where `run` begins. */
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

/** Counts the levels before the document is built, because building a very deep one would overflow the stack. */
function isTooDeep(text: string): boolean {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    for (const _ of parser.next(token));
    if (parser.stack.length > MAX_NESTING) return true;
  }
  return false;
}

function syntaxProblem(error: YAMLError, where: { file: string; line: number }): Message {
  if (error.code === 'TAB_AS_INDENT') return message('yaml.tab', where);
  if (error.code === 'DUPLICATE_KEY') return message('yaml.keyTwice', where);
  if (error.code === 'MULTIPLE_DOCS') return message('yaml.secondDocument', where);
  return message('yaml.syntax', { ...where, error: printable(clip(error.message, 100)) });
}

export interface YamlFile {
  path: string;
  value: unknown;
  /** The line of a key. For a key that the file lacks, it is the line of the nearest group around it. */
  lineOf(keys: readonly PropertyKey[]): number;
  /** Whether the value is written out as null, and not just left blank. */
  saysNull(keys: readonly string[]): boolean;
}

/** Reads a YAML or JSON file, or `content` in its place. */
export function readYaml(path: string, content?: string): YamlFile {
  if (Buffer.byteLength(content ?? '') > MAX_FILE_BYTES) throw tooLarge(path);
  // Text pasted from a mail or a web page may have no-break spaces, which YAML does not count as spaces.
  const text = (content ?? readSmallText(path)).replaceAll('\u00a0', ' ');
  if (isTooDeep(text)) throw new UserError(message('yaml.tooDeep', { file: path, depth: MAX_NESTING }));
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });

  const [broken] = document.errors;
  if (broken)
    throw new UserError(syntaxProblem(broken, { file: path, line: lineCounter.linePos(broken.pos[0]).line }));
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
    throw new UserError(message('yaml.badAlias', { file: path, error: messageOf(error) }));
  }
}
