/** The Jobs section of the Set-up tab. It lists the jobs, and leads to the screens that teach, show and edit one. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { JobEntry } from '../../../setup/calls/jobs.ts';
import { OWN_JOB } from '../../../setup/job-keys.ts';
import { useOpenScreen } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsked } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Footer, Problem } from '../kit/fields.tsx';
import { JobForm, type Start, startOf } from './job-form.tsx';
import { OneJob } from './one-job.tsx';
import { Teach } from './teach.tsx';

type Screen =
  | { is: 'all' | 'teach' }
  | { is: 'form'; start: Start; back: Screen }
  | { is: 'one'; name: string; isRetired?: boolean; isSaved?: true };

const ALL: Screen = { is: 'all' };

function AllJobs({ show }: { show(screen: Screen): void }): JSX.Element {
  const t = useWords();
  const current = useSetup().view?.state.job;
  const { answer, error } = useAsked('jobs.list', {});
  const [showsRetired, setShowsRetired] = useState(false);
  const jobs = answer ?? [];
  const retired = jobs.filter(({ isRetired }) => isRetired).length;
  const notesOn = ({ name, problem }: JobEntry): string =>
    [
      name === OWN_JOB && t('jobs.linesOwn'),
      name === current && t('jobs.current'),
      problem && t('jobs.broken'),
    ]
      .filter(Boolean)
      .join(', ');
  const isGone =
    answer && current !== undefined && !jobs.some(({ name, isRetired }) => name === current && !isRetired);
  return (
    <>
      {isGone && <p class="reason">{t('jobs.goneButInUse', { name: current })}</p>}
      <div class="choices job-names">
        {jobs
          .filter(({ isRetired }) => isRetired === showsRetired)
          .map((job) => (
            <button key={job.name} type="button" onClick={() => show({ is: 'one', ...job })}>
              <span>
                {job.name}
                <small>{notesOn(job)}</small>
              </span>
            </button>
          ))}
      </div>
      <Problem error={error} />
      <Footer>
        {retired > 0 && (
          <button type="button" aria-pressed={showsRetired} onClick={() => setShowsRetired(!showsRetired)}>
            {t('jobs.retired', { count: retired })}
          </button>
        )}
        <button type="button" class="main" onClick={() => show({ is: 'teach' })}>
          {t('jobs.newJob')}
        </button>
      </Footer>
    </>
  );
}

export function Jobs(_props: SectionProps): JSX.Element {
  const [screen, show] = useOpenScreen<Screen>('screen', ALL);
  switch (screen.is) {
    case 'all':
      return <AllJobs show={show} />;
    case 'teach':
      return (
        <Teach
          onTaught={(taught) => show({ is: 'form', start: startOf(taught, null), back: ALL })}
          onCancel={() => show(ALL)}
        />
      );
    case 'form':
      return (
        <JobForm
          start={screen.start}
          onSaved={(name) => show({ is: 'one', name, isSaved: true })}
          onCancel={() => show(screen.back)}
        />
      );
    case 'one':
      return (
        <OneJob
          {...screen}
          onEdit={(start) => show({ is: 'form', start, back: { is: 'one', name: screen.name } })}
          onDone={() => show(ALL)}
        />
      );
  }
}
