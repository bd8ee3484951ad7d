/** Three stickers, the questions that they leave, then a marker and a QC sticker. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { printable } from '../../../../base/text.ts';
import type { Scan } from '../../../../codes/scan.ts';
import { type Keys, MAX_SCANS } from '../../../setup/job-keys.ts';
import { type Answers, answerOf, narrowed } from '../../../setup/job-questions.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { Footer, Problem } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { Answer, Summary } from './proposal.tsx';
import { ScanEntry } from './scan-entry.tsx';
import { texts } from './texts.ts';

const NEEDED = 3;

export interface Taught {
  keys: Keys;
  needsList: boolean;
  hasQuality: boolean;
}

interface Progress {
  scans: string[];
  answers: Answers;
  isThorough: boolean;
  needsList: boolean;
  /** Null for "rolls have none". */
  marker?: string | null;
  problem?: string | undefined;
}

const START: Progress = { scans: [], answers: {}, isThorough: false, needsList: false };

export function Teach({
  onTaught,
  onCancel,
}: {
  onTaught(taught: Taught): void;
  onCancel?(): void;
}): JSX.Element {
  const [t, words, ask, work] = [useTexts(texts), useWords(), useAsk(), useWork()];
  const [progress, setProgress] = useState(START);
  const { scans, answers, isThorough, needsList, marker, problem } = progress;
  const update = (change: Partial<Progress>): void =>
    setProgress((last) => ({ ...last, problem: undefined, ...change }));
  const different = [...new Set(scans)];
  const hasAll = different.length >= NEEDED;
  const lesson = useAsked('jobs.teach', { scans });
  const known = lesson.answer?.scans === scans.length ? lesson.answer : undefined;
  const { best, question } = narrowed(
    hasAll && !needsList ? (known?.proposals ?? []) : [],
    answers,
    isThorough,
  );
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
  const isCountless = hasAll && known?.proposals.length === 0;
  const prompt = question
    ? t(`ask.${question.doubt}`)
    : t(keys ? (marker === undefined ? 'scanMarker' : 'scanQuality') : isCountless ? 'noCount' : 'scanThree');
  return (
    <>
      <p class="job-prompt">{prompt}</p>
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
      <Problem error={problem ?? work.error ?? lesson.error} />
      <Footer>
        {scans.length > 0 || needsList
          ? button(t('again'), restart)
          : onCancel && button(words('cancel'), onCancel)}
        {best &&
          !isThorough &&
          marker === undefined &&
          button(t(question ? 'others' : 'notRight'), () => update({ isThorough: true, answers: {} }))}
        {!keys &&
          (!best || question) &&
          button(t('fromList'), () => update({ needsList: true }), isCountless)}
        {keys && button(t(marker === undefined ? 'noMarker' : 'noQuality'), () => takeMarker(null), true)}
      </Footer>
    </>
  );
}
