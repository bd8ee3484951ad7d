/** The Line tab: the signal, the latest verdict, the next step or the running figures, and the buttons. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LineState, LocatedCause } from '../../../line/state.ts';
import { nextStepOf, openDefectOf } from '../../guide/next-step.ts';
import { Signal, signalOf } from '../kit/signal.tsx';
import { useWords } from '../kit/words.tsx';
import { Actions } from './actions.tsx';
import { Cause, showsCodes } from './cause.tsx';
import { usePage } from './context.ts';
import { Lanes } from './lanes.tsx';
import { OrderProgress, Progress, Running } from './running.tsx';
import { Verdicts } from './verdicts.tsx';

const keyOf = ({ reason, defect, scan }: LocatedCause): string => `${reason} ${defect} ${scan}`;

/** How far a cause has been dealt with: it is open, a repair has been claimed, or it is closed. */
function progressOf(state: LineState, cause: LocatedCause): string {
  const open = openDefectOf(state, cause);
  return open ? (open.mend ?? 'open') : 'closed';
}

/**
 * The defects that earlier stops have left open, the latest first. A repair that only waits for its forward pass is
 * left out, since the operator has nothing to do about it.
 */
function leftOverOf({ stop, defects, recheck }: LineState): LocatedCause[] {
  if (stop === null) return [];
  return defects
    .filter(({ mend }) => !mend || recheck !== 'required')
    .filter(({ defect }) => !stop.details.some((cause) => cause.defect === defect))
    .toReversed();
}

export function LineView(): JSX.Element {
  const t = useWords();
  const { state, tasks } = usePage().view;
  const { stop } = state;
  // The cause that the operator has chosen to look at. The choice ends with the stop, or when something has been done
  // about that cause, since it would otherwise hide the next step.
  const [chosen, choose] = useState({ stop: '', key: '', progress: '' });
  const [ofStop, leftOver] = [stop?.details ?? [], leftOverOf(state)];
  const causes = [...ofStop, ...leftOver];
  const picked = causes.find(
    (cause) =>
      chosen.stop === stop?.id && keyOf(cause) === chosen.key && progressOf(state, cause) === chosen.progress,
  );
  const step = nextStepOf(state, tasks, picked);
  const cause = step?.cause;
  const index = cause ? causes.indexOf(cause) : -1;
  const next = causes[(index + 1) % causes.length];
  const isLeftOver = index >= ofStop.length;
  const headline = stop && isLeftOver ? stop : cause;
  const isOrderBegun = step?.is === 'resume' && step.why === 'orderBegun';
  const isOrderGoingOn = step?.is === 'resume' && step.why === 'orderGoesOn';
  const reel = isLeftOver ? undefined : cause?.reel;
  const note = reel ? t(`reel.${reel}.name`) : headline && t.reason(headline.reason);
  const causesOfStop = ofStop.length + (stop?.unlisted ?? 0);
  const lane = state.lanes?.find(({ lane }) => lane === cause?.lane);
  const { roll, verdict } = lane ?? state;
  const isOfOtherRoll = cause?.roll !== undefined && cause.roll !== (roll ?? verdict)?.id;
  // Point at a lane only while it has a defect to work on. A QC block or the end of a roll concerns all the lanes.
  const pointAt =
    cause?.defect !== undefined && !cause.reel && step?.is !== 'resume' ? lane?.lane : undefined;
  const where = pointAt && !isLeftOver ? ` · ${t('lanes.one', { lane: pointAt })}` : '';
  const origin = [
    isLeftOver && t('leftOver'),
    cause?.roll !== undefined && (isLeftOver || isOfOtherRoll) && t('rollNumber', { id: cause.roll }),
  ].filter(Boolean);
  return (
    <div class="line">
      <Signal
        name={signalOf(stop, state.table)}
        size={cause ? 'medium' : 'large'}
        note={
          isOrderBegun ? t('newOrder.ready') : isOrderGoingOn ? t('newOrder.goesOn') : note && note + where
        }
      >
        {stop && next && next !== cause && (
          <button
            type="button"
            onClick={() => choose({ stop: stop.id, key: keyOf(next), progress: progressOf(state, next) })}
          >
            <span>
              {isLeftOver
                ? t('nextLeftOver', { index: index - ofStop.length + 1, count: leftOver.length })
                : t('nextCause', { index: index + 1, count: causesOfStop })}{' '}
              ›
              {!isLeftOver && leftOver.length > 0 && (
                <small>{t('andLeftOver', { count: leftOver.length })}</small>
              )}
            </span>
          </button>
        )}
      </Signal>
      <Verdicts isRepairing={step !== null && (showsCodes(step) || (!!reel && step.is !== 'resume'))} />
      {cause && origin.length > 0 && <p class="origin">{[...origin, t.reason(cause.reason)].join(' · ')}</p>}
      {step ? <Cause step={step} /> : <Running />}
      {state.lanes ? <Lanes lanes={state.lanes} pointAt={pointAt} /> : <Progress />}
      {cause?.defect === undefined && <OrderProgress />}
      <Actions step={step} />
    </div>
  );
}
