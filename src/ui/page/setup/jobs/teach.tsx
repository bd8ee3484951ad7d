/**
 * Teaches a job. The person scans three numbered stickers, answers the questions that those leave open, and then scans
 * a marker and a QC sticker.
 */

import type { JSX } from 'preact';
import { printable } from '../../../../base/text.ts';
import type { Scan } from '../../../../codes/scan.ts';
import { type Keys, MAX_SCANS } from '../../../setup/job-keys.ts';
import { type Answers, answerOf, narrowed } from '../../../setup/job-questions.ts';
import { useDiscardDrafts, useDraft } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { Footer, Problem } from '../kit/fields.tsx';
import { Answer, Summary } from './proposal.tsx';
import { ScanEntry } from './scan-entry.tsx';

/** How many different codes it takes to see how they count. */
const NEEDED = 3;

export interface Taught {
  keys: Keys;
  needsList: boolean;
  hasQuality: boolean;
}

interface Progress {
  scans: string[];
  answers: Answers;
  /** The person has rejected the likely proposals, so the unlikely ones are offered too. */
  isThorough: boolean;
  needsList: boolean;
  /** Undefined until the marker has been asked for. Null if the rolls have none. */
  marker?: string | null;
  problem?: Scan['problem'];
}

const START: Progress = { scans: [], answers: {}, isThorough: false, needsList: false };

export function Teach({
  onTaught,
  onCancel,
}: {
  onTaught(taught: Taught): void;
  onCancel?(): void;
}): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [progress, setProgress] = useDraft('teaching', START);
  const discardDrafts = useDiscardDrafts();
  const { scans, answers, isThorough, needsList, marker, problem } = progress;
  const update = (change: Partial<Progress>): void =>
    setProgress((last) => ({ ...last, problem: undefined, ...change }));
  const different = [...new Set(scans)];
  const hasAll = different.length >= NEEDED;
  const teaching = useAsked('jobs.teach', { scans });
  const known = teaching.answer?.scans === scans.length ? teaching.answer : undefined;
  const { best, question } = narrowed(
    hasAll && !needsList ? (known?.proposals ?? []) : [],
    answers,
    isThorough,
  );
  const doNotCount = hasAll && !needsList && known?.proposals.length === 0;
  const keys = needsList ? known?.listKeys : question ? undefined : best?.keys;

  function takeMarker(text: string | null): void {
    if (!keys) return;
    const given = marker === undefined ? { marker: text, quality: null } : { marker, quality: text };
    work.run(async () => {
      const next = await ask('jobs.teachMarkers', { keys, sample: scans[0] ?? '', ...given });
      if (marker === undefined) update({ marker: text });
      else onTaught({ keys: next, needsList, hasQuality: text !== null });
    });
  }

  function onScan({ text, problem: flaw }: Scan): void {
    if (flaw) update({ problem: flaw });
    else if (!hasAll && !needsList) update({ scans: [...scans, text].slice(-MAX_SCANS) });
    // The person has been asked to scan the stickers again, and this is the first of them.
    else if (doNotCount && text !== scans.at(-1)) update({ ...START, scans: [text] });
    // The last sticker may still be in front of the scanner.
    else if (!scans.includes(text) && text !== marker) takeMarker(text);
  }

  const button = (label: string, onClick: () => void, isMain = false): JSX.Element => (
    <button
      key={label}
      type="button"
      class={isMain ? 'main' : undefined}
      disabled={work.isBusy}
      onClick={onClick}
    >
      {label}
    </button>
  );
  const restart = (): void => work.run(async () => setProgress(START));

  function prompt(): string {
    if (question) return t(`jobs.ask.${question.doubt}`);
    if (keys) return t(marker === undefined ? 'jobs.scanMarker' : 'jobs.scanQuality');
    return t(doNotCount ? 'jobs.doNotCount' : 'jobs.scanThree');
  }
  return (
    <>
      <p class="job-prompt">{prompt()}</p>
      {keys && best && <Summary proposal={best} />}
      {!keys && (
        <ol class="job-scans">
          {Array.from({ length: NEEDED }, (_, index) => (
            <li key={index}>
              <b class="code">{printable(different[index] ?? '')}</b>
            </li>
          ))}
        </ol>
      )}
      {question ? (
        <div class="choices job-answers">
          {question.options.map((option) => {
            const answer = answerOf(option, question.doubt);
            return (
              <button
                key={answer}
                type="button"
                onClick={() => update({ answers: { ...answers, [question.doubt]: answer } })}
              >
                <Answer proposal={option} doubt={question.doubt} />
              </button>
            );
          })}
        </div>
      ) : (
        <ScanEntry onScan={onScan} />
      )}
      <Problem error={problem ?? work.error ?? teaching.error} />
      <Footer>
        {scans.length > 0 || needsList
          ? button(t('jobs.beginAgain'), restart)
          : onCancel &&
            button(t('cancel'), () => {
              discardDrafts();
              onCancel();
            })}
        {best &&
          !isThorough &&
          marker === undefined &&
          button(t(question ? 'jobs.otherAnswers' : 'jobs.notRight'), () =>
            update({ isThorough: true, answers: {} }),
          )}
        {!keys &&
          (!best || question) &&
          button(t('jobs.fromList'), () => update({ needsList: true }), doNotCount)}
        {keys &&
          button(t(marker === undefined ? 'jobs.noMarker' : 'jobs.noQuality'), () => takeMarker(null), true)}
      </Footer>
    </>
  );
}
