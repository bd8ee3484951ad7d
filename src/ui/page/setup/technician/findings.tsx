import './technician.css';
import type { JSX } from 'preact';
import { useWords, Waiting } from '../../kit/words.tsx';
import { save, useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { useTexts } from '../kit/use-texts.ts';
import { WorkFooter } from '../kit/work-footer.tsx';
import { texts } from './texts.ts';

/** The worst come first. */
const tones = { failed: 'fail', warning: 'warning', ok: 'pass' };

export function Findings(_props: SectionProps): JSX.Element {
  const [t, words, ask, work] = [useTexts(texts), useWords(), useAsk(), useWork()];
  const { answer, error, again } = useAsked('checkup.run', {});
  if (!answer) return <Waiting error={error} />;
  const findings = Object.keys(tones).flatMap((worst) =>
    answer.findings.filter(({ status }) => status === worst),
  );
  return (
    <>
      <p class="quiet">{t('reportHolds', { version: answer.version })}</p>
      <ul class="entries">
        {findings.map(({ check, status, message }) => (
          <li key={check + message}>
            <b class="entry">{t(`check.${check}`)}</b>
            <span class={`status ${tones[status]}`}>{words(`health.${status}`)}</span>
            <p class="entry" lang="en">
              {message}
            </p>
          </li>
        ))}
      </ul>
      <WorkFooter work={work} label={t('bugReport')} run={() => ask('checkup.report', {}).then(save)}>
        <button type="button" onClick={again}>
          {t('checkAgain')}
        </button>
      </WorkFooter>
    </>
  );
}
