/** How far past the scanner the splice table and the marker are. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LabelId } from '../../../../../machines/message.ts';
import type { TableSettings } from '../../../../settings/table-schema.ts';
import type { MarkTiming } from '../../../setup/calls/devices.ts';
import { useWords } from '../../kit/words.tsx';
import { Field, Footer } from '../kit/fields.tsx';

const MAX_VALUE = 2000;

interface Props {
  fields: { label: LabelId; min: number; first: number | undefined }[];
  hint: LabelId;
  onDone(values: number[]): void;
  onUnused?(): void;
}

function Numbers({ fields, hint, onDone, onUnused }: Props): JSX.Element {
  const t = useWords();
  const [typed, setTyped] = useState(fields.map(({ first }) => String(first ?? '')));
  const wrong = fields.find(
    ({ min }, index) => !typed[index] || Number(typed[index]) < min || Number(typed[index]) > MAX_VALUE,
  );
  return (
    <>
      {fields.map(({ label }, index) => (
        <Field
          key={label}
          label={t(label)}
          kind="digits"
          maxLength={4}
          value={typed[index] ?? ''}
          onChange={(text) => setTyped(typed.with(index, text))}
        />
      ))}
      <p role="status">
        {wrong
          ? t('setup.pins.outOfRange', { name: t(wrong.label), min: wrong.min, max: MAX_VALUE })
          : t(hint)}
      </p>
      <Footer>
        {onUnused && (
          <button type="button" onClick={onUnused}>
            {t('setup.pins.unused')}
          </button>
        )}
        <button type="button" class="main" disabled={!!wrong} onClick={() => onDone(typed.map(Number))}>
          {t('setup.done')}
        </button>
      </Footer>
    </>
  );
}

interface EditorProps<Value> {
  first: Value;
  onDone(value: Value): void;
}

export function TableEditor({ first, onDone }: EditorProps<TableSettings | null>): JSX.Element {
  return (
    <Numbers
      fields={[
        { label: 'setup.pins.tableDistance', min: 1, first: first?.distance },
        { label: 'setup.pins.tableBrakes', min: 0, first: first?.brakes ?? 0 },
      ]}
      hint="setup.pins.tableHint"
      onDone={([distance = 1, brakes = 0]) => onDone({ distance, brakes })}
      onUnused={() => onDone(null)}
    />
  );
}

export function MarkerEditor({ first, onDone }: EditorProps<MarkTiming>): JSX.Element {
  return (
    <Numbers
      fields={[
        { label: 'setup.pins.markAfter', min: 0, first: first.after },
        { label: 'setup.pins.markPulse', min: 1, first: first.pulseMs },
      ]}
      hint="setup.pins.markHint"
      onDone={([after = 0, pulseMs = 1]) => onDone({ after, pulseMs })}
    />
  );
}
