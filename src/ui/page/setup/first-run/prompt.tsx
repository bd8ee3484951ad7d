import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Keyboard } from '../../kit/keyboard.tsx';
import { Keypad, submitting } from '../../kit/keypad.tsx';
import { useWords } from '../../kit/words.tsx';
import { needsKeys, Problem } from '../kit/fields.tsx';

interface Props {
  label: string;
  kind: 'name' | 'digits' | 'pin';
  length: [least: number, most: number];
  initial?: string;
  hint?: string;
  error: unknown;
  onEnter(text: string): void;
}

/** Asks for one value, with the on-screen keys already open. */
export function Prompt({ label, kind, length, initial = '', hint, error, onEnter }: Props): JSX.Element {
  const t = useWords();
  const [text, setText] = useState(initial);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus(), []);
  const isName = kind === 'name';
  const fitted = (typed: string): string => (isName ? typed : typed.replace(/\D/g, '')).slice(0, length[1]);
  const edit = (change: (text: string) => string): void => setText((last) => fitted(change(last)));
  const isComplete = text.trim().length >= length[0];
  return (
    <form class={isName ? 'keyed typing' : 'keyed'} onSubmit={submitting(() => isComplete && onEnter(text))}>
      <div class="fields">
        <label class="active">
          {label}
          <input
            ref={field}
            class={kind === 'pin' ? 'secret' : undefined}
            inputMode={isName && !needsKeys() ? 'text' : 'none'}
            autocomplete="off"
            value={text}
            onInput={({ currentTarget }) => {
              currentTarget.value = fitted(currentTarget.value);
              setText(currentTarget.value);
            }}
          />
        </label>
        <Problem error={error} />
        {hint && <p class="quiet">{hint}</p>}
      </div>
      {!isName && <Keypad onEdit={edit} submit={t('confirm')} canSubmit={isComplete} />}
      {isName && needsKeys() && <Keyboard onEdit={edit} />}
      {isName && !needsKeys() && (
        <button type="submit" class="main" disabled={!isComplete}>
          {t('confirm')}
        </button>
      )}
    </form>
  );
}
