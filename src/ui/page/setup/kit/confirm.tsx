/** Asks before a change that is hard to take back, and says what will follow from it. */
import type { JSX } from 'preact';
import { useSteady } from '../../kit/steady.ts';
import { useWords } from '../../kit/words.tsx';
import { useWork } from './calls.ts';
import { Footer, Problem } from './fields.tsx';

interface Props {
  question: string;
  /** What follows. Entries that are false are left out. */
  consequences: (string | false | undefined)[];
  label: string;
  run(): Promise<unknown>;
  onCancel(): void;
}

export function Confirm({ question, consequences, label, run, onCancel }: Props): JSX.Element {
  const [t, work] = [useWords(), useWork()];
  // The second tap of a double tap on the button that has led here must not answer the question.
  const isSteady = useSteady(question);
  return (
    <>
      <p class="question">{question}</p>
      {consequences.map((text) => text && <p key={text}>{text}</p>)}
      <Problem error={work.error} />
      <Footer>
        <button type="button" disabled={work.isBusy || !isSteady} onClick={onCancel}>
          {t('cancel')}
        </button>
        <button type="button" class="main" disabled={work.isBusy || !isSteady} onClick={() => work.run(run)}>
          {label}
        </button>
      </Footer>
    </>
  );
}
