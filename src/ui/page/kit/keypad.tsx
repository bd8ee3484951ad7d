import type { JSX } from 'preact';
import { Icon } from './icons.tsx';
import { useWords } from './words.tsx';

interface Props {
  onEdit(change: (text: string) => string): void;
  /** The name of the key that submits the form. */
  submit: string;
  canSubmit: boolean;
}

/** An on-screen number pad, for a touch screen that has no keyboard. */
export function Keypad({ onEdit, submit, canSubmit }: Props): JSX.Element {
  const t = useWords();
  const key = (digit: string): JSX.Element => (
    <button type="button" onClick={() => onEdit((text) => text + digit)}>
      {digit}
    </button>
  );
  return (
    <div class="keypad">
      {[...'123456789'].map(key)}
      <button type="button" aria-label={t('erase')} onClick={() => onEdit((text) => text.slice(0, -1))}>
        <Icon name="erase" />
      </button>
      {key('0')}
      <button type="submit" class="go" aria-label={submit} disabled={!canSubmit}>
        <Icon name="tick" />
      </button>
    </div>
  );
}

/** Makes a form's submit handler that runs `action` and keeps the browser from loading another page. */
export function submitting(action: () => unknown): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    action();
  };
}
