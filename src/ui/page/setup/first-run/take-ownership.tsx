/**
 * The first run until somebody is signed in. It asks for proof of being at the line, and then creates the first
 * supervisor.
 */

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useWords, Waiting } from '../../kit/words.tsx';
import { SignIn } from '../../line/sign-in.tsx';
import { useSetup } from '../kit/context.ts';
import { Footer } from '../kit/fields.tsx';
import { Barcode } from './barcode.tsx';
import { Frame } from './frame.tsx';
import { Code, FirstSupervisor, useOwnership } from './ownership-steps.tsx';

function AlreadyOwned({ hasSupervisor }: { hasSupervisor: boolean }): JSX.Element {
  const [t, { signIn }] = [useWords(), useSetup()];
  const [isSigningIn, setSigningIn] = useState(false);
  if (isSigningIn) return <SignIn signIn={signIn} onClose={() => setSigningIn(false)} />;
  return (
    <Frame title={t('setup.firstRun.unfinished')}>
      <p class="question">
        {t(hasSupervisor ? 'setup.firstRun.signInToGoOn' : 'setup.firstRun.settingsGone')}
      </p>
      {hasSupervisor && (
        <Footer>
          <button type="button" class="main" onClick={() => setSigningIn(true)}>
            {t('setup.firstRun.goOn')}
          </button>
        </Footer>
      )}
    </Frame>
  );
}

/** `children` are shown on the first screen, above the barcode. */
export function TakeOwnership({ children }: { children: ComponentChildren }): JSX.Element {
  const t = useWords();
  const { state, error, again } = useOwnership();
  const [isTyping, setTyping] = useState(false);
  const [isSending, setSending] = useState(false);
  if (!state) return <Waiting error={error} />;
  if (isSending || (state.isOpen && state.isProven)) return <FirstSupervisor onSending={setSending} />;
  if (!state.isOpen) return <AlreadyOwned hasSupervisor={state.hasSupervisor} />;
  if (isTyping)
    return <Code title={t('setup.firstRun.welcome')} onBack={() => setTyping(false)} onProven={again} />;
  return (
    <Frame title={t('setup.firstRun.welcome')}>
      {children}
      <p class="aside">{t('setup.firstRun.scanToProve')}</p>
      {state.barcode && <Barcode digits={state.barcode} label={t('setup.firstRun.barcode')} />}
      <Footer>
        <button type="button" onClick={() => setTyping(true)}>
          {t('setup.firstRun.typeCode')}
        </button>
      </Footer>
    </Frame>
  );
}
