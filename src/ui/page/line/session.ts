import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../../line-server/view.ts';
import { Refusal, request } from '../kit/api.ts';

/** The keypad stays on the screen for this long after a sign-in, so that a double tap on OK cannot land on Stop. */
const SECOND_TAP_MS = 500;

export interface SignedIn {
  session: Session | null;
  signIn(name: string, pin: string): Promise<void>;
  signOut(): void;
}

/** A session lasts for as long as somebody keeps touching the page. It is kept only in memory, so a reload ends it. */
export function useSession(): SignedIn {
  const [session, setSession] = useState<Session | null>(null);
  const { token, idleMs = 0 } = session ?? {};
  useEffect(() => {
    if (token === undefined) return;
    let idle = window.setTimeout(() => setSession(null), idleMs);
    let renewedAt = performance.now();
    function onTouch(): void {
      if (performance.now() - renewedAt < Math.min(5000, idleMs / 10)) return;
      renewedAt = performance.now();
      clearTimeout(idle);
      idle = window.setTimeout(() => setSession(null), idleMs);
      request<Session>('stay', { body: {}, token }).then(
        (answer) => setSession((current) => (current?.token === token ? answer : current)),
        (error: unknown) =>
          error instanceof Refusal &&
          error.status === 401 &&
          setSession((current) => (current?.token === token ? null : current)),
      );
    }
    const listening = new AbortController();
    for (const type of ['click', 'keydown'])
      document.addEventListener(type, onTouch, { signal: listening.signal });
    return () => {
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
    async signIn(name, pin) {
      const pause = new Promise((done) => setTimeout(done, SECOND_TAP_MS));
      const answer = await request<Session>('sign-in', { body: { name, pin } });
      await pause;
      setSession(answer);
    },
    signOut: () => setSession(null),
  };
}
