/** The sheet for one roll: its map, what was found on it, and the links to its reports. */

import type { ComponentChild, JSX } from 'preact';
import { symbolsOf } from '../../../record/reports/formats/map-symbols.ts';
import type { ListedRoll, MappedRoll } from '../../../record/reports/history.ts';
import { whyOnHold } from '../../guide/holds.ts';
import { useAnswer } from '../kit/api.ts';
import { Sheet } from '../kit/sheet.tsx';
import { isFitToShip, type Outcome, rollName, Status } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { ActionButton } from '../line/action-button.tsx';
import { usePage } from '../line/context.ts';
import { Downloads, FileLinks, Link } from './downloads.tsx';
import { OrderButton } from './order-details.tsx';
import { MissingList, PeeledList, RollMap, SymbolList } from './roll-map.tsx';

type Progress = Outcome & { good: number; reach: number };

/**
 * Returns a function that gives a roll's status and counts. They come from the live state while the line is on that
 * roll, and otherwise from its verdict.
 */
export function useProgress(): (roll: ListedRoll) => Progress {
  const { state, reach, laneReach } = usePage().view;
  return ({ id, count, verdict, holds }) => {
    const lanes = state.lanes ?? [state];
    const index = lanes.findIndex(({ roll }) => roll?.id === id);
    const lane = lanes[index];
    if (lane?.roll) return { ...lane.roll, good: lane.good, reach: laneReach?.[index] ?? reach };
    return verdict
      ? { ...verdict, reach: count - verdict.unread }
      : { status: 'open', holds, good: 0, reach: 0 };
  };
}

/** Says why the roll is on hold, and names the other rolls if the line's state has them. */
function Hold({
  id,
  holds,
  back,
}: {
  id: number;
  holds: Outcome['holds'];
  back: JSX.Element;
}): JSX.Element | null {
  const t = useWords();
  const { state, offers } = usePage().view;
  if (!holds?.length) return null;
  const held = state.onHold?.find(({ roll }) => roll === id);
  const scrap = offers.find(({ action, roll }) => action === 'scrap-roll' && roll === id);
  return (
    <div class="verdict held">
      <p>
        <b>{t('onHold')}</b> <span>{whyOnHold(t, held ?? { holds })}</span>
      </p>
      {scrap && <ActionButton possible={scrap} back={back} />}
    </div>
  );
}

/** `back` is the sheet to which Back returns. */
export function RollDetails({ id, back = null }: { id: number; back?: ComponentChild }): JSX.Element {
  const t = useWords();
  const { view, open } = usePage();
  const progressOf = useProgress();
  const { answer: roll, error } = useAnswer<MappedRoll>(`rolls/${id}?event=${view.recorded}`);
  const progress = roll && progressOf(roll);
  const path = `roll/${id}`;
  const itself = <RollDetails id={id} back={back} />;
  const unlisted = Object.values(roll?.unlisted ?? {}).reduce((sum, count) => sum + count, 0);
  return (
    <Sheet
      title={[rollName(t, { id, lane: roll?.lane }), roll?.marker].filter(Boolean).join(' · ')}
      onClose={() => open(back)}
    >
      {roll && progress ? (
        <>
          <Hold id={id} holds={progress.holds} back={itself} />
          <Downloads title={t('rollReport')} path={path} formats={roll.isDeleted && ['pdf', 'html', 'json']}>
            {!roll.isDeleted && <Link path={path} format="replay" name={t('incidentFile')} />}
          </Downloads>
          <FileLinks
            title={t('toShip')}
            path={path}
            files={{
              label: 'rollLabel',
              reprint: 'reprintFile',
              ...(isFitToShip(progress) && { good: 'goodFile' }),
            }}
          />
          <div class={progress.holds?.length ? 'progress held' : 'progress'}>
            <p>
              <span>
                <Status roll={progress} /> {t.time(roll.openedAt)} ·{' '}
                {[roll.job, roll.uid].filter(Boolean).join(' · ')}
              </span>
              <span>
                <b>{t.number(progress.good)}</b> / {t.number(roll.count)}
              </span>
            </p>
            {roll.isDeleted ? (
              <p>{t('scansDeleted')}</p>
            ) : (
              <RollMap count={roll.count} reach={progress.reach} findings={roll} from={itself} />
            )}
          </div>
          <MissingList findings={roll} />
          <SymbolList findings={roll} symbols={symbolsOf(roll)} />
          <PeeledList findings={roll} />
          {unlisted > 0 && <p class="quiet">{t('unlisted', { count: t.number(unlisted) })}</p>}
          {roll.order && <OrderButton name={roll.order} back={itself} />}
        </>
      ) : (
        <Waiting error={error} />
      )}
    </Sheet>
  );
}
