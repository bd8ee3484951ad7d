import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LineState, LocatedCause } from '../../controller/state.ts';
import { Signal, signalOf } from '../kit/signal.tsx';
import { useWords } from '../kit/words.tsx';
import { Actions } from './actions.tsx';
import { Cause } from './cause.tsx';
import { usePage } from './context.ts';
import { Progress, Running } from './running.tsx';

const keyOf = ({ reason, defect, scan }: LocatedCause): string => `${reason} ${defect} ${scan}`;

/** This stop's causes, then the defects that earlier stops have left open. */
function causesOf({ stop, defects }: LineState): LocatedCause[] {
  const earlier = defects.filter(({ defect }) => !stop?.details.some((cause) => cause.defect === defect));
  return stop ? [...stop.details, ...earlier.toReversed()] : [];
}

export function LineView(): JSX.Element {
  const t = useWords();
  const { state } = usePage().view;
  const [chosen, choose] = useState('');
  const causes = causesOf(state);
  const isOpen = (cause: LocatedCause): boolean =>
    state.defects.some(({ defect }) => defect === cause.defect);
  const own = state.stop?.details ?? [];
  const cause =
    causes.find((one) => keyOf(one) === chosen) ??
    causes.find(({ defect }) => defect !== undefined && defect === state.replacing?.defect) ??
    own.find(isOpen) ??
    own.find(({ defect }) => defect === undefined) ??
    causes[0];
  const index = cause ? causes.indexOf(cause) : -1;
  const next = causes[(index + 1) % causes.length];
  return (
    <div class="line">
      <Signal
        name={signalOf(state.stop?.causes)}
        size={cause ? 'medium' : 'large'}
        note={cause && t.reason(cause.reason)}
      >
        {next && next !== cause && (
          <button type="button" onClick={() => choose(keyOf(next))}>
            {t('nextCause', { index: index + 1, count: causes.length + (state.stop?.unlisted ?? 0) })} ›
          </button>
        )}
      </Signal>
      {cause ? <Cause cause={cause} isMended={cause.defect !== undefined && !isOpen(cause)} /> : <Running />}
      <Progress />
      <Actions cause={cause} />
    </div>
  );
}
