/** Makes a call that takes minutes, and shows how far it has come. The call goes on if the screen is left. */
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { BackupCalls, LongCall, WorkState } from '../../../setup/calls/backup.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork, type Work } from './calls.ts';

const EVERY_MS = 500;

type Takers = { [Name in LongCall]?: (answer: ReturnType<BackupCalls[Name]>) => void };

interface LongCalls {
  /** It is busy for as long as any long call runs, whoever has made it. */
  work: Work;
  running: WorkState | null;
  call<Name extends LongCall>(name: Name, input: Parameters<BackupCalls[Name]>[0]): Promise<void>;
}

export function useWorkState(): WorkState | null | undefined {
  return useAsked('work.progress', {}, { everyMs: EVERY_MS }).answer;
}

/** `takers` get the answers, including that of a call which was made before this screen was opened. */
export function useLongCalls(takers: Takers): LongCalls {
  const [ask, work, state] = [useAsk(), useWork(), useWorkState()];
  const isOpen = useRef(true);
  /** Whether a call from before is still to be followed. It is undefined until that is known. */
  const isFollowing = useRef<boolean>();
  useEffect(() => {
    return () => {
      isOpen.current = false;
    };
  }, []);

  /** If the screen has been left, the outcome waits on the controller until it is opened again. */
  async function take(name: LongCall, outcome: Promise<unknown>): Promise<void> {
    const answer = await outcome.finally(() => isOpen.current && ask('work.seen', {}).catch(() => {}));
    if (isOpen.current) takers[name]?.(answer as never);
  }

  useEffect(() => {
    if (state === undefined) return;
    isFollowing.current ??= state !== null && state.call in takers;
    const outcome = state?.outcome;
    if (!isFollowing.current || !outcome) return;
    isFollowing.current = false;
    work.run(() =>
      take(
        state.call,
        'answer' in outcome ? Promise.resolve(outcome.answer) : Promise.reject(outcome.problem),
      ),
    );
  }, [state]);

  const running = state && !state.outcome ? state : null;
  return {
    work: { ...work, isBusy: work.isBusy || running !== null },
    running,
    call(name, input) {
      isFollowing.current = false;
      return take(name, ask(name, input as never));
    },
  };
}

export function ProgressBar({ label, share }: { label: string; share: number }): JSX.Element {
  const t = useWords();
  return (
    <div class="work-progress">
      <p>
        <span>{label}</span> <b>{t.progress(share)}</b>
      </p>
      <progress aria-label={label} value={share} max={1} />
    </div>
  );
}

export function WorkProgress({ state }: { state: WorkState | null }): JSX.Element | null {
  const t = useWords();
  return state && <ProgressBar label={t(`setup.work.step.${state.step}`)} share={state.share} />;
}
