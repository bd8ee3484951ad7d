import type { ComponentChildren, JSX } from 'preact';
import { useWords } from '../../kit/words.tsx';
import type { Work } from './calls.ts';
import { Footer, Problem } from './fields.tsx';

interface Props {
  work: Work;
  label: string;
  run(): Promise<unknown>;
  isReady?: boolean;
  /** Shown while the work has no error of its own. */
  error?: unknown;
  onCancel?(): void;
  /** Further buttons, before the main one. */
  children?: ComponentChildren;
}

/** The end of a screen whose main button asks something of the controller, and why that has failed. */
export function WorkFooter({
  work,
  label,
  run,
  isReady = true,
  error,
  onCancel,
  children,
}: Props): JSX.Element {
  const t = useWords();
  return (
    <>
      <Problem error={work.error ?? error} />
      <Footer>
        {onCancel && (
          <button type="button" disabled={work.isBusy} onClick={onCancel}>
            {t('cancel')}
          </button>
        )}
        {children}
        <button type="button" class="main" disabled={work.isBusy || !isReady} onClick={() => work.run(run)}>
          {label}
        </button>
      </Footer>
    </>
  );
}
