/** The sheet for one roll: its map, what was found on it, and the links to its reports. */
import type { ComponentChildren, JSX } from 'preact';
import { symbolsOf } from '../../../record/reports/formats/map-symbols.ts';
import type { ListedRoll, MappedRoll } from '../../../record/reports/history.ts';
import { useAnswer } from '../kit/api.ts';
import { Sheet } from '../kit/sheet.tsx';
import { type Outcome, rollName, Status } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { MissingList, PeeledList, RollMap, SymbolList } from './roll-map.tsx';

type Progress = Outcome & { good: number; reach: number };

/**
 * Returns a function that gives a roll's status and counts. They come from the live state while the line is on that
 * roll, and otherwise from its verdict.
 */
export function useProgress(): (roll: ListedRoll) => Progress {
  const { state, reach, laneReach } = usePage().view;
  return ({ id, count, verdict }) => {
    const lanes = state.lanes ?? [state];
    const index = lanes.findIndex(({ roll }) => roll?.id === id);
    const lane = lanes[index];
    if (lane?.roll) return { ...lane.roll, good: lane.good, reach: laneReach?.[index] ?? reach };
    return verdict ? { ...verdict, reach: count - verdict.unread } : { status: 'open', good: 0, reach: 0 };
  };
}

export function Downloads({
  title,
  path,
  children,
}: {
  title: string;
  path: string;
  children?: ComponentChildren;
}): JSX.Element {
  const { language } = useWords();
  return (
    <nav class="downloads" aria-label={title}>
      <b>{title}</b>
      {['pdf', 'html', 'csv', 'json'].map((format) => (
        <a
          key={format}
          class="button"
          href={`/reports/${path}.${format}?language=${language}`}
          target="_blank"
          rel="noreferrer"
        >
          {format.toUpperCase()}
        </a>
      ))}
      {children}
    </nav>
  );
}

function ShippingLinks({ path, label }: { path: string; label: 'rollLabel' | 'rollLabels' }): JSX.Element {
  const t = useWords();
  const links = { label, reprint: 'reprintFile', good: 'goodFile' } as const;
  return (
    <>
      {Object.entries(links).map(([format, key]) => (
        <a
          key={format}
          class="button"
          href={`/reports/${path}.${format}?language=${t.language}`}
          target="_blank"
          rel="noreferrer"
        >
          {t(key)}
        </a>
      ))}
    </>
  );
}

function OrderDownloads({ order, customer }: { order: string; customer: string | undefined }): JSX.Element {
  const t = useWords();
  const path = `order/${encodeURIComponent(order)}`;
  return (
    <Downloads title={[`${t('orderName')} ${order}`, customer].filter(Boolean).join(' · ')} path={path}>
      <ShippingLinks path={path} label="rollLabels" />
    </Downloads>
  );
}

export function RollDetails({ id }: { id: number }): JSX.Element {
  const t = useWords();
  const { view, open } = usePage();
  const progressOf = useProgress();
  const { answer: roll, error } = useAnswer<MappedRoll>(`rolls/${id}?event=${view.recorded}`);
  const progress = roll && progressOf(roll);
  const unlisted = Object.values(roll?.unlisted ?? {}).reduce((sum, count) => sum + count, 0);
  return (
    <Sheet
      title={[rollName(t, { id, lane: roll?.lane }), roll?.marker].filter(Boolean).join(' · ')}
      onClose={() => open(null)}
    >
      {roll && progress ? (
        <>
          <Downloads title={t('rollReport')} path={`roll/${id}`}>
            <a class="button" href={`/reports/roll/${id}.replay`} download>
              {t('incidentFile')}
            </a>
          </Downloads>
          <nav class="downloads" aria-label={t('toShip')}>
            <b>{t('toShip')}</b>
            <ShippingLinks path={`roll/${id}`} label="rollLabel" />
          </nav>
          <div class="progress">
            <p>
              <span>
                <Status roll={progress} /> {t.time(roll.openedAt)} · {roll.job}
              </span>
              <span>
                <b>{t.number(progress.good)}</b> / {t.number(roll.count)}
              </span>
            </p>
            <RollMap
              count={roll.count}
              reach={progress.reach}
              findings={roll}
              from={<RollDetails id={id} />}
            />
          </div>
          <MissingList findings={roll} />
          <SymbolList findings={roll} symbols={symbolsOf(roll)} />
          <PeeledList findings={roll} />
          {unlisted > 0 && <p class="quiet">{t('unlisted', { count: t.number(unlisted) })}</p>}
          {roll.order && <OrderDownloads order={roll.order} customer={roll.customer} />}
        </>
      ) : (
        <Waiting error={error} />
      )}
    </Sheet>
  );
}
