import { useEffect, useRef, useState } from 'preact/hooks';
import type { Session } from '../../line-server/view.ts';
import { Refusal, request, setSessionToken } from '../kit/api.ts';

/** The keypad stays on the screen for this long after a sign-in, so that a double tap on OK cannot land on Stop. */
const SECOND_TAP_MS = 500;

export interface SignedIn {
  session: Session | null;
  /** The last session has ended without a tap on Sign out. */
  isSessionLost: boolean;
  signIn(name: string, pin: string): Promise<void>;
  signOut(): void;
  /** Call it when the controller no longer knows the session. */
  loseSession(): void;
  /** Counts as a touch. It is for work that needs no hand on the screen, such as scanning stickers. */
  stayIn(): void;
}

/** A session lasts for as long as somebody keeps touching the page. It is kept only in memory, so a reload ends it. */
export function useSession(): SignedIn {
  const [state, setState] = useState<Session | 'lost' | null>(null);
  const session = state === 'lost' ? null : state;
  const { token, idleMs = 0 } = session ?? {};
  const onTouch = useRef(() => {});
  setSessionToken(token);

  /** An answer may come after its session has ended, and must then leave the next session alone. */
  const replace = (next: Session | 'lost'): void =>
    setState((current) => (current !== 'lost' && current && current.token === token ? next : current));

  useEffect(() => {
    if (token === undefined) return;
    let idle = window.setTimeout(() => replace('lost'), idleMs);
    let renewedAt = performance.now();

    onTouch.current = () => {
      if (performance.now() - renewedAt < Math.min(5000, idleMs / 10)) return;
      renewedAt = performance.now();
      clearTimeout(idle);
      idle = window.setTimeout(() => replace('lost'), idleMs);
      request<Session>('stay', { body: {}, token }).then(
        replace,
        (error: unknown) => error instanceof Refusal && error.status === 401 && replace('lost'),
      );
    };

    const listening = new AbortController();
    for (const type of ['click', 'keydown', 'input'])
      document.addEventListener(type, () => onTouch.current(), { signal: listening.signal });
    return () => {
      onTouch.current = () => {};
      listening.abort();
      clearTimeout(idle);
    };
  }, [token, idleMs]);

  // This is a separate effect because `idleMs` can change when the controller restarts after the set-up, and that must
  // not sign the user out.
  useEffect(() => {
    if (token === undefined) return;
    return () => void request('sign-out', { body: {}, token }).catch(() => {});
  }, [token]);

  return {
    session,
    isSessionLost: state === 'lost',
    async signIn(name, pin) {
      const pause = new Promise((done) => setTimeout(done, SECOND_TAP_MS));
      const answer = await request<Session>('sign-in', { body: { name, pin } });
      await pause;
      setState(answer);
    },
    signOut: () => setState(null),
    loseSession: () => replace('lost'),
    stayIn: () => onTouch.current(),
  };
}
