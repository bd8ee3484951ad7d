/** One field of the job form. The controller says which widget each key gets. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MAX_CODE_WIDTH } from '../../../../../machines/job/constants.ts';
import type { Reason } from '../../../../../machines/job/reasons.ts';
import type { LabelId, Message } from '../../../../../machines/message.ts';
import { message } from '../../../../../machines/message.ts';
import { printable, withControlCharacters } from '../../../../base/text.ts';
import type { Words } from '../../../../locales/words.ts';
import {
  type FormField,
  type JobKey,
  type Keys,
  MAX_RULES_LENGTH,
  MAX_VALUE_LENGTH,
  type Value,
} from '../../../setup/job-keys.ts';
import { useWords } from '../../kit/words.tsx';
import { Choice, Field } from '../kit/fields.tsx';
import { ElementsField, PartsField } from './label-fields.tsx';

const MAX_DIGITS = 15;

const isFault = (key: JobKey): key is `faults.${Reason}` => key.startsWith('faults.');

export function labelOf(key: JobKey, t: Words): string {
  if (isFault(key)) return t.reason(key.slice('faults.'.length) as Reason);
  // If this does not compile, a job key lacks its label in `src/locales/en/job-keys.ts`.
  const label: LabelId = `jobKey.${key}`;
  return t(label);
}

/** A complaint about a job's key, which the page's texts give its label. */
export const withLabel = (key: string, problem: Message): Message =>
  key === '' || key === 'list' ? problem : message('settings.atKey', { key, problem });

export const choiceName = (choice: unknown, t: Words): string => t.named('jobChoice', String(choice));

interface Props {
  field: FormField;
  keys: Keys;
  /** The value that applies while the key is not set, for a key whose default depends on the others. */
  implied?: Value | undefined;
  onChange(value: Value | undefined): void;
}

function Step({ field: { key }, keys, onChange }: Props): JSX.Element {
  const t = useWords();
  const step = Number(keys[key] ?? 1);
  // The direction has a state of its own, because it would be lost whenever the field is emptied.
  const [sign, setSign] = useState(step < 0 ? -1 : 1);
  const turn = (to: number): void => {
    setSign(to);
    onChange(to * Math.abs(step));
  };
  return (
    <div class="job-step">
      <Field
        label={key === 'step' && keys['lanes.count'] ? t('jobs.rowStep') : labelOf(key, t)}
        kind="digits"
        maxLength={key === 'step' ? 9 : MAX_DIGITS}
        value={String(Math.abs(step) || '')}
        onChange={(text) => onChange(sign * Number(text))}
      />
      <Choice
        label={t('jobs.direction')}
        value={sign}
        options={[
          [1, t('jobs.upward')],
          [-1, t('jobs.downward')],
        ]}
        onChange={turn}
      />
    </div>
  );
}

/** The field shows what was typed and not the parsed list, or a comma would vanish before the next text is begun. */
function Texts({ field: { key }, keys, onChange }: Props): JSX.Element {
  const [typed, setTyped] = useState(printable([keys[key] ?? []].flat().join(', ')));
  function change(text: string): void {
    setTyped(text);
    const all = text
      .split(',')
      .map((part) => withControlCharacters(part.trim()))
      .filter(Boolean);
    onChange(all.length > 0 ? all : undefined);
  }
  return (
    <Field label={labelOf(key, useWords())} maxLength={MAX_VALUE_LENGTH} value={typed} onChange={change} />
  );
}

export function KeyField(props: Props): JSX.Element {
  const { field, keys, implied, onChange } = props;
  const { key, widget, usual } = field;
  const t = useWords();
  const [label, value] = [labelOf(key, t), keys[key]];
  if (widget === 'signed') return <Step {...props} />;
  if (widget === 'texts') return <Texts {...props} />;
  if (widget === 'parts') return <PartsField label={label} value={value} onChange={onChange} />;
  if (widget === 'elements') return <ElementsField label={label} value={value} onChange={onChange} />;
  if (widget === 'counter' && keys.parts) {
    const change = (text: string): void => onChange(withControlCharacters(text) || undefined);
    return (
      <Field
        label={t('jobs.firstWholeCode')}
        maxLength={MAX_CODE_WIDTH}
        value={printable(String(value ?? ''))}
        onChange={change}
      />
    );
  }
  if (widget === 'yaml')
    return (
      <label>
        {label}
        <textarea
          rows={8}
          maxLength={MAX_RULES_LENGTH}
          spellcheck={false}
          autocapitalize="off"
          value={String(value ?? '')}
          onInput={({ currentTarget }) => onChange(currentTarget.value)}
        />
      </label>
    );
  if (widget === 'switch') {
    const options = [
      [true, choiceName(true, t)],
      [undefined, choiceName(false, t)],
    ] as const;
    return <Choice<Value | undefined> label={label} value={value} options={options} onChange={onChange} />;
  }
  if (typeof widget !== 'string') {
    const options = widget.map((choice): [Value | undefined, string] => [choice, choiceName(choice, t)]);
    if (usual === undefined && typeof widget[0] === 'string')
      options.unshift([undefined, choiceName(key === 'case' ? 'automatic' : 'none', t)]);
    return <Choice label={label} value={value ?? usual ?? implied} options={options} onChange={onChange} />;
  }
  if (widget === 'number' || (widget === 'counter' && (keys.alphabet ?? 'decimal') === 'decimal')) {
    const change = (text: string): void => onChange(text === '' ? undefined : Number(text));
    return (
      <Field
        label={label}
        kind="digits"
        maxLength={MAX_DIGITS}
        hint={String(usual ?? implied ?? '')}
        value={String(value ?? '')}
        onChange={change}
      />
    );
  }
  // Emptying a prefix sets it to nothing, as it would otherwise go back to its default. Emptying a GTIN unsets it.
  const change = (text: string): void =>
    onChange(text === '' && (usual === undefined || usual === '') ? undefined : text);
  return (
    <Field
      label={label}
      maxLength={MAX_VALUE_LENGTH}
      hint={implied === undefined ? undefined : String(implied)}
      value={String(value ?? usual ?? '')}
      onChange={change}
    />
  );
}
