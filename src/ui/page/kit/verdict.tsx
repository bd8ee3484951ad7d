/** A roll's verdict, in the same words and colours wherever it is shown. */

import type { ComponentChildren, JSX } from 'preact';
import type { CodeState } from '../../../../machines/ledger/entry.ts';
import { isCleared, mayShip, type RollSummary } from '../../../../machines/ledger/verdict.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import { whyOnHold } from '../../guide/holds.ts';
import type { PublishedVerdict } from '../../plant-view.ts';
import { Icon, type IconName } from './icons.tsx';
import { useWords } from './words.tsx';

export interface Outcome {
  status: string;
  awaitingQuality?: boolean | undefined;
  holds?: readonly string[] | undefined;
  isTakenOff?: boolean | undefined;
}

const icons: Record<string, IconName> = { pass: 'tick', reworked: 'tick', waiting: 'quality', held: 'lost' };

export const iconOf = (tone: string): IconName => icons[tone] ?? 'offline';

/** Such as "Roll 7", or "Lane 2 · Roll 7" if the job has lanes. */
export function rollName(t: Words, { id, lane }: { id: number; lane?: number | undefined }): string {
  return [lane && t('lanes.one', { lane }), t('rollNumber', { id })].filter(Boolean).join(' · ');
}

/** A status or a hold that only a newer controller knows is never taken as fit to ship. */
export const isFitToShip = (roll: Outcome): boolean => mayShip(roll as RollSummary);

/** The style in which a verdict is shown. Only a roll that may ship gets the style of its status `pass` or `reworked`. */
export function toneOf(roll: Outcome): string {
  const { status, holds, isTakenOff } = roll;
  if (isTakenOff) return 'taken-off';
  if (status === 'fail' || status === 'scrapped' || isFitToShip(roll)) return status;
  if (holds?.length) return 'held';
  return isCleared(roll as RollSummary) ? 'waiting' : 'open';
}

export function outcomeOf(t: Words, roll: Outcome): string {
  const tone = toneOf(roll);
  if (tone === 'taken-off') return t('takenOff');
  if (tone === 'held') return t('onHold');
  return tone === 'waiting' ? t('awaitingQc') : printable(t.named('status', roll.status));
}

export function Status({ roll }: { roll: Outcome }): JSX.Element {
  return <span class={`status ${toneOf(roll)}`}>{outcomeOf(useWords(), roll)}</span>;
}

const codeTones = {
  held: 'held',
  shippable: 'pass',
  unknown: 'warning',
  scrapped: 'fail',
  removed: 'fail',
  missing: 'fail',
  due: 'open',
} satisfies Record<CodeState, string>;

export function CodeStatus({ state }: { state: CodeState }): JSX.Element {
  return <span class={`status ${codeTones[state]}`}>{useWords()(`codeState.${state}`)}</span>;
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
    !roll.isTakenOff && `${t.number(roll.good)} / ${t.number(roll.count)}`,
    tone === 'held' && whyOnHold(t, roll),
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
