/** Keeps a tap from landing on a button that has only just appeared. */

import { useEffect, useMemo, useState } from 'preact/hooks';

/** Longer than a double tap takes, and long enough for a person to notice a change and not tap. */
const MOMENT_MS = 800;

/** Whether `value` has stayed the same for so long. It is false from the very render in which it changes. */
export function useSteady(value: string, forMs = MOMENT_MS): boolean {
  // Each change makes a new object, so the wait also starts again when the value changes and then changes back.
  const current = useMemo(() => ({ value }), [value]);
  const [steady, setSteady] = useState<object | null>(null);
  useEffect(() => {
    const timer = setTimeout(() => setSteady(current), forMs);
    return () => clearTimeout(timer);
  }, [current, forMs]);
  return steady === current;
}
