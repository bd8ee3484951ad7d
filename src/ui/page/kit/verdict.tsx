/** A roll's verdict, in the same words and colours wherever it is shown. */
import type { ComponentChildren, JSX } from 'preact';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import type { PublishedVerdict } from '../../plant-view.ts';
import { Icon, type IconName } from './icons.tsx';
import { useWords } from './words.tsx';

export interface Outcome {
  status: string;
  awaitingQuality?: boolean | undefined;
}

const icons: Record<string, IconName> = { pass: 'tick', reworked: 'tick', waiting: 'quality' };

export const iconOf = (tone: string): IconName => icons[tone] ?? 'offline';

/** Such as "Roll 7", or "Lane 2 · Roll 7" if the job has lanes. */
export function rollName(t: Words, { id, lane }: { id: number; lane?: number | undefined }): string {
  return [lane && t('lanes.one', { lane }), t('rollNumber', { id })].filter(Boolean).join(' · ');
}

/** The style in which a verdict is shown. A good roll is shown as waiting until its QC result has come. */
export function toneOf({ status, awaitingQuality }: Outcome): string {
  if (awaitingQuality && (status === 'pass' || status === 'reworked')) return 'waiting';
  return ['pass', 'reworked', 'fail', 'scrapped'].includes(status) ? status : 'open';
}

export function outcomeOf(t: Words, roll: Outcome): string {
  return toneOf(roll) === 'waiting' ? t('awaitingQc') : printable(t.named('status', roll.status));
}

export function Status({ roll }: { roll: Outcome }): JSX.Element {
  return <span class={`status ${toneOf(roll)}`}>{outcomeOf(useWords(), roll)}</span>;
}

interface Props {
  roll: PublishedVerdict;
  /** Shown instead of the roll's name. */
  name?: string | undefined;
  isLarge?: boolean;
  /** How many further failed rolls are waiting to be acknowledged after this one. */
  more?: number;
  children?: ComponentChildren;
}

export function VerdictBand({ roll, name, isLarge, more = 0, children }: Props): JSX.Element {
  const t = useWords();
  const tone = toneOf(roll);
  const facts = [
    roll.marker && printable(roll.marker),
    `${t.number(roll.good)} / ${t.number(roll.count)}`,
    more > 0 && t('moreFailed', { count: more }),
  ];
  return (
    <div class={`verdict ${tone} ${isLarge ? 'tall' : ''}`}>
      <Icon name={iconOf(tone)} />
      <p aria-live="polite">
        <b>
          {name ?? rollName(t, roll)} <strong>{outcomeOf(t, roll)}</strong>
        </b>{' '}
        <span>{facts.filter(Boolean).join(' · ')}</span>
      </p>
      {children}
    </div>
  );
}
