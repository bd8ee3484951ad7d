import type { ComponentChildren, JSX } from 'preact';
import { Icon } from '../../kit/icons.tsx';
import { useWords } from '../../kit/words.tsx';
import { useSetup } from '../kit/context.ts';
import { useTexts } from '../kit/use-texts.ts';
import { texts } from './texts.ts';

interface Props {
  title: string;
  progress?: [step: number, of: number];
  onBack?: (() => void) | undefined;
  next?: [label: string, go: () => void] | undefined;
  children: ComponentChildren;
}

/** What stands around each screen of the first run. */
export function Frame({ title, progress, onBack, next, children }: Props): JSX.Element {
  const [t, words, { noLine }] = [useTexts(texts), useWords(), useSetup()];
  return (
    <section class="sheet wizard" aria-label={title}>
      <header>
        {onBack && (
          <button type="button" onClick={onBack}>
            <Icon name="back" /> {words('back')}
          </button>
        )}
        <h2>
          {title}{' '}
          {progress && <small class="quiet">{t('progress', { step: progress[0], of: progress[1] })}</small>}
        </h2>
        {noLine && (
          <p class="held">
            <Icon name="stopped" /> {t('held')}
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
