import type { ComponentChildren, JSX } from 'preact';
import { useDiscardDrafts } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import type { Work } from './calls.ts';
import { Footer, Problem } from './fields.tsx';

interface Props {
  work: Work;
  label: string;
  run(): Promise<unknown>;
  isReady?: boolean;
  /** An error to show while the work has none of its own. */
  error?: unknown;
  /** Cancel also discards the form's draft. */
  onCancel?(): void;
  /** Further buttons, before the main one. */
  children?: ComponentChildren;
}

/** A footer whose main button makes a call to the controller. If the call fails, the reason is shown above it. */
export function WorkFooter({
  work,
  label,
  run,
  isReady = true,
  error,
  onCancel,
  children,
}: Props): JSX.Element {
  const [t, discardDrafts] = [useWords(), useDiscardDrafts()];
  return (
    <>
      <Problem error={work.error ?? error} />
      <Footer>
        {onCancel && (
          <button
            type="button"
            disabled={work.isBusy}
            onClick={() => {
              discardDrafts();
              onCancel();
            }}
          >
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
