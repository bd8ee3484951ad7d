import type { Cause } from '../../../machines/job/reasons.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { plural } from '../../base/text.ts';
import { explain } from '../../line/explain.ts';
import { english } from '../../locales/english.ts';
import type { Findings } from './checker.ts';

const MAX_STOPS = 100;
const MAX_CODES = 20;

/** Joins the first `limit` items, and says how many more there are. */
function some<T>(
  items: T[],
  limit: number,
  separator: string,
  describe: (item: T) => string = String,
): string {
  const rest = items.length > limit ? [`and ${items.length - limit} more, which --json lists`] : [];
  return [...items.slice(0, limit).map(describe), ...rest].join(separator);
}

function describeCause(cause: Cause): string {
  return `Scan ${cause.scan}: ${cause.reason}${cause.warned ? ' (warning)' : ''}. ${explain(english, cause).message}`;
}

function describeRoll(roll: RollSummary, hasMarkers: boolean): string {
  const lists = {
    missing: roll.missing.map(english.range),
    duplicated: roll.duplicates,
    astray: roll.strays,
  };
  return [
    `Roll ${roll.marker ?? (hasMarkers ? 'without a marker' : roll.id)}${roll.lane ? `, lane ${roll.lane}` : ''}: ${roll.status.toUpperCase()}, ${roll.good} of ${roll.count} good`,
    ...(roll.awaitingQuality ? ['  waiting for the result of its QC block'] : []),
    ...Object.entries(lists).flatMap(([name, codes]) =>
      codes.length > 0 ? [`  ${name}: ${some(codes, MAX_CODES, ', ')}`] : [],
    ),
  ].join('\n');
}

/** The findings for a person to read. */
export function describeFindings(
  { scans, faults, stops, warnings, rolls }: Findings,
  hasMarkers: boolean,
): string {
  const causes = [...stops, ...warnings].sort((a, b) => (a.scan ?? 0) - (b.scan ?? 0));
  const total = `${plural(scans, 'scan')}, ${plural(rolls.length, 'roll')}, ${faults === 0 ? 'no faults' : plural(faults, 'fault')}.`;
  return [
    some(causes, MAX_STOPS, '\n', describeCause),
    rolls.map((roll) => describeRoll(roll, hasMarkers)).join('\n'),
    total,
  ]
    .filter(Boolean)
    .join('\n\n');
}
