/** Handles a list that has been uploaded: shows its first rows, and names the file under which it is saved. */

import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse/sync';
import { type Message, message, type Value } from '../../../machines/message.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { CSV_OPTIONS, type Layout, layoutOf } from '../../base/files/layout.ts';
import { Archive } from '../../base/files/workbook/archive.ts';
import { contentsOf } from '../../base/files/workbook/sheets.ts';
import { clip, printable } from '../../base/text.ts';
import { jobSchema } from '../../settings/job-schema.ts';
import { wantedInList } from '../../settings/jobs/list-cells.ts';
import type { ListFile } from '../../settings/jobs/list-file.ts';
import { openList } from '../../settings/jobs/list-file.ts';
import type { ListPreview } from '../../ui/setup/calls/jobs.ts';
import { MAX_LIST_MIB } from '../../ui/setup/job-keys.ts';
import type { Context } from '../calls.ts';

const SHOWN = { sheets: 50, rows: 6, columns: 30, characters: 60 };

export async function uploadedList(upload: string, { transfers, refuse }: Context): Promise<string> {
  const path = await transfers.pathOf(upload);
  if ((await stat(path)).size > MAX_LIST_MIB * 1024 ** 2)
    refuse(message('jobs.uploadTooLarge', { mib: MAX_LIST_MIB }));
  return path;
}

/** Matches the names that `storedName` gives. */
export const STORED_NAME = /^[A-Za-z0-9-]+-[0-9a-f]{12}\.(xlsx|csv|xml|txt)$/;

/** The name includes a hash of the content, so that a list never overwrites that of another job. */
export async function storedName(path: string, given: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  // A file that ends in .json would be taken for a job, so a JSON list is saved as text.
  const ending = /\.(xlsx|csv|xml)$/i.exec(given)?.[1]?.toLowerCase() ?? 'txt';
  const words = given.replace(/\.\w*$/, '').match(/[A-Za-z0-9]+/g) ?? ['list'];
  return `${words.join('-').slice(0, 40)}-${hash.digest('hex').slice(0, 12)}.${ending}`;
}

/** Replaces a path in the values of a message, so that the person reads the name of their file, and not the upload's. */
export function withFileName({ id, values = {} }: Message, path: string, name: string): Message {
  function replaced(value: Value): Value {
    if (typeof value === 'string') return value.replaceAll(path, () => name);
    if (typeof value !== 'object' || value === null) return value;
    return 'id' in value
      ? withFileName(value, path, name)
      : value.map((inner) => withFileName(inner, path, name));
  }
  return {
    id,
    values: Object.fromEntries(Object.entries(values).map(([key, value]) => [key, replaced(value)])),
  };
}

/** The problem without the path in front of it. The preview is about only one file, so it need not name it. */
function withoutFile(problem: Message): Message {
  const inner = problem.values?.problem;
  if (inner && typeof inner === 'object' && 'id' in inner) return inner;
  return problem;
}

/** A text file has no sheets. A broken workbook gives none either, and its fault is reported when it is read. */
async function sheetsOf(path: string): Promise<string[]> {
  try {
    const { sheets } = await contentsOf(await Archive.open(await readFile(path)));
    return sheets.slice(0, SHOWN.sheets).map(({ name }) => name);
  } catch {
    return [];
  }
}

function layoutIn(lines: ListFile, column?: string): Layout | null {
  try {
    const names = { column: 'list.column', skip: 'list.skip' };
    return layoutOf(lines, { ...wantedInList(jobSchema.parse({})), column, skip: lines.skip, names });
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

export async function previewOf(path: string, asked: string | null): Promise<ListPreview> {
  const sheets = await sheetsOf(path);
  const sheet = sheets.length > 1 ? (asked ?? sheets[0] ?? null) : null;
  const lines = await openList({ file: path, sheet: sheet ?? undefined }).catch((error: unknown) =>
    Promise.reject(new UserError(withoutFile(problemOf(error)))),
  );
  await lines.close();
  const found = layoutIn(lines);
  const { delimiter = null, leading = [], header } = found ?? layoutIn(lines, '1') ?? {};
  const top = leading.find(({ cells }) => cells === header)?.line ?? 1;
  // The preview begins at the heading, because a title above it could fill all the rows that are shown.
  const filled = lines.sample
    .slice(top - 1)
    .filter((line) => line.trim() !== '')
    .slice(0, 2 * SHOWN.rows);
  const rows: string[][] =
    delimiter === null || lines.isSheet
      ? filled.map((line) => (lines.isSheet ? line.split('\t') : [line]))
      : parse(filled.join('\n'), { ...CSV_OPTIONS, delimiter, skip_records_with_error: true });
  const shown = (cell: string): string => printable(clip(cell.trim(), SHOWN.characters));
  return {
    sheets,
    sheet,
    column: found && found.column + 1,
    rows: rows.slice(0, SHOWN.rows).map((row) => row.slice(0, SHOWN.columns).map(shown)),
  };
}
