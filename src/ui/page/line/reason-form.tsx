/** The part of a form that asks why, for the record. */

import type { ComponentChildren, JSX } from 'preact';
import type { LabelId } from '../../../../machines/message.ts';
import { useDraft } from '../kit/drafts.ts';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { Confirmation } from './confirmation.tsx';

export function ReasonField(props: {
  label: string;
  value: string;
  onChange: (value: string) => void;
}): JSX.Element {
  return (
    <label>
      {props.label}
      <input
        value={props.value}
        maxLength={500}
        onInput={({ currentTarget }) => props.onChange(currentTarget.value)}
      />
    </label>
  );
}

interface ReasonProps {
  /** A tap on one of these fills in the reason. */
  suggestions: readonly LabelId[];
  /** The command, without its reason. */
  fields: object;
  /** Repeats the answer that was given before the reason. */
  answer?: string | undefined;
  /** Further buttons, beside the suggestions. */
  children?: ComponentChildren;
}

export function ReasonForm({ suggestions, fields, answer, children }: ReasonProps): JSX.Element {
  const t = useWords();
  const [reason, setReason] = useDraft(`reason ${JSON.stringify(fields)}`, '');
  return (
    <Confirmation fields={{ ...fields, reason: '-' }} extra={reason.trim() === '' ? null : { reason }}>
      {answer && <p class="aside">{answer}</p>}
      <div class="choices">
        {suggestions.map((key) => (
          <button key={key} type="button" aria-pressed={reason === t(key)} onClick={() => setReason(t(key))}>
            {t(key)}
          </button>
        ))}
        {children}
      </div>
      <ReasonField label={t('reason')} value={reason} onChange={setReason} />
    </Confirmation>
  );
}

interface QuestionProps<Value> {
  question: string;
  /** Each answer has a label, and a smaller line that says what follows from it. */
  answers: [value: Value, label: string, consequence: string][];
  onAnswer(value: Value): void;
}

/** A question that comes before the reason. No answer is put forward, because only the person can know. */
export function Question<Value>({ question, answers, onAnswer }: QuestionProps<Value>): JSX.Element {
  // The second tap of a double tap on the button that has opened the form must not answer it.
  const isSteady = useSteady('');
  return (
    <>
      <p class="question">{question}</p>
      <div class="choices">
        {answers.map(([value, label, consequence]) => (
          <button key={label} type="button" disabled={!isSteady} onClick={() => onAnswer(value)}>
            <span>
              {label} <small>{consequence}</small>
            </span>
          </button>
        ))}
      </div>
    </>
  );
}
