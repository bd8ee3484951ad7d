import type { RollSummary } from '../../machines/summary.ts';
import { formatRange } from '../controller/messages.ts';
import { plural } from '../text.ts';
import type { Findings } from './checker.ts';

const MAX_STOPS = 100;
const MAX_CODES = 20;

function some(items: string[], limit: number, separator: string): string {
  const rest = items.length > limit ? [`and ${items.length - limit} more, which --json lists`] : [];
  return [...items.slice(0, limit), ...rest].join(separator);
}

function describeRoll(roll: RollSummary): string {
  const lists = { missing: roll.missing.map(formatRange), duplicated: roll.duplicates, astray: roll.strays };
  return [
    `Roll ${roll.marker ?? 'without a marker'}: ${roll.status.toUpperCase()}, ${roll.good} of ${roll.count} good`,
    ...Object.entries(lists).flatMap(([name, codes]) =>
      codes.length > 0 ? [`  ${name}: ${some(codes, MAX_CODES, ', ')}`] : [],
    ),
  ].join('\n');
}

/** The findings for a person to read. */
export function describeFindings({ scans, faults, stops, warnings, rolls }: Findings): string {
  const stopLines = [...stops, ...warnings]
    .sort((a, b) => (a.scan ?? 0) - (b.scan ?? 0))
    .map(
      ({ scan, reason, warned, message }) =>
        `Scan ${scan}: ${reason}${warned ? ' (warning)' : ''}. ${message}`,
    );
  const total = `${plural(scans, 'scan')}, ${plural(rolls.length, 'roll')}, ${faults === 0 ? 'no faults' : plural(faults, 'fault')}.`;
  return [some(stopLines, MAX_STOPS, '\n'), rolls.map(describeRoll).join('\n'), total]
    .filter(Boolean)
    .join('\n\n');
}
