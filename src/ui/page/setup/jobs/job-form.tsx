/** The form in which a job is edited. While somebody types, it shows the codes that the job would expect, or what is wrong. */

import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { FormSection, FormTab } from '../../../../../machines/job/form-hints.ts';
import { printable } from '../../../../base/text.ts';
import type { Checked, Draft, ListPreview } from '../../../setup/calls/jobs.ts';
import {
  type FormField,
  type JobKey,
  keysWhere,
  MAX_NAME_LENGTH,
  OWN_JOB,
  SHORT_FORM,
  type Value,
} from '../../../setup/job-keys.ts';
import { useDraft, useOpenScreen } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Field } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { KeyField, labelOf, withLabel } from './key-field.tsx';
import { ListPicker } from './list-picker.tsx';
import type { Taught } from './teach.tsx';
import { TryJob } from './try-job.tsx';
import './jobs.css';

/** The job is checked once the typing has paused for this long. */
const TYPING_MS = 200;
const RETRY_MS = 1000;

/** What the form opens with. */
export interface Start {
  draft: Draft;
  /** With null, the form asks for a name. */
  name: string | null;
  version: string | null;
  listName?: string | null;
  taught?: Taught;
}

export const startOf = (taught: Taught, name: string | null): Start => ({
  name,
  taught,
  version: null,
  draft: { from: null, keys: taught.keys, list: null },
});

export function Run({ run }: { run: NonNullable<Checked['run']> }): JSX.Element {
  const t = useWords();
  const codes = [
    [run.lanes ? `${t('lanes.one', { lane: 1 })}: ${t('jobs.firstCode')}` : t('jobs.firstCode'), run.first],
    [t('jobs.nextCode'), run.next ?? '–'],
    ...(run.carry ? [[t('jobs.carry'), run.carry.join(' → ')]] : []),
    [t('jobs.lastCode', { count: run.count }), run.last],
  ];
  return (
    <dl class="job-run code">
      {codes.map(([label, code]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{printable(code ?? '')}</dd>
        </div>
      ))}
    </dl>
  );
}

function LaneRuns({ lanes }: { lanes: NonNullable<NonNullable<Checked['run']>['lanes']> }): JSX.Element {
  const t = useWords();
  return (
    <dl class="job-run job-lanes code">
      {lanes.map((range, index) => (
        <div key={index}>
          <dt>{t('lanes.one', { lane: index + 1 })}</dt>
          <dd>{printable(range.join(' – '))}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Sets or unsets one key. Unsetting `gs1` or `grade.scale` switches its whole group off, and so unsets the rest of it. */
function withKey({ keys }: Draft, key: JobKey, value: Value | undefined): Draft['keys'] {
  const group = value === undefined && { gs1: 'gs1.', 'grade.scale': 'grade.' }[key as string];
  // With parts, `first` is the whole code, and without them it is only the counter.
  const isFirstStale = key === 'parts' && (value === undefined) !== (keys.parts === undefined);
  const others = keysWhere(
    keys,
    (other) => other !== key && !(group && other.startsWith(group)) && !(isFirstStale && other === 'first'),
  );
  return value === undefined
    ? others
    : { ...others, [key]: value, ...(key.startsWith('gs1.') && { gs1: true }) };
}

/** The form leaves out the keys that the job's other keys have made pointless. */
function hasEffect(key: JobKey, { keys, list }: Draft): boolean {
  if (key.startsWith('list.') || key === 'match.columns') return list !== null;
  if (key.startsWith('gs1.') && key !== 'gs1.gtin') return keys.gs1 === true;
  if (key === 'parts') return list === null;
  return keys.parts === undefined || !SHORT_FORM.includes(key);
}

export function JobForm({
  start,
  onSaved,
  onCancel,
}: {
  start: Start;
  onSaved(name: string): void;
  onCancel(): void;
}): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { noLine } = useSetup();
  const { taught, version } = start;
  const [draft, setDraft] = useDraft('job', start.draft);
  const [name, setName] = useDraft('name', start.name ?? '');
  const [open, setOpen] = useOpenScreen<FormTab | null>('tab', null);
  const [preview, setPreview] = useDraft<ListPreview | null>('preview', null);
  const [isTrying, setTrying] = useOpenScreen('trying', false);
  const { answer, error } = useAsked('jobs.check', { draft }, { delayMs: TYPING_MS });
  const form = useAsked('jobs.form', {});
  const { tabs = [], fields = [] } = form.answer ?? {};
  // Nothing can be edited without the fields, so they are asked for until they come.
  useEffect(() => {
    const timer = form.error ? setTimeout(form.again, RETRY_MS) : undefined;
    return () => clearTimeout(timer);
  }, [form.error]);
  const tabBar = useRef<HTMLFieldSetElement>(null);
  useEffect(() => tabBar.current?.scrollIntoView({ block: 'start' }), [open]);
  if (isTrying) return <TryJob draft={draft} onDone={() => setTrying(false)} />;

  // A job that has just been taught must be given its count. The default of 9999 would hardly ever be right.
  const isUncounted = !!taught && draft.list === null && draft.keys.count === undefined;
  const { complaints = [], notes = [], run = null } = isUncounted ? {} : (answer ?? {});
  const isListFirst = taught?.needsList === true;
  // Somebody who has just scanned a QC sticker is asked for the size of the block without having to look for it.
  const sectionOf = ({ key, section }: FormField): FormSection =>
    key === 'quality.size' && taught?.hasQuality ? 'common' : section;
  const fieldFor = (key: JobKey): FormField[] => fields.filter((field) => field.key === key);
  const fieldsIn = (section: FormSection | null): FormField[] => {
    const inSection = fields.filter((field) => sectionOf(field) === section && hasEffect(field.key, draft));
    if (section !== 'lanes') return inSection;
    if (draft.keys['lanes.count'] === undefined) return fieldFor('lanes.count');
    // The step from row to row is repeated here, because it only makes sense beside the step from lane to lane.
    return inSection.toSpliced(2, 0, ...fieldFor('step'));
  };
  const shown = [...fieldsIn('common'), ...fieldsIn(open)].map(({ key }) => key);
  const keyOf = (path: string): JobKey | undefined =>
    fields.findLast(({ key }) => path === key || path.startsWith(`${key}.`))?.key;
  // A copy is of the same series as its original, and a job whose series is left empty keeps the one that it has.
  const { from } = start.draft;
  const series = from === null ? undefined : String(start.draft.keys.series ?? from);
  const keepsSeries = String(draft.keys.series ?? series) === series;
  const implied: Draft['keys'] = {
    ...(series !== undefined && { series }),
    continues: run?.continues ?? draft.keys.markers === 'none',
    count: run?.count ?? '',
  };

  const withComplaints = (field: FormField): JSX.Element => (
    <div
      key={field.key}
      class={['yaml', 'parts', 'elements'].includes(String(field.widget)) ? 'wide' : undefined}
    >
      <KeyField
        field={field}
        keys={draft.keys}
        implied={implied[field.key]}
        onChange={(value) => setDraft((last) => ({ ...last, keys: withKey(last, field.key, value) }))}
      />
      {complaints
        .filter(({ key: path }) => keyOf(path) === field.key)
        .map(({ key: path, problem }, index) => (
          <p key={index} class="problem" role="alert">
            {t.say(path === field.key ? problem : withLabel(path, problem))}
          </p>
        ))}
    </div>
  );
  // A complaint whose field is not in view is shown above the form.
  const elsewhere = complaints.flatMap(({ key: path, problem }) => {
    const key = keyOf(path);
    if (key) return shown.includes(key) ? [] : `${labelOf(key, t)}: ${t.say(problem)}`;
    return t.say(withLabel(path, problem));
  });
  const picker = (
    <ListPicker
      {...{ draft, preview, notes, keptName: start.listName ?? null }}
      onChange={(change, rows) => {
        setDraft((last) => ({ ...last, ...change }));
        setPreview(rows);
        const file = change.list && change.list !== 'kept' ? change.list.name : '';
        const pieces = file.replace(/\.\w*$/, '').match(/[\p{L}\p{N}]+/gu) ?? [];
        setName((last) => last || pieces.join(' ').slice(0, MAX_NAME_LENGTH));
      }}
    />
  );
  const restarts = start.name === OWN_JOB && !noLine;
  const isReady = run !== null && !(isListFirst && draft.list === null);
  return (
    <>
      {isListFirst && picker}
      <div class="job-outcome">
        {run && <Run run={run} />}

        {isUncounted && !isListFirst && <p class="job-prompt">{t('jobs.giveCount')}</p>}
        {elsewhere.length > 0 && (
          <p class="problem lines" role="alert">
            {elsewhere.join('\n')}
          </p>
        )}
      </div>
      <div class="form job-form">
        {start.name === null && (
          <Field label={t('jobs.name')} value={name} onChange={setName} maxLength={MAX_NAME_LENGTH} />
        )}
        {fieldsIn('common').map(withComplaints)}
      </div>
      {open && (
        <>
          <fieldset class="choice job-tabs" aria-label={t('jobs.more')} ref={tabBar}>
            {tabs.map((tab) => (
              <button key={tab} type="button" aria-pressed={tab === open} onClick={() => setOpen(tab)}>
                {t(`jobTab.${tab}`)}
              </button>
            ))}
          </fieldset>
          <div class="form job-form">
            {open === 'list' && !isListFirst && picker}
            {fieldsIn(open).map(withComplaints)}
          </div>
          {open === 'lanes' && <p class="quiet">{t('jobs.lanesHelp')}</p>}
          {open === 'lanes' && run?.lanes && <LaneRuns lanes={run.lanes} />}
        </>
      )}
      {run?.continues && from !== null && start.name === null && keepsSeries && (
        <p class="quiet">{t('jobs.copySharesCodes', { name: from, tab: t('jobTab.roll') })}</p>
      )}
      {series !== undefined && !keepsSeries && <p class="reason">{t('jobs.otherSeries', { series })}</p>}
      {restarts && <p class="quiet">{t('jobs.savingRestarts')}</p>}
      <WorkFooter
        work={work}
        label={t(restarts ? 'jobs.saveAndRestart' : 'jobs.save')}
        run={async () => onSaved((await ask('jobs.save', { name, draft, version })).name)}
        isReady={isReady && name.trim() !== ''}
        error={error ?? form.error}
        onCancel={onCancel}
      >
        <button type="button" aria-expanded={open !== null} onClick={() => setOpen(open ? null : 'code')}>
          {t(open ? 'jobs.less' : 'jobs.more')}
        </button>
        <button type="button" disabled={!isReady} onClick={() => setTrying(true)}>
          {t('jobs.try')}
        </button>
      </WorkFooter>
    </>
  );
}
