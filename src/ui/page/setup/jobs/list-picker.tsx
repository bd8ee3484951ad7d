/** Uploads a job's list, and shows its first rows so that the column can be picked. */

import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Message } from '../../../../../machines/message.ts';
import type { Draft, ListPreview } from '../../../setup/calls/jobs.ts';
import { type Keys, keysWhere, MAX_LIST_MIB } from '../../../setup/job-keys.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useUpload, useWork } from '../kit/calls.ts';
import { Choice, Problem } from '../kit/fields.tsx';
import { labelOf } from './key-field.tsx';

/** The keys that a job keeps when it gets a list. The list replaces the counter, and runs in its own order. */
function withoutCounter(keys: Keys): Keys {
  const dropped = [
    'first',
    'wrapTo',
    'padded',
    'parts',
    ...(keys.checkDigit === 'mod43' ? ['checkDigit'] : []),
  ];
  // With lanes, the step says how the rows are dealt out across the web.
  const step = keys['lanes.count'] ? Math.abs(Number(keys.step ?? 1)) : 1;
  return { ...keysWhere(keys, (key) => !dropped.includes(key)), ...(keys.step !== undefined && { step }) };
}

interface Props {
  draft: Draft;
  keptName: string | null;
  preview: ListPreview | null;
  /** How the file was read, such as which rows were skipped. */
  notes: Message[];
  onChange(change: Partial<Draft>, preview: ListPreview | null): void;
}

export function ListPicker({ draft, keptName, preview, notes, onChange }: Props): JSX.Element {
  const [t, ask, upload, work] = [useWords(), useAsk(), useUpload(), useWork()];
  const [share, setShare] = useState(0);
  const table = useRef<HTMLDivElement>(null);
  useEffect(() => table.current?.scrollIntoView({ block: 'nearest' }), [preview]);
  const { list, keys } = draft;
  const withoutList = keysWhere(keys, (key) => !key.startsWith('list.'));

  async function show(
    sent: { upload: string; name: string },
    asked: string | null,
    others: Keys,
  ): Promise<void> {
    const shown = await ask('jobs.previewList', { upload: sent.upload, sheet: asked });
    onChange(
      { list: sent, keys: { ...others, ...(shown.sheet !== null && { 'list.sheet': shown.sheet }) } },
      shown,
    );
  }

  function choose(input: HTMLInputElement): void {
    const [file] = input.files ?? [];
    if (!file) return;
    setShare(0);
    work.run(async () => {
      try {
        if (file.size > MAX_LIST_MIB * 1024 ** 2) throw t('jobs.fileTooLarge', { mib: MAX_LIST_MIB });
        const sent = { upload: await upload(file, setShare), name: file.name };
        await show(
          sent,
          null,
          // A new file for a job that has a list already keeps its direction.
          { ...withoutCounter(withoutList), ...(list && keysWhere(keys, (key) => key === 'step')) },
        );
      } finally {
        // The browser reports no change if the same file is chosen again after it has been corrected, unless this is reset.
        input.value = '';
      }
    });
  }

  const columns = Array.from(
    { length: Math.max(0, ...(preview?.rows ?? []).map(({ length }) => length)) },
    (_, index) => index + 1,
  );
  const chosen = Number(keys['list.column'] ?? preview?.column);
  return (
    <div class="wide job-list">
      <div class="job-file">
        <label class="button">
          <span>{work.isBusy ? t.progress(share) : t('jobs.chooseFile')}</span>
          <input
            type="file"
            accept=".txt,.csv,.tsv,.xlsx,.xls,.json,.jsonld,.xml"
            disabled={work.isBusy}
            onChange={({ currentTarget }) => choose(currentTarget)}
          />
        </label>
        <p class={list ? undefined : 'quiet'}>
          {list === 'kept' ? keptName : (list?.name ?? t('jobs.listLimits', { mib: MAX_LIST_MIB }))}
        </p>
        {list && (
          <button type="button" onClick={() => onChange({ list: null, keys: withoutList }, null)}>
            {t('jobs.noList')}
          </button>
        )}
      </div>
      <Problem error={work.error} />
      {notes.length > 0 && <p class="lines">{notes.map(t.say).join('\n')}</p>}
      {preview && preview.sheets.length > 1 && list && list !== 'kept' && (
        <Choice
          label={labelOf('list.sheet', t)}
          value={preview.sheet}
          options={preview.sheets.map((sheet) => [sheet, sheet] as const)}
          onChange={(sheet) => work.run(() => show(list, sheet, withoutList))}
        />
      )}
      {preview && columns.length > 0 && (
        <div class="job-rows" ref={table}>
          <table>
            <thead>
              <tr>
                {columns.map((number) => (
                  <th key={number}>
                    <button
                      type="button"
                      aria-pressed={number === chosen}
                      onClick={() => onChange({ keys: { ...keys, 'list.column': String(number) } }, preview)}
                    >
                      {t('jobs.column', { number })}
                    </button>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {preview.rows.map((row, index) => (
                <tr key={index}>
                  {columns.map((number) => (
                    <td key={number} class={number === chosen ? 'chosen' : undefined}>
                      {row[number - 1]}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </div>
  );
}
