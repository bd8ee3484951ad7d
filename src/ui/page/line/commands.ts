/** Sends the page's commands, and keeps their answers. */

import { useEffect, useRef, useState } from 'preact/hooks';
import type { ActionName } from '../../../../machines/actions/table.ts';
import { isActionName } from '../../../../machines/actions/table.ts';
import type { Effect } from '../../line-server/effects.ts';
import { Refusal, request } from '../kit/api.ts';
import { discardDrafts } from '../kit/drafts.ts';
import type { SignedIn } from './session.ts';

const STOP_WITHIN_MS = 2000;
const STOP_AGAIN_MS = 250;
/** How long the page says what has been done. */
const DONE_MS = 8000;

export interface SendOptions {
  /** What the confirmation has said that the command will do. */
  effect?: Effect | undefined;
  /** Returns true for a refusal that the caller shows itself. */
  handlesRefusal?(error: unknown): boolean;
}

export interface Done {
  action: ActionName;
  result?: unknown;
  effect: Effect | undefined;
}

export interface Commands {
  send(fields: object, options?: SendOptions): Promise<void>;
  done: Done | null;
  /** A stop has been tapped, and the controller has not answered it yet. */
  isStopUnanswered: boolean;
}

/** `onDone` is called when a command has been carried out, and `onProblem` with a refusal, or with null before each command. */
export function useCommands(
  { loseSession }: SignedIn,
  onDone: () => void,
  onProblem: (error: unknown) => void,
): Commands {
  const [done, setDone] = useState<Done | null>(null);
  const [isStopUnanswered, setStopUnanswered] = useState(false);
  /** The commands that are on their way. A gloved finger often taps twice, which must not send one twice. */
  const sending = useRef(new Set<string>());

  useEffect(() => {
    const timer = setTimeout(() => setDone(null), DONE_MS);
    return () => clearTimeout(timer);
  }, [done]);

  /** A stop is never refused, so anything but a yes means that it has not arrived. */
  async function stop(): Promise<void> {
    const attempt = (): Promise<boolean> =>
      request('command', { body: { action: 'stop' }, withinMs: STOP_WITHIN_MS }).then(
        () => true,
        () => false,
      );
    while (!(await attempt())) {
      setStopUnanswered(true);
      await new Promise((resolve) => setTimeout(resolve, STOP_AGAIN_MS));
    }
    setStopUnanswered(false);
  }

  async function send(fields: object, { effect, handlesRefusal }: SendOptions = {}): Promise<void> {
    const { action, result } = fields as Record<string, unknown>;
    const key = JSON.stringify(fields);
    if (sending.current.has(key)) return;
    sending.current.add(key);
    onProblem(null);
    try {
      await (action === 'stop' ? stop() : request('command', { body: fields }));
      discardDrafts(String(action));
      setDone(isActionName(action) ? { action, result, effect } : null);
      onDone();
    } catch (error) {
      if (error instanceof Refusal && error.status === 401) loseSession();
      if (!handlesRefusal?.(error)) onProblem(error);
    } finally {
      sending.current.delete(key);
    }
  }

  return { send, done, isStopUnanswered };
}
