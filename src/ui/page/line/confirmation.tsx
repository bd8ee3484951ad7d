/** The one question before an action that changes a roll for good, or that takes stickers off it. It says what will happen to which roll, and to how many stickers. */

import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { groupBy } from '../../../base/group.ts';
import type { Words } from '../../../locales/words.ts';
import type { Effect } from '../../line-server/effects.ts';
import { request } from '../kit/api.ts';
import { submitting } from '../kit/keypad.tsx';
import { useSteady } from '../kit/steady.ts';
import { outcomeOf } from '../kit/verdict.tsx';
import { complaint, useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';
import { describeRolls } from './roll-names.ts';

/** One sentence for each group of rolls that fare alike, such as "Roll 7 · NN0001–NN0500: Failed, 312 of 500 good." */
export function describeEffect(
  t: Words,
  { rolls }: Effect,
  laneCount: number | undefined,
  tense: 'will' | 'has',
): string[] {
  const groups = groupBy(rolls, ({ isChanged, outcome }) => (isChanged ? outcomeOf(t, outcome) : ''));
  return [...groups].map(([outcome, alike]) => {
    const sum = (key: 'good' | 'count'): number => alike.reduce((total, roll) => total + roll[key], 0);
    const values = {
      rolls: describeRolls(t, alike, laneCount),
      outcome,
      good: sum('good'),
      count: sum('count'),
    };
    return t(outcome === '' ? 'effect.stays' : `effect.${tense}`, values);
  });
}

/** Asks the line what a command would do, and asks again whenever the line has changed. */
function useEffectOf(fields: object): { effect?: Effect; error?: unknown } {
  const { view, session } = usePage();
  const key = JSON.stringify(fields);
  const [answer, setAnswer] = useState<{ key: string; effect?: Effect; error?: unknown }>();
  const { stop, defects } = view.state;
  useEffect(() => {
    let isWanted = true;
    request<Effect>('effect', { body: fields }).then(
      (effect) => isWanted && setAnswer({ key, effect }),
      (error: unknown) => isWanted && setAnswer({ key, error }),
    );
    return () => {
      isWanted = false;
    };
  }, [
    key,
    session?.token,
    view.state.web,
    stop?.id,
    stop && view.state.scans,
    defects.length,
    view.recorded,
  ]);
  return answer?.key === key ? answer : {};
}

interface Props {
  /** The command. */
  fields: object;
  question?: ((effect: Effect) => string) | string | undefined;
  /** Further fields, which have no bearing on what the command does. It is null while the person has yet to give them. */
  extra?: object | null;
  /** The inputs for those. */
  children?: ComponentChildren;
}

/** Confirm takes no tap until the question has stood unchanged for a moment, so a double tap never answers it. */
export function Confirmation({ fields, question, extra = {}, children }: Props): JSX.Element {
  const t = useWords();
  const { view, send } = usePage();
  const { effect, error } = useEffectOf(fields);
  const [isSending, setSending] = useState(false);
  const laneCount = view.state.lanes?.length;
  const isSteady = useSteady(
    JSON.stringify([effect?.removed, effect?.rolls.map(({ id, outcome }) => [id, outcome])]),
  );
  const asked = typeof question === 'function' ? effect && question(effect) : question;

  function confirm(): void {
    setSending(true);
    void send({ ...fields, ...extra }, { effect }).finally(() => setSending(false));
  }

  const isReady = effect !== undefined && extra !== null && isSteady && !isSending;
  return (
    <form class="confirmation" onSubmit={submitting(() => isReady && confirm())}>
      <div role="status">
        {asked && error === undefined && <p class="question">{asked}</p>}
        {effect &&
          describeEffect(t, effect, laneCount, 'will').map((sentence) => (
            <p key={sentence} class="effect">
              {sentence}
            </p>
          ))}
        {error !== undefined && <p class="question problem">{complaint(t, error)}</p>}
      </div>
      {children}
      <button type="submit" class="main" disabled={!isReady}>
        {t('confirm')}
      </button>
    </form>
  );
}
