import { useEffect } from 'preact/hooks';

/** Keys that follow each other faster than this come from a scanner and not from a person. */
const BURST_MS = 60;

/**
 * Ignores a scanner's keystrokes outside text fields. A scanner in keyboard mode also types into the line's own screen,
 * where its Enter would press the last button again.
 */
export function useNoTyping(): void {
  useEffect(() => {
    let typedAt = -Infinity;
    function onKey(event: KeyboardEvent): void {
      const isBurst = event.timeStamp - typedAt < BURST_MS && !event.repeat;
      typedAt = event.timeStamp;
      if (!isBurst || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      event.stopPropagation();
    }
    document.addEventListener('keydown', onKey, true);
    return () => document.removeEventListener('keydown', onKey, true);
  }, []);
}
