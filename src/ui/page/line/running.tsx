/** The figures and the map of the roll that is running. */

import type { JSX } from 'preact';
import { printable } from '../../../base/text.ts';
import { explain } from '../../../line/explain.ts';
import type { MappedRoll } from '../../../record/reports/history.ts';
import { RollMap } from '../history/roll-map.tsx';
import { useAnswer } from '../kit/api.ts';
import { Figure } from '../kit/figure.tsx';
import { useWords } from '../kit/words.tsx';
import { Block } from './cause.tsx';
import { usePage } from './context.ts';
import { openRollIds } from './lanes.tsx';
import { cautionsOf } from './system.tsx';

/** The map is fetched this long after the latest event, so that a burst of defects causes only one request. */
const SETTLE_MS = 150;

export function Running(): JSX.Element {
  const t = useWords();
  const { state, rate, block, vitals, hasMarkers } = usePage().view;
  const expectedBetweenRolls = hasMarkers
    ? t('aMarker')
    : state.order?.done === 0
      ? state.order.first
      : t('nextRoll');
  const [last, expected] = [printable(state.last ?? '–'), printable(state.expected ?? expectedBetweenRolls)];
  const length = Math.max(last.length, state.expected?.length ?? 0);
  const rolls = openRollIds(state);
  const earlier = state.defects.flatMap(({ roll }) =>
    roll === undefined || rolls.includes(roll) ? [] : roll,
  );
  const ofEarlierRolls = earlier.length;
  const ofThisRoll = state.defects.length - ofEarlierRolls;
  const cautions = cautionsOf(vitals).map((name) => t(`caution.${name}`));
  const notes = [
    state.web === 'reverifying' && t('reverifying'),
    ofThisRoll > 0 && t('openDefects', { count: ofThisRoll }),
    ofEarlierRolls > 0 &&
      t('openEarlier', { count: ofEarlierRolls, rolls: [...new Set(earlier)].join(', ') }),
    state.warning && explain(t, state.warning).message,
  ].filter(Boolean);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a long text scrolls, and a keyboard must be able to reach it.
    <div class="body" tabIndex={0}>
      {block.length > 0 ? (
        <Block />
      ) : (
        <div class="figures">
          <Figure label={t('last')} kind="code" length={length}>
            {last}
          </Figure>
          <Figure label={t('expected')} kind="code" length={Math.max(length, expected.length)}>
            {expected}
          </Figure>
          <Figure label={t('rate')} kind="narrow" length={Math.max(4, t.number(rate).length)}>
            {t.number(rate)}
          </Figure>
        </div>
      )}
      {notes.length > 0 && <p class="warning">{notes.join(' ')}</p>}
      {cautions.length > 0 && <p class="caution">{cautions.join(' ')}</p>}
    </div>
  );
}

export function OrderProgress(): JSX.Element | null {
  const t = useWords();
  const { order } = usePage().view.state;
  if (order === null) return null;
  const name = [t('newOrder.progress', { name: order.name }), order.customer].filter(Boolean).join(' · ');
  return (
    <p class="order-progress">
      <span>{printable(name)}</span>
      <progress aria-label={t('newOrder.order')} value={order.done} max={order.total} />
      <span>
        <b>{t.number(order.done)}</b> / {t.number(order.total)}
      </span>
    </p>
  );
}

/**
 * The open roll's count and map. Between rolls it shows the roll that has just closed, with any defects that it has.
 */
export function Progress(): JSX.Element {
  const t = useWords();
  const { view, mayRead } = usePage();
  const { state, reach, recorded } = view;
  const closed = state.verdict?.isTakenOff ? null : state.verdict;
  const roll = state.roll ? { ...state.roll, good: state.good } : closed;
  const { answer } = useAnswer<MappedRoll>(
    roll && mayRead ? `rolls/${roll.id}?event=${recorded}` : null,
    SETTLE_MS,
  );
  const mapped = mayRead && answer?.id === roll?.id ? answer : undefined;
  return (
    <div class={roll?.holds?.length ? 'progress held' : 'progress'}>
      <p>
        <span>
          {(state.roll
            ? [t('rollNumber', { id: state.roll.id }), state.roll.marker, state.job]
            : [t('noRoll'), state.job, roll && t('lastRoll', { id: roll.id })]
          )
            .filter(Boolean)
            .join(' · ')}
        </span>
        {roll && (
          <span>
            <b>{t.number(roll.good)}</b> / {t.number(roll.count)}
          </span>
        )}
      </p>
      <RollMap
        count={roll?.count ?? 1}
        reach={
          state.roll ? reach : mapped?.verdict ? mapped.count - mapped.verdict.unread : (roll?.good ?? 0)
        }
        findings={mapped}
      />
    </div>
  );
}
