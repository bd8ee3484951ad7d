/** Puts into words why a roll is on hold, for the pages and for `rollcall ctl`. */

import { printable } from '../../base/text.ts';
import type { Words } from '../../locales/words.ts';

/** A roll that is not on record has no number, and is known only by its uid. */
export interface NamedRoll {
  roll: number | null;
  uid: string;
}

export function nameOfRoll(t: Words, { roll, uid }: NamedRoll): string {
  return t('rollNumber', { id: roll ?? printable(uid) });
}

/** `holds` is any text, because the plant page may hear from a newer controller. */
export function whyOnHold(
  t: Words,
  {
    holds = [],
    sharesWith = [],
  }: { holds?: readonly string[] | undefined; sharesWith?: readonly NamedRoll[] },
): string {
  const rolls = sharesWith.map(({ roll, uid }) => roll ?? printable(uid)).join(', ');
  return holds
    .map((hold) =>
      hold === 'duplicate' && rolls
        ? t('stock.sharesWith', { count: sharesWith.length, rolls })
        : printable(t.named('hold', hold)),
    )
    .join(' ');
}
