/**
 * What the plant page shows when a line's tile is opened: its verdicts, its latest events and a link to its own page.
 */

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { printable } from '../../../base/text.ts';
import { explain } from '../../../line/explain.ts';
import type { Words } from '../../../locales/words.ts';
import { describeAction, who } from '../../../record/reports/formats/phrases.ts';
import { nameOfRoll, whyOnHold } from '../../guide/holds.ts';
import type { LineDetails, PlantEvent, Tile } from '../../plant-view.ts';
import { useAnswer } from '../kit/api.ts';
import { Sheet } from '../kit/sheet.tsx';
import { Signal } from '../kit/signal.tsx';
import { outcomeOf, VerdictBand } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { noteFor, signalFor } from './tile.tsx';

const REFRESH_MS = 2000;

const isLoopback = (host: string): boolean => /^(localhost|127\.[\d.]+|\[::1\])$/.test(host);

/** The page writes its own text from the event's fields, because the `message` in a payload is always English. */
function describeEvent(t: Words, event: PlantEvent): string {
  switch (event.type) {
    case 'cleared':
      return t.reason(event.reason);
    case 'resume':
      return '';
    case 'roll-opened':
      return [t('rollNumber', { id: event.roll }), event.marker, event.job].filter(Boolean).join(' · ');
    case 'roll-closed':
    case 'roll-amended':
      return `${t('rollNumber', { id: event.roll })} · ${outcomeOf(t, event)} · ${t.number(event.good)} / ${t.number(event.count)}`;
    case 'block-opened':
      return t('blockNumber', { id: event.block });
    case 'action':
      return `${describeAction(t, { ...event, ok: true })} · ${who(t, event)}`;
    case 'resolved':
      return `${t(`how.${event.how}`)} · ${t('defectNumber', { id: event.defects.join(', ') })}`;
    case 'proved':
      return t('defectNumber', { id: event.defects.join(', ') });
    case 'marked':
      return event.defect === undefined ? '' : t('defectNumber', { id: event.defect });
    case 'journal-replaced':
      return event.message;
    default:
      return explain(t, event).message;
  }
}

export function Details({ tile, onClose }: { tile: Tile; onClose(): void }): JSX.Element {
  const t = useWords();
  const [round, setRound] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setRound((last) => last + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  const { answer, error } = useAnswer<LineDetails>(`lines/${tile.line}?round=${round}`);
  // If the line serves its page only on its loopback address, a link to it works only on that same computer.
  const isReachable =
    answer?.page && (!isLoopback(new URL(answer.page).hostname) || isLoopback(location.hostname));
  return (
    <>
      <Signal name={signalFor(tile)} size="small" note={noteFor(t, tile)} />
      {tile.failed && <VerdictBand roll={tile.failed} more={tile.failedCount - 1} />}
      {tile.verdict && tile.verdict.id !== tile.failed?.id && <VerdictBand roll={tile.verdict} />}
      <Sheet
        title={[tile.line, answer?.version && `Rollcall ${printable(answer.version)}`]
          .filter(Boolean)
          .join(' · ')}
        onClose={onClose}
      >
        {tile.clashingHosts.length > 0 && (
          <p class="name-clash">{`${t('plant.nameClash')}: ${printable(tile.clashingHosts.join(', '))}`}</p>
        )}
        {tile.onHold.map((held) => (
          <p key={held.uid} class="warning">
            {`${nameOfRoll(t, held)}: ${t('onHold')}. ${whyOnHold(t, held)}`}
          </p>
        ))}
        {answer?.page && isReachable && (
          <a class="button main" href={answer.page} target="_blank" rel="noreferrer">
            {t('plant.ownPage')}
          </a>
        )}
        {!answer && <Waiting error={error} />}
        {answer?.events.length === 0 && <p class="question">{t('plant.noEvents')}</p>}
        <ul class="events">
          {answer?.events.map((event) => (
            <li key={event.seq}>
              <span class="quiet">{t.time(event.time)}</span>
              <b>{t(`event.${event.type}`)}</b>
              <p>{printable(describeEvent(t, event))}</p>
            </li>
          ))}
        </ul>
      </Sheet>
    </>
  );
}
