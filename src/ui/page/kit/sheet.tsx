/** A form or a list that opens instead of the current tab's content. */

import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Icon } from './icons.tsx';
import { useWords } from './words.tsx';

interface Props {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

/** This is not a dialog, because a dialog would cover the signal and the Stop button. */
export function Sheet({ title, onClose, children }: Props): JSX.Element {
  const t = useWords();
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <section class="sheet" aria-label={title} onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <header>
        <button type="button" onClick={onClose}>
          <Icon name="back" /> {t('back')}
        </button>
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
      </header>
      {children}
    </section>
  );
}
