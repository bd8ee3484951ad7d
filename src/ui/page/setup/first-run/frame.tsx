import type { ComponentChildren, JSX } from 'preact';
import { Icon } from '../../kit/icons.tsx';
import { useWords } from '../../kit/words.tsx';
import { useSetup } from '../kit/context.ts';

interface Props {
  title: string;
  progress?: [step: number, count: number];
  onBack?: (() => void) | undefined;
  next?: [label: string, go: () => void] | undefined;
  children: ComponentChildren;
}

/** The header around each screen of the first run, with its title, progress and navigation. */
export function Frame({ title, progress, onBack, next, children }: Props): JSX.Element {
  const [t, { noLine }] = [useWords(), useSetup()];
  return (
    <section class="sheet wizard" aria-label={title}>
      <header>
        {onBack && (
          <button type="button" onClick={onBack}>
            <Icon name="back" /> {t('back')}
          </button>
        )}
        <h2>
          {title}{' '}
          {progress && (
            <small class="quiet">{t('setup.progress', { step: progress[0], count: progress[1] })}</small>
          )}
        </h2>
        {noLine && (
          <p class="machine-stopped">
            <Icon name="stopped" /> {t('setup.firstRun.machineStopped')}
          </p>
        )}
        {next && (
          <button type="button" onClick={next[1]}>
            {next[0]} <Icon name="forward" />
          </button>
        )}
      </header>
      {children}
    </section>
  );
}
