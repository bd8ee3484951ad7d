/**
 * The steps of the first run. Each step saves its own settings, and the controller remembers which step has been
 * reached.
 */

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type WizardStep, wizardSteps } from '../../../setup/calls/first-run.ts';
import { useWords, Waiting } from '../../kit/words.tsx';
import { Restore } from '../backup/restore.tsx';
import { Broker } from '../devices/broker.tsx';
import { Pins } from '../devices/pins.tsx';
import { Scanner } from '../devices/scanner.tsx';
import { NewJob } from '../jobs/new-job.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Drafts } from '../kit/drafts.tsx';
import { Footer, Problem } from '../kit/fields.tsx';
import { Basics } from './basics.tsx';
import { Frame } from './frame.tsx';

const screens = { scanner: Scanner, pins: Pins, broker: Broker, job: NewJob };
/** The number of steps that the person is shown. The last one, which starts the controller, is not counted. */
const STEPS = wizardSteps.length - 1;

/** `children` are the buttons that choose the language. */
export function Wizard({ children }: { children: ComponentChildren }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  // The open step is stored as the set-up's section, which survives a short loss of the connection to the controller.
  const { section, show } = useSetup();
  const { answer, error, again } = useAsked('firstRun.progress', {});
  const [isStarting, setStarting] = useState(section === 'checklist');
  if (isStarting)
    return (
      <Frame title={t('setup.step.start')}>
        <p class="question">{t('setup.firstRun.starting')}</p>
      </Frame>
    );
  if (!answer)
    return (
      <Frame title={t('setup.firstRun.unfinished')}>
        <Waiting error={error} />
        {error !== undefined && (
          <Footer>
            <button type="button" class="main" onClick={again}>
              {t('setup.firstRun.tryAgain')}
            </button>
          </Footer>
        )}
      </Frame>
    );
  if (section === 'restore')
    return (
      <Frame title={t('setup.firstRun.restore')} onBack={() => show('line')}>
        <Drafts scope="backup">
          <Restore onDone={() => show(null)} />
        </Drafts>
      </Frame>
    );

  const step = wizardSteps.find((name) => name === section) ?? answer.reached;
  const index = wizardSteps.indexOf(step);
  const [before, after = 'start']: (WizardStep | undefined)[] = [
    wizardSteps[index - 1],
    wizardSteps[index + 1],
  ];
  const onDone = (): void =>
    work.run(async () => {
      await ask('firstRun.reach', { step: after });
      show(after);
      if (after !== 'start') return again();
      await ask('firstRun.finish', {});
      setStarting(true);
      show('checklist');
    });
  const isDone = index < wizardSteps.indexOf(answer.reached);
  const Screen = step === 'line' || step === 'start' ? null : screens[step];
  return (
    <Frame
      key={step}
      title={t(`setup.step.${step}`)}
      {...(step !== 'start' && { progress: [index + 1, STEPS] })}
      onBack={before && (() => show(before))}
      next={Screen && isDone ? [t('setup.firstRun.keepSaved'), onDone] : undefined}
    >
      <Problem error={work.error} />
      <Drafts scope={step}>
        {Screen && <Screen onDone={onDone} />}
        {step === 'line' && (
          <Basics saved={answer.basics} isNew={!isDone} onRestore={() => show('restore')} onDone={onDone}>
            {children}
          </Basics>
        )}
      </Drafts>
      {step === 'start' && (
        <Footer>
          <button type="button" class="main" disabled={work.isBusy} onClick={onDone}>
            {t('setup.step.start')}
          </button>
        </Footer>
      )}
    </Frame>
  );
}
