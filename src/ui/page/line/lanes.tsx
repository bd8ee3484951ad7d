/** The lanes side by side, as they lie on the web. */
import type { JSX } from 'preact';
import type { LaneState, LineState } from '../../../line/state.ts';
import { Icon } from '../kit/icons.tsx';
import { iconOf, outcomeOf, toneOf } from '../kit/verdict.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';

/** The ids of the open rolls. With lanes there is one for each lane. */
export function openRollIds(state: LineState): number[] {
  return (state.lanes ?? [state]).flatMap(({ roll }) => roll?.id ?? []);
}

/** One lane's count and status. Between rolls it shows the roll that has just closed. */
function Lane({ state, isPointedAt }: { state: LaneState; isPointedAt: boolean }): JSX.Element {
  const t = useWords();
  const roll = state.roll ? { ...state.roll, good: state.good } : state.verdict;
  const tone = roll ? toneOf(roll) : 'open';
  return (
    <li class={tone} aria-current={isPointedAt}>
      <span>
        <span class="wide">{t('lanes.word')} </span>
        {state.lane}
        {tone !== 'open' && <Icon name={iconOf(tone)} />}
      </span>{' '}
      <b>{t.number(roll?.good ?? 0)}</b>{' '}
      <small class="wide">{isPointedAt ? t('lanes.here') : roll ? outcomeOf(t, roll) : '–'}</small>
    </li>
  );
}

export function Lanes({ lanes, pointAt }: { lanes: LaneState[]; pointAt: number | undefined }): JSX.Element {
  const t = useWords();
  const { state } = usePage().view;
  const roll = lanes.find((lane) => lane.roll)?.roll;
  const count = (roll ?? state.verdict)?.count;
  const length = Math.max(3, t.number(count ?? 0).length);
  return (
    <div class="progress across">
      <p>
        <span>{[roll ? roll.marker : t('noRoll'), state.job].filter(Boolean).join(' · ')}</span>
        {count !== undefined && <span>{t('lanes.each', { count })}</span>}
      </p>
      <ol class="lanes" aria-label={t('lanes.title')} style={{ '--lanes': lanes.length, '--length': length }}>
        {lanes.map((lane) => (
          <Lane key={lane.lane} state={lane} isPointedAt={lane.lane === pointAt} />
        ))}
      </ol>
    </div>
  );
}

/** Buttons to choose a lane, where `undefined` means all lanes. It shows nothing if the job has no lanes. */
export function LaneChoice(props: {
  lane: number | undefined;
  onChoose(lane: number | undefined): void;
}): JSX.Element | null {
  const t = useWords();
  const { lanes } = usePage().view.state;
  if (lanes === undefined) return null;
  return (
    <fieldset class="lane-choice" aria-label={t('lanes.title')}>
      {[undefined, ...lanes.map(({ lane }) => lane)].map((lane) => (
        <button
          key={lane}
          type="button"
          aria-pressed={lane === props.lane}
          onClick={() => props.onChoose(lane)}
        >
          {lane ?? t('lanes.all')}
        </button>
      ))}
    </fieldset>
  );
}
