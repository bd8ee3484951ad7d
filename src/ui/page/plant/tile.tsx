/** The tile that shows one line on the plant page. */

import type { JSX } from 'preact';
import { isReason } from '../../../../machines/job/reasons.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import { nameOfRoll } from '../../guide/holds.ts';
import type { Tile } from '../../plant-view.ts';
import { Icon } from '../kit/icons.tsx';
import { type SignalName, signalOf } from '../kit/signal.tsx';
import { outcomeOf, toneOf } from '../kit/verdict.tsx';

export function signalFor({ isOnline, causes, isRoutine }: Tile): SignalName {
  return isOnline ? signalOf(causes && { causes, isRoutine }) : 'offline';
}

/** The reasons for the stop, or the phase of the roll while the line runs. */
export function noteFor(t: Words, { isOnline, causes, phase }: Tile): string {
  if (!isOnline) return '';
  const named = (reason: string): string => (isReason(reason) ? t.reason(reason) : printable(reason));
  return causes ? causes.map(named).join(', ') : printable(t.named('phase', phase));
}

export function LineTile({ tile, t, open }: { tile: Tile; t: Words; open(line: string): void }): JSX.Element {
  const { line, isOnline, causes, job, good, count, rate, seconds, clashingHosts, failedCount, order } = tile;
  // A tile has room for one roll: one that has failed, or else one that is on hold, or else the latest.
  const held = tile.failed ? undefined : tile.onHold.at(-1);
  const roll = tile.failed ?? (held ? null : tile.verdict);
  const signal = signalFor(tile);
  return (
    <button type="button" class={`tile ${signal}`} data-line={line} onClick={() => open(line)}>
      <span class="name">
        <Icon name={signal} />
        <b>{line}</b>
      </span>
      <span class="pair headline">
        <strong>{t(`signal.${signal}`)}</strong>
        <span>
          {isOnline && !causes
            ? t('perMinute', { rate: t.number(rate) })
            : seconds !== null && t.duration(seconds * 1000)}
        </span>
      </span>
      <span class={clashingHosts.length > 0 ? 'note name-clash' : 'note'}>
        {clashingHosts.length > 0 ? t('plant.nameClash') : noteFor(t, tile)}
      </span>
      {held && (
        <span class="pair outcome status held">
          <span>
            {nameOfRoll(t, held)} <strong>{t('onHold')}</strong>
          </span>
          <span>{tile.onHoldCount > 1 && `+ ${t.number(tile.onHoldCount - 1)}`}</span>
        </span>
      )}
      {roll && (
        <span class={`pair outcome status ${toneOf(roll)}`}>
          <span>
            {t('rollNumber', { id: roll.id })} <strong>{outcomeOf(t, roll)}</strong>
          </span>
          <span>{failedCount > 1 && `+ ${t.number(failedCount - 1)}`}</span>
        </span>
      )}
      <span class="pair">
        <span>{printable(job)}</span>
        <span>{count !== null && `${t.number(good)} / ${t.number(count)}`}</span>
      </span>
      {order && (
        <span class="pair order">
          <span>{printable(t('newOrder.progress', { name: order.name }))}</span>
          <span>{t.percent(Math.floor((100 * order.done) / order.total) / 100)}</span>
        </span>
      )}
      <span class="meter">
        <span style={{ width: `${count ? Math.min(100, Math.round((100 * good) / count)) : 0}%` }} />
      </span>
    </button>
  );
}
