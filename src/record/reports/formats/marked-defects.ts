/**
 * The rows of the table of marked defects. The line ran on past these, and whoever rewinds the roll has to repair them.
 */

import type { Words } from '../../../locales/words.ts';
import type { Fault } from '../findings.ts';

function markOf(t: Words, { late, unmarked: why }: Fault): string {
  if (why) return t(`unmarked.${why}`);
  if (late === undefined) return t('mark.none');
  return late === 0 ? t('mark.made') : t('mark.late', { count: t.number(late) });
}

export function markedDefectRows(t: Words, faults: readonly Fault[]): string[][] {
  return faults
    .filter(({ marked }) => marked)
    .map((fault) => [
      String(fault.defect),
      t.number(fault.position),
      fault.fromEnd === undefined ? '–' : t.number(fault.fromEnd),
      t.reason(fault.reason),
      markOf(t, fault),
      t(`how.${fault.resolution?.how ?? 'open'}`),
    ]);
}
