/** The screen for one output or input. It asks for the pin and its polarity, and tests them. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PinName, PinSettings } from '../../../../settings/gpio-schema.ts';
import { useDraft } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { Choice, Field, Footer, Problem } from '../kit/fields.tsx';
import { headerPinOf, PinHeader } from './pin-header.tsx';

/**
 * Warns if this run output would let the machine run while the Pi boots, or if saving it would reverse its polarity.
 */
export function RunWarnings({
  run,
  saved,
}: {
  run: PinSettings;
  saved: PinSettings | undefined;
}): JSX.Element | null {
  const t = useWords();
  const { answer } = useAsked('devices.runsAtBoot', run);
  const warnings = [
    answer && t(run.activeLow ? 'setup.pins.runsAtBootLow' : 'setup.pins.runsAtBootHigh'),
    saved?.pin === run.pin && saved.activeLow !== run.activeLow && t('setup.pins.polarityReversed'),
  ].filter(Boolean);
  return warnings.length > 0 ? (
    <p class="pin-caution" role="alert">
      {warnings.join(' ')}
    </p>
  ) : null;
}

/** Shows live whether an input is on. */
function Level({ pin }: { pin: PinSettings }): JSX.Element {
  const t = useWords();
  const { answer, error } = useAsked('devices.readInput', pin, { everyMs: 200 });
  if (answer === undefined) return <Problem error={error} />;
  return (
    <p class={answer ? 'pin-level on' : 'pin-level'} role="status">
      {t(answer ? 'setup.pins.isOn' : 'setup.pins.isOff')}
    </p>
  );
}

interface Props {
  name: PinName;
  isOutput: boolean;
  initial: PinSettings | undefined;
  saved: PinSettings | undefined;
  taken: number[];
  hasHeader: boolean;
  isReal: boolean;
  onDone(pin: PinSettings | undefined): void;
}

export function PinEditor({
  name,
  isOutput,
  initial,
  saved,
  taken,
  hasHeader,
  isReal,
  onDone,
}: Props): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [{ pin, activeLow }, setWiring] = useDraft<Partial<PinSettings>>(`wiring ${name}`, initial ?? {});
  const [step, setStep] = useState<'pin' | 'wiring' | 'asking' | 'tested'>(
    pin === undefined ? 'pin' : 'wiring',
  );
  const [typed, setTyped] = useState('');
  const chosen = pin === undefined || activeLow === undefined ? undefined : { pin, activeLow };

  function choose(next: number): void {
    setWiring((last) => ({ ...last, pin: next }));
    setStep('wiring');
  }
  /** Hands the choice to the list of pins, which keeps a draft of its own. So this screen's draft is cleared. */
  function end(wiring: PinSettings | undefined): void {
    setWiring(initial ?? {});
    onDone(wiring);
  }

  function test(): void {
    setStep('wiring');
    if (chosen)
      work.run(async () => {
        await ask('devices.testOutput', { name, ...chosen, isMachineClear: step === 'asking' });
        setStep('tested');
      });
  }

  if (step === 'pin' || pin === undefined)
    return (
      <>
        <p>
          <b>{t(`setup.pinName.${name}`)}:</b> {t('setup.pins.whichPin')}
        </p>
        {hasHeader ? (
          <PinHeader chosen={pin} taken={taken} onChoose={choose} />
        ) : (
          <Field label="GPIO" kind="digits" maxLength={3} value={typed} onChange={setTyped} />
        )}
        <Footer>
          <button type="button" onClick={() => (pin === undefined ? end(initial) : setStep('wiring'))}>
            {t('cancel')}
          </button>
          {!hasHeader && (
            <button
              type="button"
              class="main"
              disabled={!typed || taken.includes(Number(typed))}
              onClick={() => choose(Number(typed))}
            >
              {t('setup.done')}
            </button>
          )}
        </Footer>
      </>
    );
  // The confirming button is far from the Test button, so that a double tap cannot start the machine.
  if (step === 'asking')
    return (
      <>
        <p class="pin-caution question" role="alert">
          {t('setup.pins.mayStart')}
        </p>
        <button type="button" class="stop" onClick={test}>
          {t('setup.pins.isClear')}
        </button>
        <Footer>
          <button type="button" class="main" onClick={() => setStep('wiring')}>
            {t('cancel')}
          </button>
        </Footer>
      </>
    );
  return (
    <>
      <div class="pin-title">
        <b>{t(`setup.pinName.${name}`)}</b>
        <button type="button" disabled={work.isBusy} onClick={() => setStep('pin')}>
          {hasHeader ? t('setup.pins.gpioAndHeaderPin', { pin, headerPin: headerPinOf(pin) }) : `GPIO${pin}`}{' '}
          · {t('setup.change')}
        </button>
      </div>
      <Choice<boolean | undefined>
        label={t(isOutput ? 'setup.pins.outputOn' : 'setup.pins.inputOn')}
        value={activeLow}
        options={[
          [false, t('setup.pins.high')],
          [true, t('setup.pins.low')],
        ]}
        onChange={(value) => {
          setWiring({ pin, activeLow: value });
          setStep('wiring');
        }}
      />
      {chosen && name === 'run' && isReal && <RunWarnings run={chosen} saved={saved} />}
      {chosen && !isOutput && isReal && <Level pin={chosen} />}
      {step === 'tested' && <p role="status">{t('setup.pins.tested')}</p>}
      <Problem error={work.error} />
      <Footer>
        {name !== 'run' && (
          <button type="button" onClick={() => end(undefined)}>
            {t('setup.pins.unused')}
          </button>
        )}
        {isOutput && isReal && (
          <button
            type="button"
            disabled={!chosen || work.isBusy}
            onClick={name === 'run' ? () => setStep('asking') : test}
          >
            {t(work.isBusy ? 'setup.pins.testing' : 'setup.test')}
          </button>
        )}
        <button type="button" class="main" disabled={!chosen || work.isBusy} onClick={() => end(chosen)}>
          {t('setup.done')}
        </button>
      </Footer>
    </>
  );
}
