/** The History tab: the list of past rolls, with buttons for the search and the shift summaries. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { HistoryQueries } from '../../../record/reports/history.ts';
import { useAnswer } from '../kit/api.ts';
import { rollName, Status } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { SignIn } from '../line/sign-in.tsx';
import { Stock } from '../line/stock.tsx';
import { OrderButton } from './order-details.tsx';
import { RollDetails, useProgress } from './roll-details.tsx';
import { Search } from './search.tsx';
import { Shifts } from './shifts.tsx';

/** One page of rolls, and the pages after it that have been asked for. */
function Rolls({ before }: { before?: number }): JSX.Element {
  const t = useWords();
  const { view, open } = usePage();
  const progressOf = useProgress();
  const { answer, error } = useAnswer<ReturnType<HistoryQueries['rolls']>>(
    before ? `rolls?before=${before}` : `rolls?event=${view.recorded}`,
  );
  const [wantsMore, setWantsMore] = useState(false);
  if (!answer) return <Waiting error={error} />;
  if (answer.rolls.length === 0) return <p class="quiet">{t('none')}</p>;
  return (
    <>
      {answer.rolls.map((roll) => {
        const progress = progressOf(roll);
        return (
          <button key={roll.id} type="button" class="row" onClick={() => open(<RollDetails id={roll.id} />)}>
            <b>{[rollName(t, roll), roll.marker].filter(Boolean).join(' · ')}</b>
            <span class="quiet">
              {t.time(roll.openedAt).slice(0, -3)} · {roll.order ?? roll.job}
            </span>
            <span>
              {t.number(progress.good)} / {t.number(roll.count)}
            </span>
            <Status roll={progress} />
          </button>
        );
      })}
      {answer.hasMore && wantsMore && <Rolls before={answer.rolls.at(-1)?.id} />}
      {answer.hasMore && !wantsMore && (
        <button type="button" onClick={() => setWantsMore(true)}>
          {t('older')}
        </button>
      )}
    </>
  );
}

export function History(): JSX.Element {
  const t = useWords();
  const { view, open, mayRead, signIn } = usePage();
  const { onHold, toCheck, order } = view.state;
  if (!mayRead)
    return (
      <section class="sheet" aria-label={t('rolls')}>
        <p class="question">{t('signInToRead')}</p>
        <div class="choices">
          <button type="button" onClick={() => open(<SignIn signIn={signIn} onClose={() => open(null)} />)}>
            {t('setup.firstRun.goOn')}
          </button>
        </div>
      </section>
    );
  return (
    <section class="sheet" aria-label={t('rolls')}>
      <header>
        <h2>{t('rolls')}</h2>
        {order?.name && <OrderButton name={order.name} />}
        {(onHold || toCheck) && (
          <button type="button" onClick={() => open(<Stock />)}>
            {t('stock')}
          </button>
        )}
        <button type="button" onClick={() => open(<Search />)}>
          {t('search')}
        </button>
        <button type="button" onClick={() => open(<Shifts />)}>
          {t('shiftSummary')}
        </button>
      </header>
      <div class="rows">
        <Rolls />
      </div>
    </section>
  );
}
