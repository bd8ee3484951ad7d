/** The forms that ask for an action's fields, or for a confirmation. The table of actions says which form a button opens. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Form } from '../../../../machines/actions/offers.ts';
import type { LabelId } from '../../../../machines/message.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';
import { JobChoice } from './job-choice.tsx';
import { LaneChoice } from './lanes.tsx';

type Submit = (fields?: object) => void;

function Confirm({ question, submit }: { question: LabelId; submit: Submit }): JSX.Element {
  const t = useWords();
  return (
    <>
      <p class="question">{t(question)}</p>
      <div class="choices">
        <button type="button" class="main" onClick={() => submit()}>
          {t('confirm')}
        </button>
      </div>
    </>
  );
}

interface CodesProps {
  fields: Record<string, LabelId>;
  /** The text that each field starts with, such as `NN`, so that the keypad's digits are enough. */
  prefix: string;
  isOptional?: boolean;
  submit: Submit;
}

function Codes({ fields, prefix, isOptional, submit }: CodesProps): JSX.Element {
  const t = useWords();
  const names = Object.keys(fields);
  const [values, setValues] = useState(Object.fromEntries(names.map((name) => [name, prefix])));
  const [active, setActive] = useState(names[0] ?? '');
  const given = Object.entries(values).filter(([, value]) => value !== prefix && value !== '');
  const edit = (name: string, change: (text: string) => string): void =>
    setValues((all) => ({ ...all, [name]: change(all[name] ?? '').slice(0, 200) }));
  return (
    <form class="keyed" onSubmit={submitting(() => submit(Object.fromEntries(given)))}>
      <div class="fields">
        {Object.entries(fields).map(([name, label]) => (
          <label key={name} class={name === active ? 'active' : ''}>
            {t(label)}
            <input
              value={values[name]}
              autocomplete="off"
              onFocus={() => setActive(name)}
              onInput={({ currentTarget: { value } }) => edit(name, () => value)}
            />
          </label>
        ))}
      </div>
      <Keypad
        onEdit={(change) => edit(active, change)}
        submit={t('confirm')}
        canSubmit={isOptional || given.length === names.length}
      />
    </form>
  );
}

function ReasonField(props: {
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

function Reason({
  label,
  suggestions = [],
  submit,
}: {
  label: LabelId;
  suggestions?: readonly LabelId[];
  submit: Submit;
}): JSX.Element {
  const t = useWords();
  const [reason, setReason] = useState('');
  return (
    <form onSubmit={submitting(() => submit({ reason }))}>
      <div class="choices">
        {suggestions.map((key) => (
          <button key={key} type="button" aria-pressed={reason === t(key)} onClick={() => setReason(t(key))}>
            {t(key)}
          </button>
        ))}
      </div>
      <div class="entry">
        <ReasonField label={t(label)} value={reason} onChange={setReason} />
        <button type="submit" class="main" disabled={reason.trim() === ''}>
          {t('confirm')}
        </button>
      </div>
    </form>
  );
}

function QualityResult({ submit }: { submit: Submit }): JSX.Element {
  const t = useWords();
  const [reason, setReason] = useState('');
  const [lane, setLane] = useState<number>();
  return (
    <>
      <LaneChoice lane={lane} onChoose={setLane} />
      <ReasonField label={t('remark')} value={reason} onChange={setReason} />
      <div class="choices">
        {(['pass', 'fail'] as const).map((result) => (
          <button
            key={result}
            type="button"
            class={result === 'pass' ? 'go' : 'stop'}
            onClick={() => submit({ result, lane, reason: reason.trim() || undefined })}
          >
            {t(`status.${result}`)}
          </button>
        ))}
      </div>
    </>
  );
}

export function ActionForm({
  form,
  possible,
  title,
}: {
  form: Form;
  possible: PossibleAction;
  title: string;
}): JSX.Element {
  const { view, send, open } = usePage();
  const [isSending, setSending] = useState(false);

  // A gloved finger often taps twice, which must not send the action twice.
  function submit(fields = {}): void {
    if (isSending) return;
    setSending(true);
    void send({ ...possible, ...fields }).finally(() => setSending(false));
  }
  function content(): JSX.Element | null {
    switch (form.kind) {
      case 'confirm':
        return <Confirm question={form.question} submit={submit} />;
      case 'codes':
        return (
          <Codes
            fields={form.labels}
            prefix={view.prefixes[form.prefix]}
            isOptional={form.isOptional}
            submit={submit}
          />
        );
      case 'reason':
        return <Reason label={form.label} suggestions={form.suggestions} submit={submit} />;
      case 'qualityResult':
        return <QualityResult submit={submit} />;
      case 'job':
        return <JobChoice chosen={view.state.job} onChoose={(job) => submit({ job })} />;
      // The form for an order has a sheet of its own, in `new-order.tsx`.
      case 'order':
      case 'none':
        return null;
    }
  }
  return (
    <Sheet title={title} onClose={() => open(null)}>
      {content()}
    </Sheet>
  );
}
