/** The rows of sums below a table of rolls, and the table that gives each roll's codes by their state. */
import { codeStates } from '../../../../machines/ledger/entry.ts';
import type { LabelId } from '../../../../machines/message.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { Differences } from '../order-account.ts';
import { type RollEntry, type StateCounts, sumOf } from '../roll-entry.ts';
import { numberOf, type Part, type SumRow, section } from './layout.ts';

/**
 * The rows that lead from a table's own rows to its total. A row that would have only zeros is left out. If the table
 * does not list every roll, one row stands for the rest.
 */
export function sumRows(
  t: Words,
  rows: number[][],
  total: number[],
  { countedElsewhere = [], notInRows = [] }: Partial<Record<keyof Differences, number[]>> = {},
): SumRow[] {
  const deducted = countedElsewhere.map((count) => 0 - count);
  const further = total.map(
    (sum, column) => sum - sumOf([...rows, deducted, notInRows].map((row) => row[column] ?? 0)),
  );
  const steps: [LabelId, number[]][] = [
    ['furtherRolls', further],
    ['countedElsewhere', deducted],
    ['notInRows', notInRows],
  ];
  return [...steps.filter(([, counts]) => counts.some(Boolean)), ['sumOfRows', total] as const].map(
    ([label, counts]) => [t(label), ...counts.map(t.number)],
  );
}

interface Accounted extends Partial<Differences> {
  rolls: RollEntry[];
  account: StateCounts;
  unlisted: { rolls: number };
}

/** A state that no code is in gets no column. */
export function accountTable(t: Words, report: Accounted): Part[] {
  const { rolls, account, countedElsewhere, notInRows } = report;
  const states = codeStates.filter((state) => account[state] > 0 || countedElsewhere?.[state]);
  const cellsOf = (counts: StateCounts): number[] => [
    sumOf(Object.values(counts)),
    ...states.map((state) => counts[state]),
  ];
  const width = Math.min(18, 72 / (states.length + 1));
  return section(
    t,
    'accountByRoll',
    {
      '#number': 7,
      uid: 93 - width * (states.length + 1),
      '#ordered': width,
      ...Object.fromEntries(states.map((state) => [`#codeState.${state}`, width])),
    },
    rolls.map((roll) => [numberOf(t, roll), printable(roll.uid), ...cellsOf(roll.account).map(t.number)]),
    report.unlisted.rolls,
    sumRows(
      t,
      rolls.map((roll) => cellsOf(roll.account)),
      cellsOf(account),
      {
        ...(countedElsewhere && { countedElsewhere: cellsOf(countedElsewhere) }),
        ...(notInRows && { notInRows: cellsOf(notInRows) }),
      },
    ),
  );
}
