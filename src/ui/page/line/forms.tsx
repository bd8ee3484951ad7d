/** The forms that ask for an action's fields, or for a confirmation. The table of actions says which form a button opens. */

import type { ComponentChild, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Form } from '../../../../machines/actions/offers.ts';
import type { LabelId } from '../../../../machines/message.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { AcceptForm } from './accept-form.tsx';
import { usePage } from './context.ts';
import { JobChoice } from './job-choice.tsx';
import { LaneChoice } from './lanes.tsx';
import { ReasonField } from './reason-form.tsx';
import { SettleForm } from './settle-form.tsx';

type Submit = (fields?: object) => void;

/** The fields that a button sends to the line. */
export const requestOf = ({ subject, ...fields }: PossibleAction): object => fields;

function Confirm({ question, submit }: { question: string; submit: Submit }): JSX.Element {
  const t = useWords();
  return (
    <>
      <p class="question">{question}</p>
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

/** Two rolls may have the same numbers, so the question also gives the uid that is on the roll's label. */
function Scrap({ roll, submit }: { roll: number | undefined; submit: Submit }): JSX.Element {
  const t = useWords();
  const uid = usePage().view.state.onHold?.find((held) => held.roll === roll)?.uid;
  return <Confirm question={t('ask.scrap-roll', { roll, uid })} submit={submit} />;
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
  back,
}: {
  form: Form;
  possible: PossibleAction;
  title: string;
  /** The sheet to which Back returns. */
  back: ComponentChild;
}): JSX.Element {
  const t = useWords();
  const { view, send, open } = usePage();
  const [isSending, setSending] = useState(false);

  // A gloved finger often taps twice, which must not send the action twice.
  function submit(fields = {}): void {
    if (isSending) return;
    setSending(true);
    void send({ ...requestOf(possible), ...fields }).finally(() => setSending(false));
  }
  function content(): JSX.Element | null {
    switch (form.kind) {
      case 'confirm':
        return <Confirm question={t(form.question)} submit={submit} />;
      case 'codes':
        return (
          <Codes
            fields={form.labels}
            prefix={view.prefixes[form.prefix]}
            isOptional={form.isOptional}
            submit={submit}
          />
        );
      case 'accept':
        return <AcceptForm possible={possible} submit={submit} />;
      case 'scrap':
        return <Scrap roll={possible.roll} submit={submit} />;
      case 'settle': {
        const roll = view.state.toCheck?.find(({ uid }) => uid === possible.uid);
        return roll ? <SettleForm roll={roll} submit={submit} /> : null;
      }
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
    <Sheet title={title} onClose={() => open(back)}>
      {content()}
    </Sheet>
  );
}
