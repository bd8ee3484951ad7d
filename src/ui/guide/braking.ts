/**
 * Describes how far the machine has really run on at its latest stops, so that the technician can set `table.brakes`.
 */

import type { TableState } from '../../line/state.ts';
import type { Words } from '../../locales/words.ts';

export function brakingOf(t: Words, { distance, brakes, braked }: TableState): string[] {
  const median = braked.toSorted((a, b) => a - b)[Math.floor(braked.length / 2)];
  return [
    t('table.set', { count: distance, brakes }),
    median === undefined
      ? t('table.unseen')
      : t('table.seen', { seen: braked.map(t.number).join(', '), usual: t.number(median) }),
  ];
}
