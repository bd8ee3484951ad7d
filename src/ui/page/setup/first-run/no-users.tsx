/** Shown instead of the sign-in on a running line that has no users. It leads to creating the first supervisor. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Sheet } from '../../kit/sheet.tsx';
import { useWords, Waiting } from '../../kit/words.tsx';
import { Code, FirstSupervisor, useOwnership } from './ownership-steps.tsx';

export function NoUsers({ onClose }: { onClose(): void }): JSX.Element {
  const t = useWords();
  const { state, error, again } = useOwnership();
  const [isTyping, setTyping] = useState(false);
  const [isSending, setSending] = useState(false);
  if (isSending || (state?.isOpen && state.isProven))
    return <FirstSupervisor onSending={setSending} onSignedIn={onClose} />;
  if (isTyping)
    return <Code title={t('setup.firstRun.supervisor')} onBack={() => setTyping(false)} onProven={again} />;
  return (
    <Sheet title={t('do.sign-in')} onClose={onClose}>
      <p class="question">{t('noUsers')}</p>
      {!state && <Waiting error={error} />}
      {state?.isOpen && (
        <div class="choices">
          <button type="button" onClick={() => setTyping(true)}>
            {t('setup.firstRun.makeSupervisor')}
          </button>
        </div>
      )}
    </Sheet>
  );
}
