/** What the technician needs to set `table.brakes`. */

import type { TableState } from '../../line/state.ts';
import type { Words } from '../../locales/words.ts';

export function brakingOf(t: Words, { distance, brakes, braked }: TableState): string[] {
  const usual = braked.toSorted((one, other) => one - other)[braked.length >> 1];
  return [
    t('table.set', { distance: t.number(distance), brakes: t.number(brakes) }),
    usual === undefined
      ? t('table.unseen')
      : t('table.seen', { seen: braked.map(t.number).join(', '), usual: t.number(usual) }),
  ];
}
