/** The form of Settle, on which the quality role says what it has found in stock. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { stockFindings } from '../../../../machines/actions/table.ts';
import { printable } from '../../../base/text.ts';
import type { RollToCheck } from '../../../line/stock.ts';
import { useDraft } from '../kit/drafts.ts';
import { useWords } from '../kit/words.tsx';
import { Typing } from './order-steps.tsx';
import { Question, ReasonForm } from './reason-form.tsx';

const LONGEST_UID = 100;

type Finding = (typeof stockFindings)[number];

export function SettleForm({ roll, fields }: { roll: RollToCheck; fields: object }): JSX.Element {
  const t = useWords();
  const [found, setFound] = useState<Finding>();
  const [label, setLabel] = useDraft(`label ${roll.uid}`, '');
  const [isTyping, setTyping] = useState(false);
  const isOnRecord = roll.roll !== null;
  const range = printable(t.range([roll.first, roll.last]));
  const edit = (change: (text: string) => string): void =>
    setLabel((text) => change(text).slice(0, LONGEST_UID));
  if (found === undefined)
    return (
      <Question
        question={t('settle.question', { range })}
        answers={stockFindings
          .filter((finding) => !isOnRecord || finding !== 'not-run')
          .map((finding) => [finding, t(`settle.${finding}`), t(`settle.${finding}.means`)])}
        onAnswer={setFound}
      />
    );
  if (isTyping)
    return (
      <Typing
        label={t('settle.label')}
        value={label}
        onType={(text) => edit(() => text)}
        onKey={edit}
        onDone={() => setTyping(false)}
      />
    );
  return (
    <ReasonForm
      suggestions={found === 'in-stock' ? ['why.seenInStock'] : ['why.searchedStock', 'why.askedShift']}
      fields={{ ...fields, found, label: label.trim() || undefined }}
      answer={`${range}: ${t(`settle.${found}`)}`}
    >
      {found === 'in-stock' && !isOnRecord && (
        <button type="button" onClick={() => setTyping(true)}>
          <span>
            {t('settle.label')} <small>{label.trim() || t('settle.ifAny')}</small>
          </span>
        </button>
      )}
    </ReasonForm>
  );
}
