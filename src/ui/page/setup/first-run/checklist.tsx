/** The commissioning checklist. It shows one check at a time, which the technician carries out on the running line. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Check, type CheckResult, type Commissioning, checks } from '../../../setup/calls/first-run.ts';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Footer, Problem } from '../kit/fields.tsx';
import { Evidence } from './evidence.tsx';
import './first-run.css';

const tones = { passed: 'pass', failed: 'fail', skipped: 'warning' } satisfies Record<CheckResult, string>;

/**
 * The check that was open last. It is kept outside the component, which is unmounted whenever the technician goes to
 * run the line.
 */
let lastOpened: Check | 'all' | null = null;

function Overview({ state, onOpen }: { state: Commissioning; onOpen(check: Check): void }): JSX.Element {
  const t = useWords();
  return (
    <div class="checks">
      {checks.map((check) => {
        const last = state.results[check];
        return (
          <button key={check} type="button" onClick={() => onOpen(check)}>
            <span>
              {t(`setup.check.${check}`)} {last && <small>{[last.user, t.time(last.at)].join(' · ')}</small>}
            </span>
            <span class={`status ${last ? tones[last.result] : ''}`}>
              {t(`setup.checklist.result.${last?.result ?? 'open'}`)}
            </span>
          </button>
        );
      })}
    </div>
  );
}

export function Checklist(_props: SectionProps): JSX.Element {
  const [t, ask, work, { view, showLine }] = [useWords(), useAsk(), useWork(), useSetup()];
  const { answer: state, error, again } = useAsked('commissioning.state', {}, { everyMs: 2000 });
  const [chosen, setChosen] = useState(lastOpened);
  if (!state || !view) return <Waiting error={error} />;

  function open(next: Check | 'all'): void {
    lastOpened = next;
    setChosen(next);
  }
  const firstOpen = (among: readonly Check[]): Check | 'all' =>
    among.find((candidate) => !state.results[candidate]) ?? 'all';
  const check = chosen ?? firstOpen(checks);
  if (check === 'all') return <Overview state={state} onOpen={open} />;

  const number = checks.indexOf(check) + 1;
  const give = (result: CheckResult, label: string, look?: string): JSX.Element => (
    <button
      type="button"
      class={look}
      disabled={work.isBusy}
      onClick={() =>
        work.run(async () => {
          await ask('commissioning.record', { check, result });
          // Wait a moment, so that a double tap does not also answer the next check.
          await new Promise((done) => setTimeout(done, 400));
          open(firstOpen(checks.slice(number)));
          again();
        })
      }
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="check">
        <div>
          <h3>
            {t(`setup.check.${check}`)}{' '}
            <small class="quiet">{t('setup.progress', { step: number, count: checks.length })}</small>
          </h3>
          <p>{t(`setup.check.${check}.do`, { brakeMs: state.brakeMs, timeZone: state.timeZone })}</p>
        </div>
        <div class="ways">
          <button type="button" onClick={showLine}>
            {t('setup.checklist.toLine')}
          </button>
          <button type="button" onClick={() => open('all')}>
            {t('setup.checklist.allChecks')}
          </button>
        </div>
        <Evidence key={check} check={check} state={state} view={view} />
      </div>
      <Problem error={work.error} />
      <Footer>
        {give('skipped', t('setup.checklist.skip'))}
        {give('failed', t('setup.checklist.result.failed'))}
        {give('passed', t('setup.checklist.result.passed'), 'main')}
      </Footer>
    </>
  );
}
