/**
 * Keeps what has been typed into a form until it is saved or cancelled. A draft outlasts a stop, an alarm, Back, a sign-out
 * and a reload, because it is kept in the storage of the browser's tab. No PIN, password or passphrase may be put here.
 */
import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';

const STORAGE_KEY = 'drafts';
/** An older draft is dropped, since nobody would expect it back a shift later. */
const KEEP_MS = 12 * 3_600_000;

interface Draft {
  scope: string;
  value: unknown;
  /** The JSON of what the form began with. It is absent for a draft that only says which screen was open. */
  base?: string;
  at: number;
}

/** Names the piece of work that a form is part of, such as a section of the set-up or an action. */
export const DraftScope = createContext('');

function load(): Map<string, Draft> {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]'));
  } catch {
    return new Map();
  }
}

const drafts = load();
const discardListeners = new Set<() => void>();

function store(): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...drafts]));
  } catch {
    // Without the tab's storage, drafts last until the page is reloaded.
  }
}

const isFresh = ({ at }: Draft): boolean => Date.now() - at < KEEP_MS;

/** Whether something has been typed or scanned in this scope, and has not been saved. */
export function hasDrafts(scope: string): boolean {
  return [...drafts.values()].some(
    (draft) => draft.scope === scope && draft.base !== undefined && isFresh(draft),
  );
}

export function discardDrafts(scope: string): void {
  for (const [key, draft] of drafts) if (draft.scope === scope || !isFresh(draft)) drafts.delete(key);
  store();
  for (const listener of discardListeners) listener();
}

/** How often drafts have been discarded since the component was mounted. */
export function useDiscardCount(): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const listener = (): void => setCount((last) => last + 1);
    discardListeners.add(listener);
    return () => void discardListeners.delete(listener);
  }, []);
  return count;
}

export function useDiscardDrafts(): () => void {
  const scope = useContext(DraftScope);
  return () => discardDrafts(scope);
}

type Kept<T> = [value: T, set: (next: T | ((last: T) => T)) => void];

function useKept<T>(
  name: string,
  initial: T,
  base: string | undefined,
  forStorage: (value: T) => T,
): Kept<T> {
  const scope = useContext(DraftScope);
  const key = `${scope} ${name}`;
  const [value, setValue] = useState(() => {
    const draft = drafts.get(key);
    return draft && draft.base === base && isFresh(draft) ? (draft.value as T) : initial;
  });
  const latest = useRef(value);
  return [
    value,
    (next) => {
      latest.current = next instanceof Function ? next(latest.current) : next;
      setValue(latest.current);
      const stored = forStorage(latest.current);
      if (JSON.stringify([stored]) === base) drafts.delete(key);
      else drafts.set(key, { scope, value: stored, at: Date.now(), ...(base && { base }) });
      store();
    },
  ];
}

/**
 * Like `useState`. The draft comes back only while the form begins with the same `initial`, so that it never undoes what
 * somebody has saved meanwhile. `withoutSecrets` gives the value as it may be stored.
 */
export function useDraft<T>(name: string, initial: T, withoutSecrets = (value: T): T => value): Kept<T> {
  return useKept(name, initial, JSON.stringify([initial]), withoutSecrets);
}

/** Like `useState`, for the screen that is open within a scope. It leads back to the form that has a draft. */
export function useOpenScreen<T>(name: string, initial: T): Kept<T> {
  return useKept(name, initial, undefined, (value) => value);
}
