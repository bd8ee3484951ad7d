/**
 * A layout is a report as headings, facts and tables, in one language. `html.tsx` and `pdf.ts` each draw it. This file has
 * the parts that the layouts of a roll, a shift and an order share.
 */

import type { RollSummary } from '../../../../machines/ledger/verdict.ts';
import type { LabelId } from '../../../../machines/message.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { LoggedAction } from '../action-log.ts';
import type { Stretch } from '../findings.ts';
import type { Ordered, Provenance } from '../rows.ts';
import type { MapSymbol } from './map-symbols.ts';
import { describeAction, who } from './phrases.ts';

/** At most this many ranges or codes are listed in one note. */
const MAX_IN_NOTE = 60;

export interface Column {
  title: string;
  /** The column's share of the table's width, from 0 to 1. */
  width: number;
  isNumber: boolean;
}

/** A row below a table's own. Its label takes up the columns that its cells leave free. The last such row is the total. */
export type SumRow = [label: string, ...cells: string[]];

export type Part =
  | { type: 'heading' | 'note' | 'warning'; text: string }
  | { type: 'facts' | 'figures'; pairs: [label: string, value: string][] }
  | { type: 'table'; columns: Column[]; rows: string[][]; sums: SumRow[] }
  | { type: 'map'; count: number; seen: Stretch; missing: Stretch[]; symbols: MapSymbol[] };

export interface ReportLayout {
  title: string;
  subtitle: string;
  verdict?: { text: string; colour: string };
  parts: Part[];
  footer: string[];
}

export const WARNING = { colour: '#946200', tint: '#fff6d9' };

/**
 * A heading and a table. `widths` gives the id of each column's title and its width in per cent. A # before the id
 * makes it a column of numbers, which is aligned to the right.
 */
export function section(
  t: Words,
  heading: LabelId,
  widths: Partial<Record<LabelId | `#${LabelId}`, number>>,
  rows: string[][],
  unlisted = 0,
  sums: SumRow[] = [],
): Part[] {
  const columns = Object.entries(widths).map(([key, width]) => ({
    title: t(key.replace('#', '') as LabelId),
    width: width / 100,
    isNumber: key.startsWith('#'),
  }));
  return [
    { type: 'heading', text: t(heading) },
    rows.length > 0 ? { type: 'table', columns, rows, sums } : { type: 'note', text: t('none') },
    ...note(unlisted > 0 && t('unlisted', { count: t.number(unlisted) })),
  ];
}

export function note(text: string | false): Part[] {
  return text ? [{ type: 'note', text }] : [];
}

export function warning(text: string | false): Part[] {
  return text ? [{ type: 'warning', text }] : [];
}

export function pairs(
  t: Words,
  type: 'facts' | 'figures',
  values: Partial<Record<LabelId, string | number | null>>,
): Part {
  const shown = (value: string | number | null): string =>
    typeof value === 'number' ? t.number(value) : printable(value ?? '–');
  return { type, pairs: Object.entries(values).map(([key, value]) => [t(key as LabelId), shown(value)]) };
}

export function listNote(t: Words, label: LabelId, items: string[], unlisted = 0): Part[] {
  const rest = items.length + unlisted - MAX_IN_NOTE;
  const more = rest > 0 ? `. ${t('unlisted', { count: t.number(rest) })}` : '';
  return note(items.length > 0 && `${t(label)}: ${printable(items.slice(0, MAX_IN_NOTE).join(', '))}${more}`);
}

export function actionTable(t: Words, actions: LoggedAction[], unlisted: number): Part[] {
  const rows = actions.map((logged) => [t.time(logged.time), who(t, logged), describeAction(t, logged)]);
  return section(t, 'actions', { time: 21, who: 29, what: 50 }, rows, unlisted);
}

export function footer(t: Words, { madeAt, version, seal, timeZone: zone }: Provenance): string[] {
  return [t('made', { time: t.time(madeAt), version, zone }), t('seal', { seal })];
}

export function orderFacts(t: Words, { order, customer }: Ordered): Part[] {
  return order ? [pairs(t, 'facts', { orderName: order, ...(customer && { customerName: customer }) })] : [];
}

type Named = Pick<RollSummary, 'id' | 'lane'>;

export function rollNameOf(t: Words, { id, lane }: Named): string {
  return t('rollNumber', { id }) + (lane ? ` · ${t('rollInLane', { lane })}` : '');
}

/** A roll's number and lane, short enough for a narrow column. */
export const numberOf = (t: Words, { id, lane }: Named): string =>
  lane ? `${id} ${t('rollInLane', { lane })}` : String(id);
