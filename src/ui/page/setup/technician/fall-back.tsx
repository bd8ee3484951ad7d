/**
 * When new settings fail, the controller goes back to the last that worked. These parts announce that, or offer to do
 * it.
 */
import './technician.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Problem } from '../kit/fields.tsx';

function Why(): JSX.Element | null {
  const t = useWords();
  const fellBack = useAsked('settings.fallBack', {}).answer?.fellBack;
  return fellBack ? <span>{t.say(fellBack.why)}</span> : null;
}

/** Tells everyone that the controller went back to earlier settings, until a supervisor dismisses it. */
export function FellBack(): JSX.Element | null {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { view, session } = useSetup();
  const fellBack = view?.vitals.settings;
  if (!fellBack) return null;
  const isSupervisor = session?.role === 'supervisor';
  return (
    <div class="fell-back" role="status">
      <p>
        <b>{t('setup.fallBack.notice')}</b> {fellBack.pinsDiffer && t('setup.fallBack.oldPins')}{' '}
        {isSupervisor ? <Why /> : t('setup.fallBack.callSupervisor')}
      </p>
      {isSupervisor && (
        <button type="button" disabled={work.isBusy} onClick={() => work.run(() => ask('settings.seen', {}))}>
          {t('setup.fallBack.seen')}
        </button>
      )}
    </div>
  );
}

/**
 * Warns that a new network address is undone unless the page is opened there in time. It is shown wherever the address
 * can change.
 */
export function AddressTrial(): JSX.Element | null {
  const t = useWords();
  const ms = useAsked('settings.fallBack', {}).answer?.addressTrialMs;
  return ms ? (
    <p class="caution">{t('setup.settings.addressTrial', { minutes: Math.ceil(ms / 60_000) })}</p>
  ) : null;
}

/**
 * Offers to go back to the last settings that worked. It asks about the wiring first, since only a person can know
 * whether the old run output is still right.
 */
export function GoBack(): JSX.Element | null {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { show } = useSetup();
  const wayBack = useAsked('settings.fallBack', {}).answer?.wayBack;
  const [isAsking, setAsking] = useState(false);
  if (!wayBack) return null;
  if (!isAsking)
    return (
      <button type="button" onClick={() => setAsking(true)}>
        {t('setup.fallBack.goBack')}
      </button>
    );
  return (
    <>
      <p class="question">
        {t(wayBack.activeLow ? 'setup.fallBack.runsWhenLow' : 'setup.fallBack.runsWhenHigh', {
          pin: wayBack.runPin,
        })}
      </p>
      <Problem error={work.error} />
      <div class="choice">
        <button type="button" onClick={() => setAsking(false)}>
          {t('cancel')}
        </button>
        <button
          type="button"
          class="main"
          disabled={work.isBusy}
          onClick={() => work.run(() => ask('settings.goBack', {}).then(() => show(null)))}
        >
          {t('setup.fallBack.yesGoBack')}
        </button>
      </div>
    </>
  );
}
