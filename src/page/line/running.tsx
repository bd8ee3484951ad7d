import type { JSX } from 'preact';
import { explain } from '../../controller/messages.ts';
import type { MappedRoll } from '../../report/history.ts';
import { useAnswer } from '../kit/api.ts';
import { Figure } from '../kit/figure.tsx';
import { useWords } from '../kit/words.tsx';
import { Block } from './cause.tsx';
import { usePage } from './context.ts';
import { RollMap } from './roll-map.tsx';

/** The map waits this long for more events, so that a run of faults is one question. */
const SETTLE_MS = 150;

export function Running(): JSX.Element {
  const t = useWords();
  const { state, rate, block } = usePage().view;
  const [last, expected] = [state.last ?? '–', state.expected ?? t('aMarker')];
  const length = Math.max(last.length, state.expected?.length ?? 0);
  const notes = [
    state.web === 'reverifying' && `${t('reverifying')}.`,
    state.defects.length > 0 && `${t('openDefects', { count: state.defects.length })}.`,
    state.warning && explain(state.warning, t.language).message,
  ].filter(Boolean);
  return (
    <div class="body">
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
    </div>
  );
}

export function Progress(): JSX.Element {
  const t = useWords();
  const { state, reach, recorded } = usePage().view;
  const { roll } = state;
  const { answer } = useAnswer<MappedRoll>(roll && `rolls/${roll.id}?event=${recorded}`, SETTLE_MS);
  return (
    <div class="progress">
      <p>
        <span>
          {[roll ? t('rollNumber', { id: roll.id }) : t('noRoll'), roll?.marker, state.job]
            .filter(Boolean)
            .join(' · ')}
        </span>
        {roll && (
          <span>
            <b>{t.number(state.good)}</b> / {t.number(roll.count)}
          </span>
        )}
      </p>
      <RollMap
        count={roll?.count ?? 1}
        reach={reach}
        findings={answer?.id === roll?.id ? answer : undefined}
      />
    </div>
  );
}
