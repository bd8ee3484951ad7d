/** The form for a new order. It starts with values that follow from the last order. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { message } from '../../../../machines/message.ts';
import { printable } from '../../../base/text.ts';
import type { OrderProposal } from '../../line-server/order-proposal.ts';
import { Refusal, useAnswer } from '../kit/api.ts';
import { useDraft } from '../kit/drafts.ts';
import { elementLabel } from '../kit/elements.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';
import { JobChoice } from './job-choice.tsx';
import { type Overlap, OverlapQuestion, overlapIn, Scanning, Typing } from './order-steps.tsx';
import { SignIn } from './sign-in.tsx';

const LONGEST: Partial<Record<Field, number>> = {
  order: 100,
  customer: 100,
  first: 512,
  total: 10,
  count: 8,
};
const LONGEST_ELEMENT = 90;
type OwnField = 'order' | 'customer' | 'first' | 'total' | 'count';
/** A GS1 element's field is named by its identifier. */
type Field = OwnField | `element-${string}`;
const idOf = (field: Field): string | undefined => /^element-(.*)/.exec(field)?.[1];

const isNumber = (field: Field): boolean => field === 'total' || field === 'count';

export function NewOrder({ proposal }: { proposal: OrderProposal }): JSX.Element {
  const t = useWords();
  const { view, signIn, send, open, complain } = usePage();
  const [job, setJob] = useDraft('job', proposal.job);
  const [values, setValues] = useDraft<Record<OwnField, string> & Partial<Record<Field, string>>>('values', {
    ...Object.fromEntries(Object.entries(proposal.elements).map(([id, value]) => [`element-${id}`, value])),
    order: proposal.order,
    customer: proposal.customer,
    first: proposal.first,
    total: String(proposal.total ?? ''),
    count: String(proposal.count),
  });
  // The first key that is tapped in a field replaces its text, so that a proposed value need not be erased first.
  const [{ active, isFresh }, setCursor] = useState({ active: 'order' as Field, isFresh: true });
  const [step, setStep] = useState<'typing' | 'scanning' | 'job' | Overlap | null>(null);
  const [isSigningIn, setSigningIn] = useState(false);

  const { answer: asked = [] } = useAnswer<string[]>(`order-elements?job=${encodeURIComponent(job)}`);
  const elements = Object.fromEntries(asked.map((id) => [id, values[`element-${id}`]?.trim() ?? '']));
  const required = [
    values.order.trim(),
    values.first.trim(),
    /[^0\s]/.test(values.total),
    ...Object.values(elements),
  ];

  function labelOf(field: Field): string {
    const id = idOf(field);
    return id ? elementLabel(t, id) : t(`newOrder.${field as OwnField}`);
  }

  function edit(field: Field, change: (text: string) => string): void {
    setValues((all) => ({
      ...all,
      [field]: change(all[field] ?? '').slice(0, LONGEST[field] ?? LONGEST_ELEMENT),
    }));
    setCursor({ active: field, isFresh: false });
    complain(null);
  }
  const onKey = (change: (text: string) => string): void =>
    edit(active, (text) => (isFresh && change('')) || change(text));

  function chooseJob(name: string): void {
    // Another job has other codes and its own count, so the values for those no longer fit.
    if (name !== job) setValues((all) => ({ ...all, first: '', count: '' }));
    setJob(name);
    setStep(null);
  }
  function start(overlap?: true): void {
    const { order, first, customer, total, count } = values;
    const wrong = (['total', 'count'] as const).find((name) => /\D/.test(values[name].trim()));
    if (wrong) {
      complain(new Refusal(400, message('fieldNotWholeNumber', { label: labelOf(wrong) })));
      return;
    }
    if (count !== '' && Number(count) === 0) {
      complain(new Refusal(400, message('newOrder.emptyRolls')));
      return;
    }
    const fields = {
      action: 'start-order',
      job,
      order,
      first,
      total: Number(total),
      overlap,
      customer: customer.trim() || undefined,
      count: Number(count) || undefined,
      elements: asked.length > 0 ? elements : undefined,
    };
    function handlesRefusal(error: unknown): boolean {
      setStep(overlapIn(error));
      return overlapIn(error) !== null;
    }
    void send(fields, { handlesRefusal });
  }

  const field = (name: Field): JSX.Element => (
    <label key={name} class={`${idOf(name) ? 'element' : name} ${name === active ? 'active' : ''}`}>
      {labelOf(name)}
      <input
        value={printable(values[name] ?? '')}
        style={{ '--length': printable(values[name] ?? '').length }}
        inputMode="none"
        autocomplete="off"
        onFocus={() => setCursor({ active: name, isFresh: true })}
        onClick={() => name === 'customer' && setStep('typing')}
        onInput={({ currentTarget: { value } }) => edit(name, () => value)}
      />
    </label>
  );
  function content(): JSX.Element {
    if (step === 'job') return <JobChoice chosen={job} onChoose={chooseJob} />;
    if (step === 'typing')
      return (
        <Typing
          label={labelOf(active)}
          value={values[active] ?? ''}
          onType={(value) => edit(active, () => value)}
          onKey={onKey}
          onDone={() => setStep(null)}
        />
      );
    if (step === 'scanning')
      return (
        <Scanning
          job={job}
          onDone={(code) => {
            if (code !== null) setValues((all) => ({ ...all, first: code }));
            setStep(null);
          }}
        />
      );
    if (step)
      return (
        <OverlapQuestion
          overlap={step}
          onChange={() => setStep(null)}
          onStart={() => start(true)}
          onSignIn={() => setSigningIn(true)}
        />
      );
    return (
      <form class="keyed" onSubmit={submitting(() => start())}>
        <div class="fields order-fields">
          {field('order')}
          {field('customer')}
          <button
            type="button"
            class="letters"
            aria-label={`ABC: ${t('keys.letters')}`}
            disabled={isNumber(active)}
            onClick={() => setStep('typing')}
          >
            ABC
          </button>
          {field('first')}
          <button type="button" disabled={!view.proposal?.canScan} onClick={() => setStep('scanning')}>
            {t('newOrder.scan')}
          </button>
          {field('total')}
          {field('count')}
          <button type="button" class="job" onClick={() => setStep('job')}>
            <span>
              <small>{t('job')}</small> {job}
            </span>
          </button>
          {asked.map((id) => field(`element-${id}`))}
        </div>
        <Keypad onEdit={onKey} submit={t('newOrder.start')} canSubmit={required.every(Boolean)} />
      </form>
    );
  }
  // The sign-in is shown from within this form, so that what has been typed is kept.
  if (isSigningIn) return <SignIn signIn={signIn} onClose={() => setSigningIn(false)} />;
  return (
    <Sheet
      title={step === 'typing' ? labelOf(active) : t('do.start-order')}
      onClose={() => (step ? setStep(null) : open(null))}
    >
      {content()}
    </Sheet>
  );
}
