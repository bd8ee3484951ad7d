/**
 * What the page shows beside each check of the commissioning, such as the time of the last stop or a link to the pins.
 */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { View } from '../../../line-server/view.ts';
import type { Check, Commissioning } from '../../../setup/calls/first-run.ts';
import { useSteady } from '../../kit/steady.ts';
import { VerdictBand } from '../../kit/verdict.tsx';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Problem } from '../kit/fields.tsx';

interface Props {
  check: Check;
  state: Commissioning;
  view: View;
}

function Stopped({ check, state }: Props): JSX.Element {
  const t = useWords();
  const stoppedAt = state.seenAt[check];
  return (
    <p class={`status ${stoppedAt ? 'pass' : ''}`}>
      {t('setup.checklist.lastStop', { time: stoppedAt && t.time(stoppedAt) })}
    </p>
  );
}

function LastRoll({ view: { state } }: Props): JSX.Element {
  const t = useWords();
  if (state.verdict === null) return <p class="status">{t('setup.checklist.noRoll')}</p>;
  const report = `/reports/roll/${state.verdict.id}.pdf?language=${t.language}`;
  return (
    <VerdictBand roll={state.verdict}>
      <a class="button" href={report} target="_blank" rel="noreferrer">
        PDF
      </a>
    </VerdictBand>
  );
}

function Freeze(props: Props): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [isAsking, setAsking] = useState(false);
  // The button is disabled for a moment, so that a double tap does not confirm the freeze.
  const isSteady = useSteady(String(isAsking));
  function onClick(): void {
    setAsking(!isAsking);
    if (isAsking) work.run(() => ask('commissioning.freeze', {}));
  }
  return (
    <>
      <button
        type="button"
        class={isAsking ? 'stop' : undefined}
        disabled={work.isBusy || (isAsking && !isSteady)}
        onClick={onClick}
      >
        {t(isAsking ? 'setup.checklist.freezeNow' : 'setup.checklist.freeze')}
      </button>
      <Stopped {...props} />
      <Problem error={work.error} />
    </>
  );
}

const linkTo = (section: 'findings' | 'pins' | 'settings') => (): JSX.Element => {
  const [t, { show }] = [useWords(), useSetup()];
  return (
    <button type="button" onClick={() => show(section)}>
      {t(`setup.checklist.open.${section}`)}
    </button>
  );
};

const ToFindings = linkTo('findings');

function CheckUp(): JSX.Element {
  const t = useWords();
  const { answer, error } = useAsked('checkup.run', {});
  if (!answer) return <Waiting error={error} />;
  const count = (status: string): number =>
    answer.findings.filter((finding) => finding.status === status).length;
  const [failed, warnings] = [count('failed'), count('warning')];
  return (
    <>
      <p class={`status ${failed ? 'fail' : warnings ? 'warning' : 'pass'}`}>
        {t('setup.checklist.findingCounts', { failed, warnings })}
      </p>
      <ToFindings />
    </>
  );
}

const views = {
  findings: CheckUp,
  outputs: linkTo('pins'),
  buttons: Stopped,
  brake: linkTo('settings'),
  roll: LastRoll,
  gap: Stopped,
  unplugged: Stopped,
  covered: Stopped,
  frozen: Freeze,
  power: () => null,
} satisfies Record<Check, (props: Props) => JSX.Element | null>;

export function Evidence(props: Props): JSX.Element {
  const Shown = views[props.check];
  return (
    <div class="evidence">
      <Shown {...props} />
    </div>
  );
}
