import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from './icons.tsx';
import { useWords } from './words.tsx';

/** Together with the keys for erase, shift, space and confirm, these fill four rows of twelve keys. */
const [TOP, MIDDLE, BOTTOM] = ['1234567890-', 'QWERTYUIOPÜ/ASDFGHJKLÖÄÑ', 'ZXCVBNM.&'];
/** A narrow screen has no room for twelve keys in a row, and shows them in this order instead. */
const ALPHABETICAL = 'ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÜÑ1234567890-/.&';

/** The keyboard's third set of keys, for addresses, passwords and names. They replace the letters in this order. */
const SIGNS = ':_@,;!?#$%*+=()[]{}<>"\'\\|~^`áéíóú';

/** An on-screen keyboard, for a touch screen that has none. The key with the tick submits the form. */
export function Keyboard({
  onEdit,
  startsSmall = false,
}: {
  onEdit(change: (text: string) => string): void;
  startsSmall?: boolean;
}): JSX.Element {
  const t = useWords();
  const [keys, setKeys] = useState<'capitals' | 'small' | 'signs'>(startsSmall ? 'small' : 'capitals');
  const isSmall = keys === 'small';
  const key = (capital: string): JSX.Element => {
    const letter = isSmall
      ? capital.toLowerCase()
      : (keys === 'signs' && SIGNS[(MIDDLE + BOTTOM).indexOf(capital)]) || capital;
    return (
      <button
        type="button"
        style={{ '--order': String(ALPHABETICAL.indexOf(capital)) }}
        onClick={() => onEdit((text) => text + letter)}
      >
        {letter}
      </button>
    );
  };
  return (
    <div class="keyboard">
      {[...TOP].map(key)}
      <button type="button" aria-label={t('erase')} onClick={() => onEdit((text) => text.slice(0, -1))}>
        <Icon name="erase" />
      </button>
      {[...MIDDLE].map(key)}
      <button
        type="button"
        aria-label={t('keys.shift')}
        aria-pressed={isSmall}
        onClick={() => setKeys(({ capitals: 'small', small: 'signs', signs: 'capitals' } as const)[keys])}
      >
        {isSmall ? '#:' : 'Aa'}
      </button>
      {[...BOTTOM].map(key)}
      <button type="button" aria-label={t('keys.space')} onClick={() => onEdit((text) => `${text} `)}>
        <Icon name="space" />
      </button>
      <button type="submit" class="go" aria-label={t('confirm')}>
        <Icon name="tick" />
      </button>
    </div>
  );
}
