/** The parts of the set-up's forms. A field opens a form of its own for its keys, so none may stand inside a `form`. */

import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { isMessage } from '../../../../../machines/message.ts';
import type { Words } from '../../../../locales/words.ts';
import { Keyboard } from '../../kit/keyboard.tsx';
import { Keypad, submitting } from '../../kit/keypad.tsx';
import { complaint, useWords } from '../../kit/words.tsx';

/** A phone and a desk have keys of their own. The line's touch screen has none. */
export const needsKeys = (): boolean => matchMedia('(pointer: coarse) and (min-width: 641px)').matches;

interface FieldProps {
  label: string;
  value: string;
  onChange(value: string): void;
  /** `address` begins in small letters. `pin` and `password` are not shown. */
  kind?: 'text' | 'address' | 'digits' | 'pin' | 'password';
  maxLength: number;
  hint?: string;
}

export function Field({ label, value, onChange, kind = 'text', maxLength, hint }: FieldProps): JSX.Element {
  const t = useWords();
  // The first key takes the place of what is there, which saves erasing a proposal.
  const [typing, setTyping] = useState<'fresh' | 'begun' | null>(null);
  const isDigits = kind === 'digits' || kind === 'pin';
  const fitted = (text: string): string => (isDigits ? text.replace(/\D/g, '') : text).slice(0, maxLength);
  function onKey(change: (text: string) => string): void {
    onChange(fitted((typing === 'fresh' && change('')) || change(value)));
    setTyping('begun');
  }
  const input = (
    <label>
      {label}
      <input
        class={kind === 'pin' || kind === 'password' ? 'secret' : undefined}
        value={value}
        placeholder={hint}
        inputMode={needsKeys() ? 'none' : isDigits ? 'numeric' : 'text'}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onClick={() => needsKeys() && typing === null && setTyping('fresh')}
        onInput={({ currentTarget }) => {
          // A refused key changes no state, so nothing else would take it out again.
          const text = fitted(currentTarget.value);
          if (text !== currentTarget.value) currentTarget.value = text;
          onChange(text);
        }}
      />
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
  onChange(value: Value): void;
}

/** A few options are buttons, and more are a list. */
export function Choice<Value>({ label, value, options, onChange }: ChoiceProps<Value>): JSX.Element {
  const chosen = options.findIndex(([one]) => one === value);
  const choose = (index: number): void => options[index] && onChange(options[index][0]);
  return options.length > 4 ? (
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
  // Only when it is new, or a screen that keeps asking could not be scrolled.
  useEffect(() => void shown.current?.scrollIntoView({ block: 'nearest' }), [text]);
  if (text === null) return null;
  return (
    <p class="problem lines" role="alert" ref={shown}>
      {text}
    </p>
  );
}

/** The buttons that end a screen. They stay in view, the main one last. */
export function Footer({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="footer">{children}</div>;
}
