/** The step of the first run in which a job is taught. That job becomes the line's own, so that the line starts with it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { OWN_JOB } from '../../../setup/job-keys.ts';
import type { SectionProps } from '../kit/context.ts';
import { JobForm, startOf } from './job-form.tsx';
import { type Taught, Teach } from './teach.tsx';

export function NewJob({ onDone }: SectionProps): JSX.Element {
  const [taught, setTaught] = useState<Taught | null>(null);
  if (!taught) return <Teach onTaught={setTaught} />;
  return (
    <JobForm start={startOf(taught, OWN_JOB)} onSaved={() => onDone()} onCancel={() => setTaught(null)} />
  );
}
