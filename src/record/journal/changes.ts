/** What has changed between two sets of settings, for the audit trail. */
import { isGroup } from '../../base/json.ts';

/** A key that is new has no `from`, and one that is gone has no `to`. */
export interface Change {
  key: string;
  from?: unknown;
  to?: unknown;
}

/**
 * Compares nested groups key by key. A changed value deep inside is reported with a dotted key, such as `faults.gap`.
 */
export function changesBetween(from: unknown, to: unknown, key = ''): Change[] {
  if (!isGroup(from ?? {}) || !isGroup(to ?? {}) || (from ?? to ?? null) === null)
    return JSON.stringify(from) === JSON.stringify(to) ? [] : [{ key, from, to }];
  const [before, after] = [new Map(Object.entries(from ?? {})), new Map(Object.entries(to ?? {}))];
  return [...new Set([...after.keys(), ...before.keys()])].flatMap((name) =>
    changesBetween(before.get(name), after.get(name), key ? `${key}.${name}` : name),
  );
}
