/** Tries a job without running the machine: for each scan, it shows what the line would do. */

import type { JSX } from 'preact';
import { printable } from '../../../../base/text.ts';
import type { Scan } from '../../../../codes/scan.ts';
import type { Draft } from '../../../setup/calls/jobs.ts';
import { MAX_SCANS } from '../../../setup/job-keys.ts';
import { useDraft } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsked } from '../kit/calls.ts';
import { Footer, Problem } from '../kit/fields.tsx';
import { explainTrial } from './explain-trial.ts';
import { ScanEntry } from './scan-entry.tsx';

const looks = { run: 'pass', warn: 'warning', stop: 'fail' };

export function TryJob({ draft, onDone }: { draft: Draft; onDone(): void }): JSX.Element {
  const t = useWords();
  const [scans, setScans] = useDraft<Scan[]>('tried', []);
  const { answer = [], error } = useAsked('jobs.try', { draft, scans });
  const rows = answer.map(({ text, is, does, lanes, ...trial }, index) => (
    <li key={index}>
      <span class={`status ${looks[does]}`}>{t(`jobs.does.${does}`)}</span>
      {lanes?.length ? (
        lanes.map(({ lane, code, isGood }) => (
          <span key={lane} class={isGood ? undefined : 'problem'}>
            <small>{t('lanes.one', { lane })}</small> <b class="code">{printable(code) || '–'}</b>
          </span>
        ))
      ) : (
        <b class="code">{printable(text)}</b>
      )}
      <p>{explainTrial(t, trial) || t(`jobs.is.${is}`)}</p>
    </li>
  ));
  return (
    <>
      {scans.length === 0 && <p class="job-prompt">{t('jobs.tryHelp')}</p>}
      {scans.length < MAX_SCANS ? (
        <ScanEntry onScan={(scan) => setScans((last) => [...last, scan])} />
      ) : (
        <p>{t('jobs.tryFull', { count: MAX_SCANS })}</p>
      )}
      <Problem error={error} />
      <ul class="entries job-trials">{rows.reverse()}</ul>
      <Footer>
        <button type="button" disabled={scans.length === 0} onClick={() => setScans([])}>
          {t('jobs.beginAgain')}
        </button>
        <button
          type="button"
          class="main"
          onClick={() => {
            setScans([]);
            onDone();
          }}
        >
          {t('jobs.done')}
        </button>
      </Footer>
    </>
  );
}
