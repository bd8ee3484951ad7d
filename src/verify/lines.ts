import { createReadStream } from 'node:fs';
import { UserError, unreadable } from '../errors.ts';
import { encodingOf } from '../text.ts';

/** Room for the longest report of a recording. The rest of a longer line is dropped as it comes. */
const MAX_LINE_LENGTH = 16_384;

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

async function* textOf(path: string): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let start = Buffer.alloc(0);
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      if (decoder) yield decoder.decode(chunk, { stream: true });
      else {
        start = Buffer.concat([start, chunk]);
        if (start.length < 4) continue;
        decoder = new TextDecoder(encodingOf(start));
        const text = decoder.decode(start, { stream: true });
        if (looksBinary(text))
          throw new UserError('this is not a text file. Save it as plain text, one code a line.');
        yield text;
      }
    }
  } catch (error) {
    throw unreadable(nameOf(path), error);
  }
  yield decoder ? decoder.decode() : start.toString();
}

/** A stray control character is a bad code. A file full of them is a spreadsheet, an archive or a picture. */
function looksBinary(text: string): boolean {
  const sample = [...text.slice(0, 1024)];
  const odd = sample.filter((character) => character < '\t' || character === '\ufffd').length;
  return sample.length >= 64 && odd > sample.length / 4;
}

/**
 * Streams a file, or standard input for "-", as trimmed lines that may end in CR, LF or both. An error from
 * `onLine` gets the file and the line put before it.
 */
export async function readLines(path: string, onLine: (line: string) => void): Promise<void> {
  let number = 0;
  const deliver = (line: string): void => {
    number++;
    try {
      onLine(line.slice(0, MAX_LINE_LENGTH).trim());
    } catch (error) {
      throw error instanceof UserError ? new UserError(`${nameOf(path)}:${number} ${error.message}`) : error;
    }
  };
  let rest = '';
  let endedInCr = false;
  for await (const text of textOf(path)) {
    const lines = (rest + (endedInCr && text.startsWith('\n') ? text.slice(1) : text)).split(/\r\n|\r|\n/);
    endedInCr = text.endsWith('\r');
    rest = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH);
    for (const line of lines) deliver(line);
  }
  if (rest !== '') deliver(rest);
}
