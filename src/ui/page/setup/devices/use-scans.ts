/**
 * Gives a screen the scanner's scans without having them checked. If a line is running, the scanner is borrowed from
 * it.
 */

import { useEffect, useRef, useState } from 'preact/hooks';
import { isMessage, type Message } from '../../../../../machines/message.ts';
import type { Scan } from '../../../../codes/scan.ts';
import type { FreshScans } from '../../../../devices/scanner/recent-scans.ts';
import { Refusal, request } from '../../kit/api.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { useNoTyping } from './use-no-typing.ts';

const EVERY_MS = 200;
const RETRY_MS = 1000;

/**
 * The timer that returns the scanner to the line. It waits a moment, because the next screen often wants the scanner
 * too, and a scan between the two screens must not go to the line.
 */
let givingBack: number | undefined;

/** A message arrives as a new object with every answer, so it is compared by its content. */
const isSameError = (a: unknown, b: unknown): boolean =>
  a === b || (isMessage(a) && JSON.stringify(a) === JSON.stringify(b));

export function useScans(onScan: (scan: Scan) => void): { isListening: boolean; error: unknown } {
  const [t, ask] = [useWords(), useAsk()];
  const { noLine, session, stayIn } = useSetup();
  const [hasLine, token] = [!noLine, session?.token];
  const [state, setState] = useState({ isListening: false, error: null as unknown });
  const latest = useRef(onScan);
  latest.current = onScan;
  useNoTyping();

  useEffect(() => {
    let isWanted = true;
    let after: number | null = null;
    const fetchScans = (): Promise<FreshScans & { problem: Message | null }> =>
      hasLine ? request('borrow-scanner', { body: { after }, token }) : ask('devices.scans', { after });
    const show = (error: unknown): void =>
      setState((last) =>
        isSameError(last.error, error) && last.isListening === !error ? last : { isListening: !error, error },
      );
    async function poll(): Promise<void> {
      try {
        const { scans, next, problem } = await fetchScans();
        after = next;
        if (scans.length > 0) stayIn();
        for (const scan of scans) {
          if (isWanted) latest.current(scan);
          // Let the screen render, so that the next scan is handled with the state that this one has left.
          await new Promise((drawn) => setTimeout(drawn));
        }
        if (!isWanted) return;
        show(problem);
        timer = window.setTimeout(poll, EVERY_MS);
      } catch (error) {
        if (!isWanted) return;
        show(error);
        timer = window.setTimeout(poll, RETRY_MS);
      }
    }
    clearTimeout(givingBack);
    let timer = window.setTimeout(poll);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      const giveBack = (): void => void request('return-scanner', { body: {}, token }).catch(() => {});
      if (hasLine) givingBack = window.setTimeout(giveBack, RETRY_MS);
    };
  }, [hasLine, token]);

  const isInUse = hasLine && state.error instanceof Refusal && state.error.status === 409;
  return isInUse ? { isListening: false, error: t('setup.scanner.inUse') } : state;
}
