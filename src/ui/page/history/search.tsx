/** The sheet on which a code, a part of one, a uid or an order is typed in for the search. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { printable } from '../../../base/text.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { Typing } from '../line/order-steps.tsx';
import type { Sought } from './search-results.tsx';
import { Results } from './search-results.tsx';

const LONGEST_TEXT = 200;

/** With `earlier`, it opens with the results of that search. */
export function Search({ earlier }: { earlier?: Sought }): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const [text, setText] = useState(earlier?.text ?? '');
  const [isTyping, setTyping] = useState(false);
  const [sought, setSought] = useState(earlier ?? null);
  const seek = (): void => setSought(text.trim() === '' ? null : { text: text.trim() });
  const edit = (change: (text: string) => string): void =>
    setText((old) => change(old).slice(0, LONGEST_TEXT));
  if (sought !== null) {
    return (
      <Sheet key="hits" title={`${t('search')}: ${printable(sought.text)}`} onClose={() => setSought(null)}>
        <Results sought={sought} back={<Search earlier={sought} />} />
      </Sheet>
    );
  }
  if (isTyping) {
    return (
      <Sheet key="letters" title={t('search')} onClose={() => setTyping(false)}>
        <Typing
          label={t('searchCode')}
          value={text}
          onType={(typed) => edit(() => typed)}
          onKey={edit}
          onDone={seek}
        />
      </Sheet>
    );
  }
  return (
    <Sheet title={t('search')} onClose={() => open(null)}>
      <form class="keyed" onSubmit={submitting(seek)}>
        <div class="fields">
          <label class="active">
            {t('searchCode')}
            <input
              value={text}
              maxLength={LONGEST_TEXT}
              autocomplete="off"
              onInput={({ currentTarget }) => setText(currentTarget.value)}
            />
          </label>
          <button type="button" aria-label={`ABC: ${t('keys.letters')}`} onClick={() => setTyping(true)}>
            ABC
          </button>
        </div>
        <Keypad onEdit={edit} submit={t('search')} canSubmit={text.trim() !== ''} />
      </form>
    </Sheet>
  );
}
