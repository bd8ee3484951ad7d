/** The hooks with which the set-up's screens call the controller. */

import { useEffect, useRef, useState } from 'preact/hooks';
import type { Download, SetupCalls } from '../../../setup/api.ts';
import { PIECE_BYTES } from '../../../setup/limits.ts';
import { Refusal, request } from '../../kit/api.ts';
import { useDiscardDrafts } from '../../kit/drafts.ts';
import { useSetup } from './context.ts';

/** The time limit of a call is half an hour, because a Pi needs many minutes to back up a full journal. */
const WITHIN_MS = 1_800_000;

type Name = keyof SetupCalls;
type Input<Called extends Name> = Parameters<SetupCalls[Called]>[0];
type Answer<Called extends Name> = ReturnType<SetupCalls[Called]>;

export type Ask = <Called extends Name>(name: Called, input: Input<Called>) => Promise<Answer<Called>>;

/** The calls that finish a form. Its draft is discarded when one of them has succeeded. */
const SAVING: readonly Name[] = [
  'backup.restore',
  'broker.save',
  'devices.savePins',
  'devices.saveScanner',
  'firstRun.basics',
  'jobs.rename',
  'jobs.save',
  'settings.set',
  'settings.write',
  'users.add',
  'users.change',
  'users.remove',
  'users.unlock',
];

export function useAsk(): Ask {
  const { loseSession } = useSetup();
  const discardDrafts = useDiscardDrafts();
  return async <Called extends Name>(name: Called, input: Input<Called>) => {
    const options = { body: { input }, withinMs: WITHIN_MS };
    try {
      const { answer } = await request<{ answer: Answer<Called> }>(`setup/${name}`, options);
      if (SAVING.includes(name)) discardDrafts();
      return answer;
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) loseSession();
      throw error;
    }
  };
}

interface Asked<T> {
  answer?: T;
  error?: unknown;
}

/**
 * Makes a call and gives its answer. It calls again when the input changes, on `again`, and `everyMs` after each
 * answer. The last answer stays until the next has come.
 */
export function useAsked<Called extends Name>(
  name: Called,
  input: Input<Called>,
  { everyMs, delayMs = 0 }: { everyMs?: number; delayMs?: number } = {},
): Asked<Answer<Called>> & { again(): void } {
  const ask = useAsk();
  const [result, setResult] = useState<Asked<Answer<Called>>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isWanted = true;
    let timer = window.setTimeout(async function attempt() {
      const next = await ask(name, input).then(
        (answer) => ({ answer }),
        (error: unknown) => ({ error }),
      );
      if (!isWanted) return;
      setResult(next);
      if (everyMs !== undefined) timer = window.setTimeout(attempt, everyMs);
    }, delayMs);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [name, JSON.stringify(input), round]);
  return { ...result, again: () => setRound((last) => last + 1) };
}

export interface Work {
  isBusy: boolean;
  error: unknown;
  /** Starts the work, unless earlier work is still running. A double tap therefore does nothing. */
  run(work: () => Promise<unknown>): void;
}

/** Tracks what a button has started: whether it is still running, and how it failed. */
export function useWork(): Work {
  const [state, setState] = useState<Omit<Work, 'run'>>({ isBusy: false, error: null });
  const isRunning = useRef(false);
  function end(error: unknown): void {
    isRunning.current = false;
    setState({ isBusy: false, error });
  }
  return {
    ...state,
    run(work) {
      if (isRunning.current) return;
      isRunning.current = true;
      setState({ isBusy: true, error: null });
      work().then(() => end(null), end);
    },
  };
}

/**
 * Uploads a file in pieces, and gives the id to pass to a call. `onProgress` is told the share that has arrived, from 0
 * to 1.
 */
export function useUpload(): (file: Blob, onProgress?: (share: number) => void) => Promise<string> {
  const { stayIn } = useSetup();
  return async (file, onProgress) => {
    let id = '';
    for (let offset = 0; offset < file.size || id === ''; offset += PIECE_BYTES) {
      const body = file.slice(offset, offset + PIECE_BYTES);
      const sentAt = performance.now();
      ({ id } = await request<{ id: string }>(`upload?at=${offset}${id && `&id=${id}`}`, { body }));
      stayIn();
      onProgress?.(Math.min(1, (offset + PIECE_BYTES) / file.size));
      // Send at most 20 pieces a second, since the server allows 30 requests a second from one address.
      await new Promise((done) => setTimeout(done, sentAt + 50 - performance.now()));
    }
    return id;
  };
}

/** Has the browser download a file that a call has made. */
export function save({ id, name }: Download): void {
  const link = document.createElement('a');
  link.href = `/page/download/${id}/${encodeURIComponent(name)}`;
  link.download = name;
  link.click();
}
