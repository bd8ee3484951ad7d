/** The last settings that worked: that they are back, and the way back to them. */
import './technician.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Problem } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { texts } from './texts.ts';

/** For everyone, until a supervisor has seen it. */
export function FellBack(): JSX.Element | null {
  const [t, ask, work] = [useTexts(texts), useAsk(), useWork()];
  const { view, session } = useSetup();
  const fellBack = view?.vitals.settings;
  if (!fellBack) return null;
  const isSupervisor = session?.role === 'supervisor';
  return (
    <div class="fell-back" role="status">
      <p>
        <b>{t('fellBack')}</b> {fellBack.pinsDiffer && t('oldPins')}{' '}
        {isSupervisor ? <span lang="en">{fellBack.reason}</span> : t('callSupervisor')}
      </p>
      {isSupervisor && (
        <button type="button" disabled={work.isBusy} onClick={() => work.run(() => ask('settings.seen', {}))}>
          {t('seen')}
        </button>
      )}
    </div>
  );
}

/** For each screen from which the network address can change. */
export function AddressTrial(): JSX.Element | null {
  const t = useTexts(texts);
  const ms = useAsked('settings.fallBack', {}).answer?.addressTrialMs;
  return ms ? <p class="caution">{t('addressTrial', { minutes: Math.ceil(ms / 60_000) })}</p> : null;
}

/** It asks about the wiring first, since nothing else can know whether the old pins are still right. */
export function GoBack(): JSX.Element | null {
  const [t, words, ask, work] = [useTexts(texts), useWords(), useAsk(), useWork()];
  const { show } = useSetup();
  const wayBack = useAsked('settings.fallBack', {}).answer?.wayBack;
  const [isAsking, setAsking] = useState(false);
  if (!wayBack) return null;
  if (!isAsking)
    return (
      <button type="button" onClick={() => setAsking(true)}>
        {t('goBack')}
      </button>
    );
  return (
    <>
      <p class="question">{t(wayBack.activeLow ? 'runsWhenLow' : 'runsWhenHigh', { pin: wayBack.runPin })}</p>
      <Problem error={work.error} />
      <div class="choice">
        <button type="button" onClick={() => setAsking(false)}>
          {words('cancel')}
        </button>
        <button
          type="button"
          class="main"
          disabled={work.isBusy}
          onClick={() => work.run(() => ask('settings.goBack', {}).then(() => show(null)))}
        >
          {t('yesGoBack')}
        </button>
      </div>
    </>
  );
}
