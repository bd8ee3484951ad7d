/** The forms that ask how far past the scanner the splice table and the marking device are. */

import type { JSX } from 'preact';
import type { LabelId } from '../../../../../machines/message.ts';
import type { TableSettings } from '../../../../settings/table-schema.ts';
import type { MarkTiming } from '../../../setup/calls/devices.ts';
import { useDraft } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { Field, Footer } from '../kit/fields.tsx';

const MAX_VALUE = 2000;

interface Props {
  fields: { label: LabelId; min: number; initial: number | undefined }[];
  hint: LabelId;
  onDone(values: number[]): void;
  onUnused?(): void;
}

function Numbers({ fields, hint, onDone, onUnused }: Props): JSX.Element {
  const t = useWords();
  const [typed, setTyped] = useDraft(
    hint,
    fields.map(({ initial }) => String(initial ?? '')),
  );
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
  initial: Value;
  onDone(value: Value): void;
}

export function TableEditor({ initial, onDone }: EditorProps<TableSettings | null>): JSX.Element {
  return (
    <Numbers
      fields={[
        { label: 'setup.pins.tableDistance', min: 1, initial: initial?.distance },
        { label: 'setup.pins.tableBrakes', min: 0, initial: initial?.brakes ?? 0 },
      ]}
      hint="setup.pins.tableHint"
      onDone={([distance = 1, brakes = 0]) => onDone({ distance, brakes })}
      onUnused={() => onDone(null)}
    />
  );
}

export function MarkingDeviceEditor({ initial, onDone }: EditorProps<MarkTiming>): JSX.Element {
  return (
    <Numbers
      fields={[
        { label: 'setup.pins.markAfter', min: 0, initial: initial.after },
        { label: 'setup.pins.markPulse', min: 1, initial: initial.pulseMs },
      ]}
      hint="setup.pins.markHint"
      onDone={([after = 0, pulseMs = 1]) => onDone({ after, pulseMs })}
    />
  );
}
