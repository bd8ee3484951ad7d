/** The step of the first run in which a job is taught. That job becomes the line's own, so that the line starts with it. */

import type { JSX } from 'preact';
import { OWN_JOB } from '../../../setup/job-keys.ts';
import { useDraft } from '../../kit/drafts.ts';
import type { SectionProps } from '../kit/context.ts';
import { JobForm, startOf } from './job-form.tsx';
import { type Taught, Teach } from './teach.tsx';

export function NewJob({ onDone }: SectionProps): JSX.Element {
  const [taught, setTaught] = useDraft<Taught | null>('taught', null);
  if (!taught) return <Teach onTaught={setTaught} />;
  return (
    <JobForm start={startOf(taught, OWN_JOB)} onSaved={() => onDone()} onCancel={() => setTaught(null)} />
  );
}
