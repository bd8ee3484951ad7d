/** The first run until somebody is signed in: proof of standing at the line, and the first supervisor. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Waiting } from '../../kit/words.tsx';
import { SignIn } from '../../line/sign-in.tsx';
import { useSetup } from '../kit/context.ts';
import { Footer } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { Barcode } from './barcode.tsx';
import { Code, FirstSupervisor, useClaim } from './claim-steps.tsx';
import { Frame } from './frame.tsx';
import { texts } from './texts.ts';

function Claimed({ hasSupervisor }: { hasSupervisor: boolean }): JSX.Element {
  const [t, { signIn }] = [useTexts(texts), useSetup()];
  const [isSigningIn, setSigningIn] = useState(false);
  if (isSigningIn) return <SignIn signIn={signIn} onClose={() => setSigningIn(false)} />;
  return (
    <Frame title={t('unfinished')}>
      <p class="question">{t(hasSupervisor ? 'signInToGoOn' : 'settingsGone')}</p>
      {hasSupervisor && (
        <Footer>
          <button type="button" class="main" onClick={() => setSigningIn(true)}>
            {t('goOn')}
          </button>
        </Footer>
      )}
    </Frame>
  );
}

/** `children` go on the first screen. */
export function Claim({ children }: { children: ComponentChildren }): JSX.Element {
  const t = useTexts(texts);
  const { state, error, again } = useClaim();
  const [isTyping, setTyping] = useState(false);
  const [isSending, setSending] = useState(false);
  if (!state) return <Waiting error={error} />;
  if (isSending || (state.isOpen && state.isProven)) return <FirstSupervisor onSending={setSending} />;
  if (!state.isOpen) return <Claimed hasSupervisor={state.hasSupervisor} />;
  if (isTyping) return <Code title={t('welcome')} onBack={() => setTyping(false)} onProven={again} />;
  return (
    <Frame title={t('welcome')}>
      {children}
      <p class="aside">{t('prove')}</p>
      {state.barcode && <Barcode digits={state.barcode} label={t('barcode')} />}
      <Footer>
        <button type="button" onClick={() => setTyping(true)}>
          {t('typeCode')}
        </button>
      </Footer>
    </Frame>
  );
}
