/** The screen that shows the controller's latest log lines. */
import './technician.css';
import type { JSX } from 'preact';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsked } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';

const EVERY_MS = 3000;

export function Log(_props: SectionProps): JSX.Element {
  const t = useWords();
  const { answer: lines, error } = useAsked('log.recent', {}, { everyMs: EVERY_MS });
  if (!lines) return <Waiting error={error} />;
  return (
    <ul class="entries" lang="en">
      {lines.map(({ time, level, message }, index) => (
        <li key={lines.length - index}>
          <time class="quiet">{t.time(time)}</time>
          <span class={`entry ${level}`}>{message}</span>
        </li>
      ))}
    </ul>
  );
}
