/** The check-up: the findings of `rollcall doctor`, and the button that saves a bug report. */
import './technician.css';
import type { JSX } from 'preact';
import { useWords, Waiting } from '../../kit/words.tsx';
import { save, useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { WorkFooter } from '../kit/work-footer.tsx';

/** The style of each status. Findings are listed in this order, so failures come first. */
const tones = { failed: 'fail', warning: 'warning', ok: 'pass' };

export function Findings(_props: SectionProps): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { answer, error, again } = useAsked('checkup.run', {});
  if (!answer) return <Waiting error={error} />;
  const findings = Object.keys(tones).flatMap((worst) =>
    answer.findings.filter(({ status }) => status === worst),
  );
  return (
    <>
      <p class="quiet">{t('setup.checkUp.reportContents', { version: answer.version })}</p>
      <ul class="entries">
        {findings.map(({ check, status, description }) => (
          <li key={check + t.say(description)}>
            <b class="entry">{t(`setup.checkUp.check.${check}`)}</b>
            <span class={`status ${tones[status]}`}>{t(`health.${status}`)}</span>
            <p class="entry">{t.say(description)}</p>
          </li>
        ))}
      </ul>
      <WorkFooter
        work={work}
        label={t('setup.checkUp.bugReport')}
        run={() => ask('checkup.report', {}).then(save)}
      >
        <button type="button" onClick={again}>
          {t('setup.checkUp.checkAgain')}
        </button>
      </WorkFooter>
    </>
  );
}
