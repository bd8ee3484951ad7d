/** Parts the lines of a CSV file into cells. */

import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { UserError } from '../errors.ts';
import { CSV_OPTIONS } from './layout.ts';
import { atLine, type Lines } from './lines.ts';

/** Null for a line with a quote inside quotes, or one that it does not close. */
function plainCells(line: string, delimiter: string): string[] | null {
  const cells: string[] = [];
  for (let at = 0; at <= line.length; ) {
    const isQuoted = line[at] === '"';
    const found = line.indexOf(isQuoted ? '"' : delimiter, isQuoted ? at + 1 : at);
    if (isQuoted && (found < 0 || (found + 1 < line.length && line[found + 1] !== delimiter))) return null;
    const end = found < 0 ? line.length : found;
    cells.push(line.slice(isQuoted ? at + 1 : at, end));
    at = end + (isQuoted ? 2 : 1);
  }
  return cells;
}

/**
 * Gives each record, and the line that it ends on. csv-parse takes ten times as long as the rest of a check, so it has
 * a file only from the first line that needs it.
 */
export async function forEachRecord(
  { name, batches }: Lines,
  delimiter: string,
  onRecord: (cells: string[], line: number) => void,
): Promise<void> {
  let plainLines = 0;
  let lastLine = 0;
  function take(cells: string[], line: number): null {
    lastLine = line;
    atLine(name, line, () => onRecord(cells, line));
    return null;
  }
  async function* rest(): AsyncGenerator<string> {
    let isPlain = delimiter !== '"';
    for await (const batch of batches) {
      let at = 0;
      for (; isPlain && at < batch.length; at++) {
        const cells = plainCells(batch[at] ?? '', delimiter);
        isPlain = cells !== null;
        if (cells === null) break;
        take(cells, ++plainLines);
      }
      if (at < batch.length) yield `${batch.slice(at).join('\n')}\n`;
    }
  }
  try {
    const parser = parse({
      ...CSV_OPTIONS,
      delimiter,
      on_record: (cells: string[], { lines }) => take(cells, plainLines + lines),
    });
    await pipeline(rest(), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new UserError(
      `${name}:${lastLine + 1} a quote opens here that nothing closes. Remove it, or double it inside quotes.`,
    );
  }
}
