/**
 * The extra screens of the form for a new order: typing a text, scanning the first number, and confirming an overlap.
 */

import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { message } from '../../../../machines/message.ts';
import { printable } from '../../../base/text.ts';
import { mayOverlap } from '../../line-server/overlap.ts';
import { Refusal, request } from '../kit/api.ts';
import { Keyboard } from '../kit/keyboard.tsx';
import { submitting } from '../kit/keypad.tsx';
import { useSteady } from '../kit/steady.ts';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from './context.ts';

interface TypingProps {
  label: string;
  value: string;
  onType(value: string): void;
  onKey(change: (text: string) => string): void;
  onDone(): void;
}

export function Typing({ label, value, onType, onKey, onDone }: TypingProps): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // Focus the field only if there is a mouse. On a phone, the focus would bring up a second keyboard.
    if (matchMedia('(pointer: fine)').matches) field.current?.select();
  }, []);
  return (
    <form class="typing keyed" onSubmit={submitting(onDone)}>
      <input
        ref={field}
        aria-label={label}
        autocomplete="off"
        value={value}
        onInput={({ currentTarget }) => onType(currentTarget.value)}
      />
      <Keyboard onEdit={onKey} />
    </form>
  );
}

/** Borrows the scanner for one read, and gives it back when it is closed. */
export function Scanning({ job, onDone }: { job: string; onDone(code: string | null): void }): JSX.Element {
  const t = useWords();
  const { view, session, complain } = usePage();
  useEffect(() => {
    const token = session?.token;
    let isWaiting = true;
    function finish(code: string | null, problem: unknown): void {
      if (!isWaiting) return;
      isWaiting = false;
      onDone(code);
      complain(problem);
    }
    request<{ code: string | null }>('capture', { body: { job }, token }).then(
      ({ code }) => finish(code, code === null ? new Refusal(408, message('newOrder.noScan')) : null),
      (error: unknown) => finish(null, error),
    );
    return () => {
      if (isWaiting) request('end-capture', { body: {}, token }).catch(() => {});
      isWaiting = false;
    };
  }, []);
  // Ask for the sticker only once the controller is capturing. If it were shown earlier, the line would check it.
  if (!view.isCapturing) return <Waiting />;
  return (
    <>
      <p class="question">{t('newOrder.show')}</p>
      <p class="quiet aside">{t('newOrder.notCounted')}</p>
    </>
  );
}

export interface Overlap {
  count: number;
  first: string;
  last: string;
}

/**
 * The numbers that overlap, if that is why an order was refused. The refusal's own text tells the user of `ctl` or MQTT
 * to set a flag, so the page asks its own question, with a button.
 */
export function overlapIn(error: unknown): Overlap | null {
  const problem = error instanceof Refusal ? error.problem : undefined;
  if (problem?.id !== 'order.overlaps') return null;
  const { count, first, last } = problem.values ?? {};
  return { count: Number(count), first: String(first), last: String(last) };
}

interface OverlapProps {
  overlap: Overlap;
  onChange(): void;
  onStart(): void;
  onSignIn(): void;
}

export function OverlapQuestion({ overlap, onChange, onStart, onSignIn }: OverlapProps): JSX.Element {
  const t = useWords();
  const { session } = usePage();
  const mayStart = session !== null && mayOverlap(session);
  const isSteady = useSteady('');
  const range = printable(t.range([overlap.first, overlap.last]));
  return (
    <>
      <p class="question" role="alert">
        {t('newOrder.overlap', { count: overlap.count, range })}
      </p>
      <p class="aside">{t(mayStart ? 'newOrder.bothOnHold' : 'newOrder.needsQuality')}</p>
      <div class="choices">
        <button type="button" class="main" onClick={onChange}>
          {t('newOrder.change')}
        </button>
        <button type="button" disabled={!isSteady} onClick={mayStart ? onStart : onSignIn}>
          {t(mayStart ? 'newOrder.reprint' : 'needsQuality')}
        </button>
      </div>
    </>
  );
}
