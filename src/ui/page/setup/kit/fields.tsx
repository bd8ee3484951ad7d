/**
 * The parts of the set-up's forms. Do not put a `Field` inside a `form`, because it opens its own form for the
 * on-screen keys.
 */

import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { isMessage } from '../../../../../machines/message.ts';
import type { Words } from '../../../../locales/words.ts';
import { Keyboard } from '../../kit/keyboard.tsx';
import { Keypad, submitting } from '../../kit/keypad.tsx';
import { complaint, useWords } from '../../kit/words.tsx';

/**
 * Whether to show on-screen keys. A phone and a desktop computer have their own, but the line's touch screen has none.
 */
export const needsKeys = (): boolean => matchMedia('(pointer: coarse) and (min-width: 641px)').matches;

interface FieldProps {
  label: string;
  value: string;
  onChange(value: string): void;
  /** For `address`, the on-screen keyboard begins with small letters. A `pin` or a `password` is masked. */
  kind?: 'text' | 'address' | 'digits' | 'pin' | 'password';
  maxLength: number;
  hint?: string;
  /** It follows the label in smaller letters, such as the range of a number. */
  note?: string | undefined;
}

export function Field({
  label,
  value,
  onChange,
  kind = 'text',
  maxLength,
  hint,
  note,
}: FieldProps): JSX.Element {
  const t = useWords();
  // The first on-screen key replaces the whole value, so that a proposed value need not be erased first.
  const [typing, setTyping] = useState<'fresh' | 'begun' | null>(null);
  const isDigits = kind === 'digits' || kind === 'pin';
  // A number such as "1.5" stays in the field and is marked as wrong. Dropping its dot would turn it into 15.
  const [notANumber, setNotANumber] = useState<string | null>(null);
  const shown = notANumber ?? value;
  const fitted = (text: string): string =>
    (kind === 'pin' ? text.replace(/\D/g, '') : text).slice(0, maxLength);

  function take(text: string): void {
    const isWrong = kind === 'digits' && /\D/.test(text.trim());
    setNotANumber(isWrong ? text : null);
    if (!isWrong) onChange(kind === 'digits' ? text.trim() : text);
  }

  function onKey(change: (text: string) => string): void {
    take(fitted((typing === 'fresh' && change('')) || change(shown)));
    setTyping('begun');
  }
  const input = (
    <label>
      {note ? (
        <span>
          {label} <small class="quiet">{note}</small>
        </span>
      ) : (
        label
      )}
      <input
        class={kind === 'pin' || kind === 'password' ? 'secret' : undefined}
        value={shown}
        aria-invalid={notANumber !== null || undefined}
        placeholder={hint}
        inputMode={needsKeys() ? 'none' : isDigits ? 'numeric' : 'text'}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onClick={() => needsKeys() && typing === null && setTyping('fresh')}
        onInput={({ currentTarget }) => {
          // A character that is not allowed leaves the state unchanged, so no render would remove it from the input.
          const text = fitted(currentTarget.value);
          if (text !== currentTarget.value) currentTarget.value = text;
          take(text);
        }}
      />
      {notANumber !== null && (
        <small class="problem" role="alert">
          {t('notWholeNumber')}
        </small>
      )}
    </label>
  );
  if (typing === null) return input;
  return (
    <div class="sheet keys">
      <form class={isDigits ? 'keyed' : 'keyed typing'} onSubmit={submitting(() => setTyping(null))}>
        <div class="fields">{input}</div>
        {isDigits ? (
          <Keypad onEdit={onKey} submit={t('confirm')} canSubmit />
        ) : (
          <Keyboard onEdit={onKey} startsSmall={kind !== 'text'} />
        )}
      </form>
    </div>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, label: string])[];
  /** Shows even a few options as a drop-down list, for a row that has no room for buttons. */
  isList?: boolean;
  onChange(value: Value): void;
}

/** Shows up to four options as buttons, and more as a drop-down list. */
export function Choice<Value>({ label, value, options, isList, onChange }: ChoiceProps<Value>): JSX.Element {
  const chosen = options.findIndex(([option]) => option === value);
  const choose = (index: number): void => options[index] && onChange(options[index][0]);
  return isList || options.length > 4 ? (
    <label>
      {label}
      <select value={chosen} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
        {options.map(([, name], index) => (
          <option key={name} value={index}>
            {name}
          </option>
        ))}
      </select>
    </label>
  ) : (
    <fieldset class="choice">
      <legend>{label}</legend>
      {options.map(([, name], index) => (
        <button key={name} type="button" aria-pressed={index === chosen} onClick={() => choose(index)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}

function textOf(t: Words, error: unknown): string {
  if (typeof error === 'string') return error;
  return isMessage(error) ? t.say(error) : complaint(t, error);
}

/** Shows what went wrong. `error` is a failed request, a message, or a text that is in the page's language already. */
export function Problem({ error }: { error: unknown }): JSX.Element | null {
  const t = useWords();
  const shown = useRef<HTMLParagraphElement>(null);
  const text = error === null || error === undefined ? null : textOf(t, error);
  // Scroll to the text only when it changes. Otherwise a screen that keeps polling would jump back to it all the time.
  useEffect(() => void shown.current?.scrollIntoView({ block: 'nearest' }), [text]);
  if (text === null) return null;
  return (
    <p class="problem lines" role="alert" ref={shown}>
      {text}
    </p>
  );
}

/** While a field is marked as wrong, the main button leads to that field and does nothing else. */
function stopAtWrongField(event: MouseEvent): void {
  const wrong = document.querySelector<HTMLElement>('[aria-invalid]');
  if (!wrong || !(event.target instanceof Element) || !event.target.closest('.main')) return;
  event.stopPropagation();
  wrong.focus();
}

/** The row of buttons at the bottom of a screen, which stays in view. Put the main button last. */
export function Footer({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <div class="footer" onClickCapture={stopAtWrongField}>
      {children}
    </div>
  );
}
