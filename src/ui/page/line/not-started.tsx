import type { JSX } from 'preact';
import type { NoLine } from '../../line-server/view.ts';
import { Signal } from '../kit/signal.tsx';
import { useWords } from '../kit/words.tsx';
import { FirstRun } from '../setup/first-run/first-run.tsx';
import { useSetup } from '../setup/kit/context.ts';
import { Setup } from '../setup/setup.tsx';

/** The page while no line runs. */
export function NotStarted({ noLine: { noLine, problem } }: { noLine: NoLine }): JSX.Element {
  const t = useWords();
  const { session } = useSetup();
  if (noLine === 'first-run') return <FirstRun />;
  if (session?.role === 'supervisor') return <Setup />;
  return (
    <>
      <Signal name="stopped" size="medium" note={t(problem ? 'do.settings' : 'setup.menu.beingSetUp')} />
      <div class="sheet">
        {problem && <p class="question">{t('cannotStart')}</p>}
        {problem && <p class="reason">{t.say(problem)}</p>}
        <p class="quiet aside">{t('setup.menu.signIn')}</p>
      </div>
    </>
  );
}
