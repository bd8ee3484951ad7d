/** The forms that ask for an action's fields, or for a confirmation. The table of actions says which form a button opens. */

import type { ComponentChild, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Form } from '../../../../machines/actions/offers.ts';
import { MAX_CODE_WIDTH } from '../../../../machines/job/constants.ts';
import type { LabelId } from '../../../../machines/message.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { useDraft } from '../kit/drafts.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { AcceptForm } from './accept-form.tsx';
import { Confirmation } from './confirmation.tsx';
import { usePage } from './context.ts';
import { JobChoice } from './job-choice.tsx';
import { LaneChoice } from './lanes.tsx';
import { ReasonField } from './reason-form.tsx';
import { describeRolls, rollsAbout } from './roll-names.ts';
import { SettleForm } from './settle-form.tsx';

/** The fields that a button sends to the line. */
export const requestOf = ({ subject, ...fields }: PossibleAction): object => fields;

interface CodesProps {
  fields: Record<string, LabelId>;
  /** The text that each field starts with, such as `NN`, so that the keypad's digits are enough. */
  prefix: string;
  isOptional?: boolean;
  values: Record<string, string>;
  setValues(change: (values: Record<string, string>) => Record<string, string>): void;
  submit(fields: object): void;
}

function Codes({ fields, prefix, isOptional, values, setValues, submit }: CodesProps): JSX.Element {
  const t = useWords();
  const names = Object.keys(fields);

  const [active, setActive] = useState(names[0] ?? '');
  const given = Object.entries(values).filter(([, value]) => value !== prefix && value !== '');
  const edit = (name: string, change: (text: string) => string): void =>
    setValues((all) => ({ ...all, [name]: change(all[name] ?? prefix).slice(0, MAX_CODE_WIDTH) }));
  return (
    <form class="keyed" onSubmit={submitting(() => submit(Object.fromEntries(given)))}>
      <div class="fields">
        {Object.entries(fields).map(([name, label]) => (
          <label key={name} class={name === active ? 'active' : ''}>
            {t(label)}
            <input
              value={values[name] ?? prefix}
              style={{ '--length': (values[name] ?? prefix).length }}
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

interface QualityProps {
  block: number | undefined;
  lane: number | undefined;
  onLane(lane: number | undefined): void;
  onResult(result: 'pass' | 'fail'): void;
}

function QualityResult({ block, lane, onLane, onResult }: QualityProps): JSX.Element {
  const t = useWords();
  const { view } = usePage();
  const isSteady = useSteady('');
  const rolls = describeRolls(t, rollsAbout(view, { block, lane }), view.state.lanes?.length);
  return (
    <>
      <LaneChoice lane={lane} onChoose={onLane} />
      <p class="question">{rolls || t(lane ? 'qc.laneHasResult' : 'qc.noRoll', { lane })}</p>
      <div class="choices">
        {(['pass', 'fail'] as const).map((result) => (
          <button
            key={result}
            type="button"
            class={result === 'pass' ? 'go' : 'stop'}
            disabled={!isSteady}
            onClick={() => onResult(result)}
          >
            {t(`qc.enter.${result}`)}
          </button>
        ))}
      </div>
    </>
  );
}

function QualityConfirmation({ fields, result }: { fields: object; result: unknown }): JSX.Element {
  const t = useWords();
  const [reason, setReason] = useDraft(`remark ${JSON.stringify(fields)}`, '');
  return (
    <Confirmation
      fields={fields}
      question={t(result === 'pass' ? 'ask.qcPass' : 'ask.qcFail')}
      extra={{ reason: reason.trim() || undefined }}
    >
      <ReasonField label={t('remark')} value={reason} onChange={setReason} />
    </Confirmation>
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
  /** It is a function, so that it follows a change of language. */
  title(t: Words): string;
  /** The sheet to which Back returns. */
  back: ComponentChild;
}): JSX.Element {
  const t = useWords();
  const { view, send, open } = usePage();
  // What has been answered so far is kept here, so that Back from the confirmation does not lose it.
  const [answers, setAnswers] = useState<Record<string, unknown> | null>(null);
  const [codes, setCodes] = useDraft<Record<string, string>>(`codes ${JSON.stringify(possible)}`, {});
  const [lane, setLane] = useState(possible.lane);
  const fields = { ...requestOf(possible), ...answers };

  function content(): JSX.Element | null {
    switch (form.kind) {
      case 'none': {
        const defect = view.state.defects.find((open) => open.defect === possible.defect);
        return (
          <Confirmation
            fields={fields}
            question={t('ask.earlierRoll', { roll: defect?.roll, count: defect?.windBack || null })}
          />
        );
      }
      case 'confirm':
        return (
          <Confirmation
            fields={fields}
            question={({ removed }) =>
              [t(form.question), removed > 0 && t('effect.removes', { count: removed })]
                .filter(Boolean)
                .join(' ')
            }
          />
        );
      case 'codes': {
        const { question } = form;
        if (question && answers)
          return (
            <Confirmation
              fields={fields}
              question={({ removed }) =>
                t(question, {
                  count: removed,
                  first: printable(String(answers.from)),
                  last: printable(String(answers.to)),
                })
              }
            />
          );
        return (
          <Codes
            fields={form.labels}
            prefix={view.prefixes[form.prefix]}
            isOptional={form.isOptional}
            values={codes}
            setValues={setCodes}
            submit={(given) => (question ? setAnswers({ ...given }) : send({ ...fields, ...given }))}
          />
        );
      }
      case 'accept':
        return <AcceptForm possible={possible} fields={fields} />;
      // Two rolls may have the same numbers, so the question also gives the uid that is on the roll's label.
      case 'scrap':
        return (
          <Confirmation
            fields={fields}
            question={({ rolls }) =>
              t('ask.scrap-roll', {
                roll: possible.roll,
                uid: rolls.find(({ id }) => id === possible.roll)?.uid,
              })
            }
          />
        );
      case 'settle': {
        const roll = view.state.toCheck?.find(({ uid }) => uid === possible.uid);
        return roll ? <SettleForm roll={roll} fields={fields} /> : null;
      }
      case 'qualityResult':
        if (answers) return <QualityConfirmation fields={fields} result={answers.result} />;
        return (
          <QualityResult
            block={possible.block}
            lane={lane}
            onLane={setLane}
            onResult={(result) => setAnswers({ result, lane })}
          />
        );
      case 'job':
        return <JobChoice chosen={view.state.job} onChoose={(job) => send({ ...fields, job })} />;
      // The form for an order has a sheet of its own, in `new-order.tsx`.
      case 'order':
        return null;
    }
  }
  return (
    <Sheet title={title(t)} onClose={() => (answers ? setAnswers(null) : open(back))}>
      {content()}
    </Sheet>
  );
}
