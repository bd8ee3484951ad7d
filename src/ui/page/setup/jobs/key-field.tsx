/** One key of a job, as its row in the table asks for it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Reason } from '../../../../../machines/job/reasons.ts';
import { fill } from '../../../../base/texts/language.ts';
import type { Words } from '../../../../locales/words.ts';
import {
  type JobKey,
  type Keys,
  MAX_RULES_LENGTH,
  MAX_VALUE_LENGTH,
  rowOf,
  type Value,
} from '../../../setup/job-keys.ts';
import { useWords } from '../../kit/words.tsx';
import { Choice, Field } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { choices, labels, type Part } from './key-texts.ts';
import { texts } from './texts.ts';

const MAX_DIGITS = 15;

const isLabelled = (key: JobKey): key is keyof typeof labels => key in labels;
export const partOf = (key: JobKey): Part | 'common' => (isLabelled(key) ? labels[key][0] : 'faults');

export function labelOf(key: JobKey, words: Words): string {
  if (!isLabelled(key)) return words.reason(key.slice('faults.'.length) as Reason);
  const [, ...row] = labels[key];
  return fill(row, words.language);
}

export function choiceName(choice: unknown, { language }: Words): string {
  const row = Object.hasOwn(choices, String(choice)) && choices[String(choice)];
  return row ? fill(row, language) : String(choice);
}

interface Props {
  name: JobKey;
  keys: Keys;
  /** What holds while the key is not set, where that depends on the other keys. */
  implied?: Value | undefined;
  onChange(value: Value | undefined): void;
}

function Step({ name, keys, onChange }: Props): JSX.Element {
  const [t, words] = [useTexts(texts), useWords()];
  const step = Number(keys[name] ?? 1);
  // An empty field has no sign to keep.
  const [sign, setSign] = useState(step < 0 ? -1 : 1);
  const turn = (to: number): void => {
    setSign(to);
    onChange(to * Math.abs(step));
  };
  return (
    <div class="job-step">
      <Field
        label={name === 'step' && keys['lanes.count'] ? t('rowStep') : labelOf(name, words)}
        kind="digits"
        maxLength={name === 'step' ? 9 : MAX_DIGITS}
        value={String(Math.abs(step) || '')}
        onChange={(text) => onChange(sign * Number(text))}
      />
      <Choice
        label={t('direction')}
        value={sign}
        options={[
          [1, t('upward')],
          [-1, t('downward')],
        ]}
        onChange={turn}
      />
    </div>
  );
}

/** It keeps what is typed, since a comma at the end is no text yet. */
function Texts({ name, keys, onChange }: Props): JSX.Element {
  const [typed, setTyped] = useState([keys[name] ?? []].flat().join(', '));
  function change(text: string): void {
    setTyped(text);
    const all = text
      .split(',')
      .map((one) => one.trim())
      .filter(Boolean);
    onChange(all.length > 0 ? all : undefined);
  }
  return (
    <Field label={labelOf(name, useWords())} maxLength={MAX_VALUE_LENGTH} value={typed} onChange={change} />
  );
}

export function KeyField(props: Props): JSX.Element {
  const { name, keys, implied, onChange } = props;
  const words = useWords();
  const [{ type, usual }, label, value] = [rowOf(name), labelOf(name, words), keys[name]];
  if (type === 'signed') return <Step {...props} />;
  if (type === 'texts') return <Texts {...props} />;
  if (type === 'yaml')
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
  if (type === 'group') {
    const options = [
      [true, choiceName(true, words)],
      [undefined, choiceName(false, words)],
    ] as const;
    return <Choice<Value | undefined> label={label} value={value} options={options} onChange={onChange} />;
  }
  if (typeof type !== 'string') {
    const options = type.map((choice): [Value | undefined, string] => [choice, choiceName(choice, words)]);
    if (usual === undefined && typeof type[0] === 'string')
      options.unshift([undefined, choiceName(name === 'case' ? 'automatic' : 'none', words)]);
    return <Choice label={label} value={value ?? usual ?? implied} options={options} onChange={onChange} />;
  }
  if (type === 'number' || (type === 'counter' && (keys.alphabet ?? 'decimal') === 'decimal')) {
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
  // An empty prefix is a value, where an empty GTIN is none.
  const change = (text: string): void =>
    onChange(text === '' && (usual === undefined || usual === '') ? undefined : text);
  return (
    <Field
      label={label}
      maxLength={MAX_VALUE_LENGTH}
      value={String(value ?? usual ?? '')}
      onChange={change}
    />
  );
}
