/**
 * Arranges the data of a report as headings, facts and tables, in one language. `html.tsx` and `pdf.ts` each draw the
 * result.
 */

import type { RollSummary } from '../../../../machines/ledger/verdict.ts';
import type { LabelId } from '../../../../machines/message.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { LoggedAction } from '../action-log.ts';
import type { Removal, Stretch } from '../findings.ts';
import type { OrderReport } from '../order.ts';
import type { RollReport } from '../roll.ts';
import type { Ordered, Provenance } from '../rows.ts';
import type { ShiftReport } from '../shift.ts';
import type { MapSymbol } from './map-symbols.ts';
import { markedDefectRows } from './marked-defects.ts';
import { cutOf, describeAction, happened, resolutionOf, verdictOf, who } from './phrases.ts';

/** At most this many ranges or codes are listed in one note. */
const MAX_IN_NOTE = 60;

export interface Column {
  title: string;
  /** The column's share of the table's width, from 0 to 1. */
  width: number;
  isNumber: boolean;
}

export type Part =
  | { type: 'heading' | 'note' | 'warning'; text: string }
  | { type: 'facts' | 'figures'; pairs: [label: string, value: string][] }
  | { type: 'table'; columns: Column[]; rows: string[][] }
  | { type: 'map'; count: number; seen: Stretch; missing: Stretch[]; symbols: MapSymbol[] };

export interface ReportLayout {
  title: string;
  subtitle: string;
  verdict?: { text: string; colour: string };
  parts: Part[];
  footer: string[];
}

const colours = {
  pass: '#067647',
  reworked: '#175cd3',
  fail: '#b42318',
  scrapped: '#b42318',
  open: '#475467',
} satisfies Record<RollSummary['status'], string>;

export const WARNING = { colour: '#946200', tint: '#fff6d9' };

/**
 * The verdict that a report shows at its top. A roll that could otherwise ship shows "Awaiting QC" until its result is
 * in. A failed roll shows as failed at once.
 */
export function headlineOf(
  t: Words,
  { status, awaitingQuality }: Pick<RollSummary, 'status' | 'awaitingQuality'>,
): NonNullable<ReportLayout['verdict']> {
  return awaitingQuality && (status === 'pass' || status === 'reworked')
    ? { text: t('awaitingQc'), colour: WARNING.colour }
    : { text: t(`status.${status}`), colour: colours[status] };
}

/**
 * A heading and a table. `widths` gives the id of each column's title and its width in per cent. A # before the id
 * makes it a column of numbers, which is aligned to the right.
 */
function section(
  t: Words,
  heading: LabelId,
  widths: Partial<Record<LabelId | `#${LabelId}`, number>>,
  rows: string[][],
  unlisted = 0,
): Part[] {
  const columns = Object.entries(widths).map(([key, width]) => ({
    title: t(key.replace('#', '') as LabelId),
    width: width / 100,
    isNumber: key.startsWith('#'),
  }));
  return [
    { type: 'heading', text: t(heading) },
    rows.length > 0 ? { type: 'table', columns, rows } : { type: 'note', text: t('none') },
    ...note(unlisted > 0 && t('unlisted', { count: t.number(unlisted) })),
  ];
}

function note(text: string | false): Part[] {
  return text ? [{ type: 'note', text }] : [];
}

function warning(text: string | false): Part[] {
  return text ? [{ type: 'warning', text }] : [];
}

function removals(t: Words, heading: LabelId, list: Removal[], unlisted: number): Part[] {
  const rows = list.map((removal) => [t.number(removal.position), cutOf(t, removal)]);
  return section(t, heading, { '#position': 18, what: 82 }, rows, unlisted);
}

function pairs(
  t: Words,
  type: 'facts' | 'figures',
  values: Partial<Record<LabelId, string | number | null>>,
): Part {
  const shown = (value: string | number | null): string =>
    typeof value === 'number' ? t.number(value) : printable(value ?? '–');
  return { type, pairs: Object.entries(values).map(([key, value]) => [t(key as LabelId), shown(value)]) };
}

function listNote(t: Words, label: LabelId, items: string[], unlisted = 0): Part[] {
  const rest = items.length + unlisted - MAX_IN_NOTE;
  const more = rest > 0 ? `. ${t('unlisted', { count: t.number(rest) })}` : '';
  return note(items.length > 0 && `${t(label)}: ${printable(items.slice(0, MAX_IN_NOTE).join(', '))}${more}`);
}

function actionTable(t: Words, actions: LoggedAction[], unlisted: number): Part[] {
  const rows = actions.map((logged) => [t.time(logged.time), who(t, logged), describeAction(t, logged)]);
  return section(t, 'actions', { time: 21, who: 29, what: 50 }, rows, unlisted);
}

function footer(t: Words, { madeAt, version, seal }: Provenance): string[] {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  return [t('made', { time: t.time(madeAt), version, zone }), t('seal', { seal })];
}

function orderFacts(t: Words, { order, customer }: Ordered): Part[] {
  return order ? [pairs(t, 'facts', { orderName: order, ...(customer && { customerName: customer }) })] : [];
}

/** A table of the orders in a shift, each with its customer and its rolls. */
function ordersOf(t: Words, { rolls }: ShiftReport): Part[] {
  const rows = new Map<string, [order: string, customer: string, rolls: string]>();
  for (const { id, order, customer = '–' } of rolls) {
    if (!order) continue;
    const key = JSON.stringify([order, customer]);
    const before = rows.get(key)?.[2];
    rows.set(key, [printable(order), printable(customer), before ? `${before}, ${id}` : String(id)]);
  }
  return rows.size > 0
    ? section(t, 'orderNames', { orderName: 25, customerName: 30, rolls: 45 }, [...rows.values()])
    : [];
}

type Named = Pick<RollReport, 'id' | 'lane'>;

export function rollNameOf(t: Words, { id, lane }: Named): string {
  return t('rollNumber', { id }) + (lane ? ` · ${t('rollInLane', { lane })}` : '');
}

/** A roll's number and lane, short enough for a narrow column. */
const numberOf = (t: Words, { id, lane }: Named): string =>
  lane ? `${id} ${t('rollInLane', { lane })}` : String(id);

export function rollLayout(t: Words, roll: RollReport): ReportLayout {
  const { count, unread, unlisted } = roll;
  const marked = markedDefectRows(t, roll.faults);
  const ranges = (list: RollReport['missing']): string[] => list.map((range) => t.range(range));
  return {
    title: t('rollReport'),
    subtitle: [roll.line, rollNameOf(t, roll), roll.marker].filter(Boolean).join(' · '),
    verdict: headlineOf(t, roll),
    parts: [
      ...warning(roll.awaitingQuality && t('rollAwaitsQc')),
      ...warning(roll.clockUnsynchronised && t('timesInDoubt')),
      ...note(roll.closedAt === null && t('provisional')),
      ...orderFacts(t, roll),
      pairs(t, 'facts', {
        line: roll.line,
        marker: roll.marker,
        firstCode: roll.firstCode,
        opened: t.time(roll.openedAt),
        job: roll.job,
        roll: String(roll.id),
        lastCode: roll.lastCode,
        closed: roll.closedAt && t.time(roll.closedAt),
      }),
      { type: 'heading', text: t('quantities') },
      pairs(t, 'figures', {
        ordered: count,
        good: roll.good,
        missing: roll.missingCount,
        removed: roll.removedCount,
        unread,
      }),
      ...note(
        `${t.number(count)} = ${[roll.good, roll.missingCount, roll.removedCount, unread].map(t.number).join(' + ')}. ` +
          `${t('replaced')}: ${t.number(roll.replaced)}. ${t('splices')}: ${t.number(roll.splices)}.`,
      ),
      ...listNote(t, 'missing', ranges(roll.missing)),
      ...listNote(t, 'removed', ranges(roll.removed)),
      ...listNote(t, 'duplicates', roll.duplicates),
      ...listNote(t, 'strays', roll.strays),
      { type: 'heading', text: t('map') },
      {
        type: 'map',
        count,
        seen: [roll.firstPosition, roll.firstPosition - 1 + count - unread],
        missing: roll.missingAt,
        symbols: roll.map,
      },
      ...listNote(
        t,
        'missingPositions',
        roll.missingAt.map((ends) => [...new Set(ends)].map(t.number).join('–')),
      ),
      ...(marked.length > 0
        ? section(
            t,
            'markedDefects',
            { '#number': 7, '#fromStart': 13, '#fromEnd': 13, reason: 18, markOnWeb: 32, resolution: 17 },
            marked,
            unlisted.faults,
          )
        : []),
      ...section(
        t,
        'defects',
        { '#number': 7, '#position': 11, time: 13, happened: 37, resolution: 32 },
        roll.faults.map((fault) => [
          String(fault.defect),
          t.number(fault.position),
          t.time(fault.time),
          happened(t, fault),
          resolutionOf(t, fault),
        ]),
        unlisted.faults,
      ),
      ...removals(t, 'splices', roll.cuts, unlisted.cuts),
      ...(roll.peeled.length > 0 ? removals(t, 'peeledOff', roll.peeled, unlisted.peeled) : []),
      ...section(
        t,
        'blocks',
        { '#number': 7, '#position': 11, time: 21, verdict: 61 },
        roll.blocks.map((block) => [
          String(block.block),
          t.number(block.position),
          t.time(block.time),
          verdictOf(t, block),
        ]),
        unlisted.blocks,
      ),
      ...section(
        t,
        'stops',
        { time: 21, reason: 29, '#duration': 18, resumedBy: 32 },
        roll.stops.map(({ from, to, causes, durationMs, resumedBy }) => [
          t.time(from),
          causes.map(t.reason).join(', '),
          to ? t.duration(durationMs) : t('ongoing', { duration: t.duration(durationMs) }),
          resumedBy ? who(t, resumedBy) : '–',
        ]),
        unlisted.stops,
      ),
      ...actionTable(t, roll.actions, unlisted.actions),
    ],
    footer: footer(t, roll),
  };
}

export function shiftLayout(t: Words, shift: ShiftReport): ReportLayout {
  const { pass = 0, reworked = 0, fail = 0, scrapped = 0 } = shift.statuses;
  const { pass: passWaits = 0, reworked: reworkedWaits = 0 } = shift.awaitingStatuses;
  const waiting = passWaits + reworkedWaits;
  return {
    title: t('shiftSummary'),
    subtitle: `${shift.line} · ${t.time(shift.from).slice(0, -3)} – ${t.time(shift.to).slice(0, -3)}`,
    parts: [
      ...warning(waiting > 0 && t('shiftAwaitsQc', { count: t.number(waiting) })),
      ...warning(shift.clockUnsynchronised && t('timesInDoubt')),
      pairs(t, 'figures', {
        rolls: shift.rolls.length + shift.unlisted.rolls,
        good: shift.shippable,
        yield: shift.yield === null ? null : t.percent(shift.yield),
        downtime: t.duration(shift.downtimeMs),
      }),
      ...note(t('yieldMethod')),
      pairs(t, 'facts', {
        'status.pass': pass - passWaits,
        'status.reworked': reworked - reworkedWaits,
        'status.fail': fail,
        'status.scrapped': scrapped,
        ...(waiting > 0 && { awaitingQc: waiting }),
      }),
      ...section(
        t,
        'downtime',
        { reason: 46, '#stops': 18, '#duration': 18, '#share': 18 },
        shift.downtime.map(({ reason, stops, durationMs }) => [
          t.reason(reason),
          t.number(stops),
          t.duration(durationMs),
          t.percent(durationMs / (shift.downtimeMs || 1)),
        ]),
      ),
      ...section(
        t,
        'rolls',
        {
          '#number': 7,
          marker: 14,
          job: 13,
          closed: 21,
          verdict: 17,
          '#good': 10,
          '#ordered': 9,
          '#defects': 9,
        },
        shift.rolls.map((roll) => [
          numberOf(t, roll),
          roll.marker ?? '–',
          roll.job,
          roll.closedAt ? t.time(roll.closedAt) : '–',
          headlineOf(t, roll).text,
          ...[roll.good, roll.count, roll.defects].map(t.number),
        ]),
        shift.unlisted.rolls,
      ),
      ...ordersOf(t, shift),
      ...actionTable(t, shift.actions, shift.unlisted.actions),
    ],
    footer: footer(t, shift),
  };
}

export function orderLayout(t: Words, order: OrderReport): ReportLayout {
  const { fail = 0, open = 0 } = order.statuses;
  return {
    title: t('orderSummary'),
    subtitle: `${order.line} · ${printable(order.order)}`,
    parts: [
      ...warning(fail > 0 && t('orderHasFailed', { count: t.number(fail) })),
      ...warning(order.awaitingQuality && t('orderAwaitsQc')),
      ...warning(order.unrecorded > 0 && t('orderUnrecorded', { count: t.number(order.unrecorded) })),
      ...warning(order.clockUnsynchronised && t('timesInDoubt')),
      ...note((open > 0 || order.unread > 0) && t('orderUnfinished')),
      ...orderFacts(t, order),
      { type: 'heading', text: t('quantities') },
      pairs(t, 'figures', {
        ordered: order.total,
        good: order.good,
        missing: order.missingCount,
        unread: order.unread,
      }),
      ...note(t('orderMethod')),
      ...listNote(
        t,
        'toReprint',
        order.missing.map((range) => t.range(range)),
        order.unlisted.missing,
      ),
      ...section(
        t,
        'rolls',
        { '#number': 7, firstCode: 17, lastCode: 17, closed: 21, verdict: 18, '#good': 10, '#missing': 10 },
        order.rolls.map((roll) => [
          numberOf(t, roll),
          printable(roll.firstCode ?? '–'),
          printable(roll.lastCode ?? '–'),
          roll.closedAt ? t.time(roll.closedAt) : '–',
          headlineOf(t, roll).text,
          ...[roll.good, roll.missingCount + roll.removedCount].map(t.number),
        ]),
        order.unlisted.rolls,
      ),
    ],
    footer: footer(t, order),
  };
}
