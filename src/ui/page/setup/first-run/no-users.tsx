/** In the place of the sign-in, on a line that runs and has no users. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Sheet } from '../../kit/sheet.tsx';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { Code, FirstSupervisor, useClaim } from './claim-steps.tsx';
import { texts } from './texts.ts';

export function NoUsers({ onClose }: { onClose(): void }): JSX.Element {
  const [t, words] = [useTexts(texts), useWords()];
  const { state, error, again } = useClaim();
  const [isTyping, setTyping] = useState(false);
  const [isSending, setSending] = useState(false);
  if (isSending || (state?.isOpen && state.isProven))
    return <FirstSupervisor onSending={setSending} onSignedIn={onClose} />;
  if (isTyping) return <Code title={t('supervisor')} onBack={() => setTyping(false)} onProven={again} />;
  return (
    <Sheet title={words('do.sign-in')} onClose={onClose}>
      <p class="question">{words('noUsers')}</p>
      {!state && <Waiting error={error} />}
      {state?.isOpen && (
        <div class="choices">
          <button type="button" onClick={() => setTyping(true)}>
            {t('makeSupervisor')}
          </button>
        </div>
      )}
    </Sheet>
  );
}
