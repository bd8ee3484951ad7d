/** Finds a workbook's parts, and the sheet that is meant. */

import { posix } from 'node:path';
import { type Message, message, verbatim } from '../../../../machines/message.ts';
import { ExplainedError, UserError } from '../../errors.ts';
import { clip, printable } from '../../text.ts';
import type { Archive } from './archive.ts';
import { MAX_INDEX_BYTES } from './limits.ts';

const SHEETS_NAMED = 20;

export interface SheetChoice {
  /** A sheet's name, or its number counted from 1. */
  sheet?: string | undefined;
  /** The name of the flag or setting that chooses the sheet, which error messages mention. */
  setting: string;
}

interface Sheet {
  number: number;
  name: string;
  path: string;
}

interface Link {
  id: string | undefined;
  type: string;
  path: string;
}

export interface Contents {
  sheets: Sheet[];
  texts: string | undefined;
  styles: string | undefined;
  isFrom1904: boolean;
}

async function linksOf(archive: Archive, part: string): Promise<Link[]> {
  const folder = posix.dirname(`/${part}`);
  const path = posix.join(folder, '_rels', `${posix.basename(part)}.rels`).slice(1);
  const links: Link[] = [];
  if (!archive.has(path)) return links;
  await archive.read(path, MAX_INDEX_BYTES, 'workbook.linksTooLarge', {
    open(_, attributes) {
      const { Id: id, Type: type = '', Target: target } = attributes();
      if (target)
        links.push({ id, type: posix.basename(type), path: posix.resolve(folder, target).slice(1) });
    },
  });
  return links.filter((link) => archive.has(link.path) || link.type === 'worksheet');
}

const pathOf = (links: Link[], type: string): string | undefined =>
  links.find((link) => link.type === type)?.path;

export async function contentsOf(archive: Archive): Promise<Contents> {
  const main = pathOf(await linksOf(archive, ''), 'officeDocument') ?? 'xl/workbook.xml';
  const links = await linksOf(archive, main);
  if (!main.endsWith('.xml') || pathOf(links, 'worksheet') === undefined)
    throw new UserError(message('workbook.otherArchive'));
  const paths = new Map(links.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]));
  const sheets: Sheet[] = [];
  let isFrom1904 = false;
  await archive.read(main, MAX_INDEX_BYTES, 'workbook.namesTooLarge', {
    open(tag, attributes) {
      const { name = '', id, date1904 } = attributes();
      if (tag === 'workbookPr') isFrom1904 ||= date1904 === '1' || date1904 === 'true';
      const path = tag === 'sheet' && paths.get(id);
      if (!path) return;
      paths.delete(id);
      sheets.push({ number: sheets.length + 1, name, path });
    },
  });
  return { sheets, texts: pathOf(links, 'sharedStrings'), styles: pathOf(links, 'styles'), isFrom1904 };
}

async function isFilled(archive: Archive, { path }: Sheet): Promise<boolean> {
  let hasValue = false;
  const open = (name: string): void => {
    hasValue ||= name === 'v' || name === 'is' || name === 'f';
  };
  for await (const _ of archive.stream(path, { open })) if (hasValue) break;
  return hasValue;
}

/** Lists sheets for a message, as in: 2 ("March"), 3 ("April"). */
function describe(sheets: Sheet[]): Message {
  const named = sheets
    .slice(0, SHEETS_NAMED)
    .map(({ number, name }) => `${number} ("${printable(clip(name, 31))}")`)
    .join(', ');
  return sheets.length > SHEETS_NAMED
    ? message('workbook.sheetsAndMore', { sheets: named })
    : verbatim(named);
}

/**
 * The path of the sheet that the user named, or else of the only one that is not empty. Excel often adds empty sheets
 * by itself.
 */
export async function chooseSheet(
  archive: Archive,
  sheets: Sheet[],
  { sheet, setting }: SheetChoice,
): Promise<string> {
  if (sheet !== undefined) {
    const plain = (name: string): string => name.normalize().trim().toLowerCase();
    const named = sheets.find(({ name }) => plain(name) === plain(sheet)) ?? sheets[Number(sheet) - 1];
    if (named) return named.path;
    throw new UserError(
      message('workbook.noSuchSheet', {
        sheet: printable(clip(sheet, 40)),
        setting,
        sheets: describe(sheets),
      }),
    );
  }
  const filled: Sheet[] = [];
  for (const candidate of sheets) if (await isFilled(archive, candidate)) filled.push(candidate);
  if (filled.length > 1)
    throw new UserError(message('workbook.severalSheets', { sheets: describe(filled), setting }));
  const only = filled[0] ?? sheets[0];
  if (!only) throw new ExplainedError(message('workbook.noSheets'));
  return only.path;
}
