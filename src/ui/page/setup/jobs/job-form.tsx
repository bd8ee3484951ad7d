/** A job's keys, with the codes that they come to. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Checked, Draft, ListPreview } from '../../../setup/calls/jobs.ts';
import {
  type JobKey,
  keyNames,
  keysWhere,
  MAX_NAME_LENGTH,
  OWN_JOB,
  type Value,
} from '../../../setup/job-keys.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Field } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { WorkFooter } from '../kit/work-footer.tsx';
import { KeyField, labelOf, partOf } from './key-field.tsx';
import { type Part, parts } from './key-texts.ts';
import { ListPicker } from './list-picker.tsx';
import type { Taught } from './teach.tsx';
import { texts } from './texts.ts';
import { TryJob } from './try-job.tsx';
import './jobs.css';

const TYPING_MS = 200;

export interface Start {
  draft: Draft;
  /** Null asks for one. */
  name: string | null;
  version: string | null;
  listName?: string | null;
  taught?: Taught;
}

export const startOf = (taught: Taught, name: string | null): Start => ({
  ...{ name, taught, version: null },
  draft: { from: null, keys: taught.keys, list: null },
});

export function Run({ run }: { run: NonNullable<Checked['run']> }): JSX.Element {
  const [t, words] = [useTexts(texts), useWords()];
  const codes = [
    [run.lanes ? `${words('lanes.one', { lane: 1 })}: ${t('firstCode')}` : t('firstCode'), run.first],
    [t('nextCode'), run.next ?? '–'],
    [t('lastCode', { count: words.number(run.count) }), run.last],
  ];
  return (
    <dl class="job-run code">
      {codes.map(([label, code]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{code}</dd>
        </div>
      ))}
    </dl>
  );
}

function LaneRuns({ lanes }: { lanes: NonNullable<NonNullable<Checked['run']>['lanes']> }): JSX.Element {
  const words = useWords();
  return (
    <dl class="job-run job-lanes code">
      {lanes.map((range, at) => (
        <div key={at}>
          <dt>{words('lanes.one', { lane: at + 1 })}</dt>
          <dd>{range.join(' – ')}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A group's keys go with the key that switches it on. */
function withKey({ keys }: Draft, key: JobKey, value: Value | undefined): Draft['keys'] {
  const group = value === undefined && { gs1: 'gs1.', 'grade.scale': 'grade.' }[key as string];
  const others = keysWhere(keys, (other) => other !== key && !(group && other.startsWith(group)));
  return value === undefined ? others : { ...others, [key]: value, ...(key === 'gs1.gtin' && { gs1: true }) };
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
  const [t, partName, words, ask, work] = [useTexts(texts), useTexts(parts), useWords(), useAsk(), useWork()];
  const { noLine } = useSetup();
  const { taught, version } = start;
  const [draft, setDraft] = useState(start.draft);
  const [name, setName] = useState(start.name ?? '');
  const [open, setOpen] = useState<Part | null>(null);
  const [preview, setPreview] = useState<ListPreview | null>(null);
  const [isTrying, setTrying] = useState(false);
  const { answer, error } = useAsked('jobs.check', { draft }, { delayMs: TYPING_MS });
  const tabs = useRef<HTMLFieldSetElement>(null);
  useEffect(() => tabs.current?.scrollIntoView({ block: 'start' }), [open]);
  if (isTrying) return <TryJob draft={draft} onDone={() => setTrying(false)} />;

  // The usual 9999 is no answer for a roll that nobody has counted.
  const isUncounted = !!taught && draft.list === null && draft.keys.count === undefined;
  const { complaints = [], run = null } = isUncounted ? {} : (answer ?? {});
  const isListFirst = taught?.needsList === true;
  const placeOf = (key: JobKey): Part | 'common' =>
    key === 'quality.size' && taught?.hasQuality ? 'common' : partOf(key);
  const keysIn = (part: Part | 'common' | null): JobKey[] => {
    const own = keyNames.filter(
      (key) => placeOf(key) === part && (draft.list !== null || !key.startsWith('list.')),
    );
    if (part !== 'lanes') return own;
    // The two steps make sense only together.
    return draft.keys['lanes.count'] === undefined ? ['lanes.count'] : own.toSpliced(2, 0, 'step');
  };
  const shown = [...keysIn('common'), ...keysIn(open)];
  const keyOf = (path: string): JobKey | undefined =>
    keyNames.findLast((key) => path === key || path.startsWith(`${key}.`));
  const implied: Draft['keys'] = {
    continues: run?.continues ?? draft.keys.markers === 'none',
    count: run?.count ?? '',
  };

  const field = (key: JobKey): JSX.Element => (
    <div key={key} class={key === 'rules' ? 'wide' : undefined}>
      <KeyField
        name={key}
        keys={draft.keys}
        implied={implied[key]}
        onChange={(value) => setDraft((last) => ({ ...last, keys: withKey(last, key, value) }))}
      />
      {complaints
        .filter((one) => keyOf(one.key) === key)
        .map((one) => (
          <p key={one.key + one.message} class="problem" role="alert">
            {one.key === key ? one.message : `${one.key}: ${one.message}`}
          </p>
        ))}
    </div>
  );
  const elsewhere = complaints.flatMap(({ key: path, message }) => {
    const key = keyOf(path);
    if (key && shown.includes(key)) return [];
    return key
      ? `${labelOf(key, words)}: ${message}`
      : path === '' || path === 'list'
        ? message
        : `${path}: ${message}`;
  });
  const picker = (
    <ListPicker
      {...{ draft, preview, keptName: start.listName ?? null }}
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
        {isUncounted && !isListFirst && <p class="job-prompt">{t('giveCount')}</p>}
        {elsewhere.length > 0 && (
          <p class="problem lines" role="alert">
            {elsewhere.join('\n')}
          </p>
        )}
      </div>
      <div class="form job-form">
        {start.name === null && (
          <Field label={t('name')} value={name} onChange={setName} maxLength={MAX_NAME_LENGTH} />
        )}
        {keysIn('common').map(field)}
      </div>
      {open && (
        <>
          <fieldset class="choice job-tabs" aria-label={t('more')} ref={tabs}>
            {(Object.keys(parts) as Part[]).map((part) => (
              <button key={part} type="button" aria-pressed={part === open} onClick={() => setOpen(part)}>
                {partName(part)}
              </button>
            ))}
          </fieldset>
          <div class="form job-form">
            {open === 'list' && !isListFirst && picker}
            {keysIn(open).map(field)}
          </div>
          {open === 'lanes' && <p class="quiet">{t('lanesHow')}</p>}
          {open === 'lanes' && run?.lanes && <LaneRuns lanes={run.lanes} />}
        </>
      )}
      {restarts && <p class="quiet">{t('ownEdit')}</p>}
      <WorkFooter
        work={work}
        label={t(restarts ? 'saveAndRestart' : 'save')}
        run={async () => onSaved((await ask('jobs.save', { name, draft, version })).name)}
        isReady={isReady && name.trim() !== ''}
        error={error}
        onCancel={onCancel}
      >
        <button type="button" aria-expanded={open !== null} onClick={() => setOpen(open ? null : 'code')}>
          {t(open ? 'less' : 'more')}
        </button>
        <button type="button" disabled={!isReady} onClick={() => setTrying(true)}>
          {t('try')}
        </button>
      </WorkFooter>
    </>
  );
}
