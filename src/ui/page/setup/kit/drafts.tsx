/** The frame around a part of the set-up that keeps drafts. It says so when one has come back, and can drop it. */
import { type ComponentChildren, Fragment, type JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DraftScope, discardDrafts, hasDrafts, useDiscardCount } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';

export function Drafts({ scope, children }: { scope: string; children: ComponentChildren }): JSX.Element {
  const t = useWords();
  const [round, setRound] = useState(0);
  const [hasComeBack] = useState(() => {
    // Without a draft, this part of the set-up begins at its first screen.
    if (!hasDrafts(scope)) discardDrafts(scope);
    return hasDrafts(scope);
  });
  const discards = useDiscardCount();

  return (
    <DraftScope.Provider value={scope}>
      {hasComeBack && discards === 0 && (
        <div class="draft-note" role="status">
          <p>{t('setup.draft.isBack')}</p>
          <button
            type="button"
            onClick={() => {
              discardDrafts(scope);
              setRound(round + 1);
            }}
          >
            {t('setup.draft.discard')}
          </button>
        </div>
      )}
      <Fragment key={round}>{children}</Fragment>
    </DraftScope.Provider>
  );
}
