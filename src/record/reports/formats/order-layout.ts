/** Arranges an order's report for print. */
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { OrderReport } from '../order.ts';
import { goodIn } from '../roll-entry.ts';
import { accountTable, sumRows } from './account-table.ts';
import { headlineOf } from './headline.ts';
import {
  footer,
  listNote,
  note,
  numberOf,
  orderFacts,
  type Part,
  pairs,
  type ReportLayout,
  section,
  warning,
} from './layout.ts';

function rollsToCheck(t: Words, { toCheck, unlisted }: OrderReport): Part[] {
  if (toCheck.length === 0) return [];
  return section(
    t,
    'rollsToCheck',
    { roll: 18, uid: 22, firstCode: 23, lastCode: 23, '#codeState.unknown': 14 },
    toCheck.map((roll) => [
      roll.roll === null ? t('notOnRecord') : numberOf(t, { ...roll, id: roll.roll }),
      ...[roll.uid, roll.first, roll.last].map(printable),
      t.number(roll.count),
    ]),
    unlisted.toCheck,
  );
}

function rollTable(t: Words, { rolls, good, countedElsewhere, notInRows, unlisted }: OrderReport): Part[] {
  return section(
    t,
    'rolls',
    { '#number': 7, firstCode: 20, lastCode: 20, closed: 21, verdict: 20, '#good': 12 },
    rolls.map((roll) => [
      numberOf(t, roll),
      printable(roll.firstCode ?? '–'),
      printable(roll.lastCode ?? '–'),
      roll.closedAt ? t.time(roll.closedAt) : '–',
      headlineOf(t, roll).text,
      t.number(roll.good),
    ]),
    unlisted.rolls,
    sumRows(
      t,
      rolls.map((roll) => [roll.good]),
      [good],
      {
        countedElsewhere: [goodIn(countedElsewhere)],
        notInRows: [goodIn(notInRows)],
      },
    ),
  );
}

export function orderLayout(t: Words, order: OrderReport): ReportLayout {
  const { account, onHold } = order;
  const { fail = 0, open = 0 } = order.statuses;
  return {
    title: t('orderSummary'),
    subtitle: `${order.line} · ${printable(order.order)}`,
    parts: [
      ...warning(onHold > 0 && t('rollsOnHold', { count: t.number(onHold) })),
      ...warning(fail > 0 && t('orderHasFailed', { count: t.number(fail) })),
      ...warning(order.awaitingQuality && t('orderAwaitsQc')),
      ...warning(account.unknown > 0 && t('orderHasUnknown', { count: t.number(account.unknown) })),
      ...warning(order.clockUnsynchronised && t('timesInDoubt')),
      ...note((open > 0 || order.unread > 0) && t('orderUnfinished')),
      ...orderFacts(t, order),
      { type: 'heading', text: t('quantities') },
      pairs(t, 'figures', {
        ordered: order.total,
        'codeState.shippable': account.shippable,
        'codeState.held': account.held,
        'codeState.unknown': account.unknown,
      }),
      pairs(t, 'figures', {
        'codeState.scrapped': account.scrapped,
        'codeState.removed': account.removed,
        'codeState.missing': account.missing,
        'codeState.due': account.due,
      }),
      ...note(t('orderMethod')),
      ...listNote(
        t,
        'toReprint',
        order.missing.map((range) => t.range(range)),
        order.unlisted.missing,
      ),
      ...warning(order.missingCount > 0 && order.missing.length === 0 && t('orderListLost')),
      ...rollsToCheck(t, order),
      ...rollTable(t, order),
      ...(order.rolls.length > 0 ? accountTable(t, order) : []),
    ],
    footer: footer(t, order),
  };
}
