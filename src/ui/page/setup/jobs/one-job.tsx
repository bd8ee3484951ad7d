/** A saved job, and what can be done with it. */

import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { LabelId } from '../../../../../machines/message.ts';
import type { Draft } from '../../../setup/calls/jobs.ts';
import { MAX_NAME_LENGTH, OWN_JOB } from '../../../setup/job-keys.ts';
import { useDraft, useOpenScreen } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { PageContext } from '../../line/context.ts';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { Confirm } from '../kit/confirm.tsx';
import { useSetup } from '../kit/context.ts';
import { Field, Footer, Problem } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { Run, type Start } from './job-form.tsx';
import { withLabel } from './key-field.tsx';
import { TryJob } from './try-job.tsx';

interface Props {
  name: string;
  isRetired?: boolean;
  isSaved?: true;
  onEdit(start: Start): void;
  onDone(): void;
}

function Rename({
  name,
  continues,
  isInUse,
  onDone,
  onCancel,
}: Pick<Props, 'name' | 'onDone'> & { continues: boolean; isInUse: boolean; onCancel(): void }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [to, setTo] = useDraft('newName', name);
  const [isAsking, setAsking] = useState(false);
  const rename = (): Promise<void> => ask('jobs.rename', { name, to }).then(onDone);
  if (isAsking)
    return (
      <Confirm
        question={t('jobs.confirmRename', { name, to })}
        consequences={[t('jobs.inUseGoesOn', { name }), t('jobs.oldNameIsRefused', { name })]}
        label={t('jobs.rename')}
        run={rename}
        onCancel={() => setAsking(false)}
      />
    );
  return (
    <>
      <Field label={t('jobs.name')} value={to} onChange={setTo} maxLength={MAX_NAME_LENGTH} />
      {continues && <p class="quiet">{t('jobs.renameKeepsCodes')}</p>}
      <WorkFooter
        work={work}
        label={t('jobs.rename')}
        run={isInUse ? async () => setAsking(true) : rename}
        isReady={to !== name}
        onCancel={onCancel}
      />
    </>
  );
}

function Retired({ name, onDone }: Props): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  return (
    <>
      <h3>{name}</h3>
      <WorkFooter
        work={work}
        label={t('jobs.bringBack')}
        run={() => ask('jobs.bringBack', { name }).then(onDone)}
      >
        <button type="button" onClick={onDone}>
          {t('jobs.allJobs')}
        </button>
      </WorkFooter>
    </>
  );
}

function Active({ name, isSaved, onEdit, onDone }: Props): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [page, { view }] = [useContext(PageContext), useSetup()];
  const [doing, setDoing] = useOpenScreen<'try' | 'rename' | null>(`doing ${name}`, null);
  const [isRetiring, setRetiring] = useState(false);
  const { answer: job, error } = useAsked('jobs.open', { name });
  const draft: Draft | undefined = job && {
    from: name,
    keys: job.keys,
    list: job.listName === null ? null : 'kept',
  };
  const back = (): void => setDoing(null);
  if (doing === 'try' && draft) return <TryJob draft={draft} onDone={back} />;
  const isInUse = view ? view.state.job === name : job?.isInUse === true;
  if (doing === 'rename')
    return (
      <Rename
        {...{ name, isInUse }}
        continues={job?.run?.continues ?? false}
        onDone={() => {
          back();
          onDone();
        }}
        onCancel={back}
      />
    );
  const retire = (): Promise<void> => ask('jobs.retire', { name }).then(onDone);
  if (isRetiring)
    return (
      <Confirm
        question={t('jobs.confirmRetire', { name })}
        consequences={[t('jobs.inUseGoesOn', { name }), t('jobs.retiredIsRefused')]}
        label={t('jobs.retire')}
        run={retire}
        onCancel={() => setRetiring(false)}
      />
    );

  const edit = (isCopy: boolean): void =>
    job &&
    draft &&
    onEdit({
      draft,
      listName: job.listName,
      name: isCopy ? null : name,
      version: isCopy ? null : job.version,
    });
  const canChoose = page?.possibleActions.some(({ action }) => action === 'select-job');
  const isOwn = name === OWN_JOB;
  const button = (label: LabelId, isPossible: unknown, onClick: () => void): JSX.Element => (
    <button type="button" disabled={!isPossible || work.isBusy} onClick={onClick}>
      {t(label)}
    </button>
  );
  return (
    <>
      {/* This button leads to the line's screen. It is at the top, because a double tap further down would hit Resume there. */}
      <div class="job-title">
        <h3>{name}</h3>
        {page && (
          <button
            type="button"
            class="main"
            disabled={!canChoose || !job?.run || work.isBusy}
            onClick={() => work.run(() => page.send({ action: 'select-job', job: name }))}
          >
            {t('jobs.use')}
          </button>
        )}
      </div>
      {isSaved && (
        <p role="status">{t(view?.state.job === name && !isOwn ? 'jobs.savedInUse' : 'jobs.saved')}</p>
      )}
      {job?.run && <Run run={job.run} />}
      <div class="job-actions">
        {button('jobs.edit', job, () => edit(false))}
        {button('jobs.try', job?.run, () => setDoing('try'))}
        {button('jobs.copy', job, () => edit(true))}
        {!isOwn && button('jobs.rename', true, () => setDoing('rename'))}
        {!isOwn && button('jobs.retire', true, () => (isInUse ? setRetiring(true) : work.run(retire)))}
      </div>
      {page && !canChoose && <p class="quiet">{t('jobs.useWhen')}</p>}
      <Problem
        error={
          work.error ?? error ?? job?.complaints.map(({ key, problem }) => withLabel(key, problem)).at(0)
        }
      />
      <Footer>{button('jobs.allJobs', true, onDone)}</Footer>
    </>
  );
}

export const OneJob = (props: Props): JSX.Element =>
  props.isRetired ? <Retired {...props} /> : <Active {...props} />;
