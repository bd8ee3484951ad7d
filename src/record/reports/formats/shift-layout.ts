/** Arranges a shift's report for print. */
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { ShiftReport } from '../shift.ts';
import { accountTable, sumRows } from './account-table.ts';
import { headlineOf } from './headline.ts';
import {
  actionTable,
  footer,
  note,
  numberOf,
  type Part,
  pairs,
  type ReportLayout,
  section,
  warning,
} from './layout.ts';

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

function rollTable(t: Words, { rolls, unlisted, ...shift }: ShiftReport): Part[] {
  const columns = ['good', 'count', 'defects', 'shippable'] as const;
  return section(
    t,
    'rolls',
    {
      '#number': 7,
      marker: 11,
      job: 12,
      closed: 18,
      verdict: 14,
      '#good': 10,
      '#ordered': 10,
      '#defects': 8,
      '#codeState.shippable': 10,
    },
    rolls.map((roll) => [
      numberOf(t, roll),
      printable(roll.marker ?? '–'),
      printable(roll.job),
      roll.closedAt ? t.time(roll.closedAt) : '–',
      headlineOf(t, roll).text,
      ...columns.map((column) => t.number(roll[column])),
    ]),
    unlisted.rolls,
    sumRows(
      t,
      rolls.map((roll) => columns.map((column) => roll[column])),
      columns.map((column) => shift[column]),
    ),
  );
}

export function shiftLayout(t: Words, shift: ShiftReport): ReportLayout {
  const {
    pass = 0,
    reworked = 0,
    fail = 0,
    scrapped = 0,
    open,
    awaitingQc,
    onHold,
    takenOff,
  } = shift.forPrint.headlines;
  return {
    title: t('shiftSummary'),
    subtitle: `${shift.line} · ${t.time(shift.from).slice(0, -3)} – ${t.time(shift.to).slice(0, -3)}`,
    parts: [
      ...warning(shift.onHold > 0 && t('rollsOnHold', { count: t.number(shift.onHold) })),
      ...warning(awaitingQc !== undefined && t('shiftAwaitsQc', { count: t.number(awaitingQc) })),
      ...warning(shift.clockUnsynchronised && t('timesInDoubt')),
      ...warning(
        shift.eventsKeptFrom !== undefined && t('shiftEventsDeleted', { time: t.time(shift.eventsKeptFrom) }),
      ),
      pairs(t, 'figures', {
        rolls: shift.rolls.length + shift.unlisted.rolls,
        'codeState.shippable': shift.shippable,
        yield: shift.yield === null ? null : t.percent(shift.yield),
        downtime: t.duration(shift.downtimeMs),
      }),
      ...note(t('yieldMethod', { shippable: t.number(shift.shippable), due: t.number(shift.due) })),
      pairs(t, 'facts', {
        'status.pass': pass,
        'status.reworked': reworked,
        'status.fail': fail,
        'status.scrapped': scrapped,
        ...(open && { 'status.open': open }),
        ...(awaitingQc && { awaitingQc }),
        ...(onHold && { onHold }),
        ...(takenOff && { takenOff }),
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
      ...rollTable(t, shift),
      ...(shift.forPrint.hasEntries ? accountTable(t, shift) : []),
      ...ordersOf(t, shift),
      ...actionTable(t, shift.actions, shift.unlisted.actions),
    ],
    footer: footer(t, shift),
  };
}
