/** What the search has found: orders, the state of a whole code or a uid, and scans that contain the text. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isReason, type Reason } from '../../../../machines/job/reasons.ts';
import { printable } from '../../../base/text.ts';
import type { Finding } from '../../../record/reports/find.ts';
import type { HistoryQueries, Hit } from '../../../record/reports/history.ts';
import { request, useAnswer } from '../kit/api.ts';
import { CodeStatus } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { OrderDetails } from './order-details.tsx';
import { RollDetails } from './roll-details.tsx';

const HITS_AT_A_TIME = 30;

type Step = ReturnType<HistoryQueries['search']>;

/** One search. Its scans are kept here, since finding them can take minutes and Back from a result must not lose them. */
export interface Sought {
  text: string;
  scans?: Omit<Step, 'next'> & { next?: number | null };
}

interface Props {
  sought: Sought;
  /** The sheet with these results, to which Back returns from one of them. */
  back: JSX.Element;
}

/** What a scan was taken for when it was read. That is never green, since the sticker may have been cut out or scrapped since. */
function Row({ hit: { text, time, verdict, roll }, back }: { hit: Hit; back: JSX.Element }): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const isFault = isReason(verdict);
  return (
    <button
      type="button"
      class="row"
      disabled={roll === null}
      onClick={() => roll && open(<RollDetails id={roll} back={back} />)}
    >
      <b class="code">{printable(text)}</b>
      <span class="quiet">{t.time(time)}</span>
      <span>{roll && t('rollNumber', { id: roll })}</span>
      <span class={`status ${isFault ? 'fail' : 'open'}`}>
        {isFault ? t.reason(verdict as Reason) : t.named('verdict', verdict)}
      </span>
    </button>
  );
}

/**
 * Asks the server for one part of the journal after another, from the latest back, until there are enough hits or
 * nothing is left.
 */
function Hits({ sought, back, isQuietIfNone }: Props & { isQuietIfNone?: boolean }): JSX.Element {
  const t = useWords();
  const { text } = sought;
  const [found, setFound] = useState(sought.scans ?? { hits: [], share: 0 });
  sought.scans = found;
  const [wanted, setWanted] = useState(HITS_AT_A_TIME);
  const [error, setError] = useState<unknown>(null);
  const isSearching = found.next !== null && found.hits.length < wanted;
  useEffect(() => {
    if (!isSearching) return;
    request<Step>(`search?text=${encodeURIComponent(text)}${found.next ? `&before=${found.next}` : ''}`).then(
      (step) => setFound({ ...step, hits: [...found.hits, ...step.hits] }),
      setError,
    );
  }, [text, found, isSearching]);
  return (
    <div class="rows">
      {found.hits.map((hit) => (
        <Row key={`${hit.scan} ${hit.roll}`} hit={hit} back={back} />
      ))}
      {error !== null && <Waiting error={error} />}
      {error === null && isSearching && (
        <p class="quiet">{t('searching', { share: t.progress(found.share) })}</p>
      )}
      {!isSearching && found.next && (
        <button type="button" onClick={() => setWanted(found.hits.length + HITS_AT_A_TIME)}>
          {t('older')}
        </button>
      )}
      {found.next === null && found.hits.length === 0 && !isQuietIfNone && (
        <p class="question">{t('notFound')}</p>
      )}
    </div>
  );
}

function FoundRow({
  code,
  found,
  back,
}: {
  code: string;
  found: Finding['found'][number];
  back: JSX.Element;
}): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const { roll, uid, order, state } = found;
  const details = roll ? (
    <RollDetails id={roll} back={back} />
  ) : (
    order && <OrderDetails name={order} back={back} />
  );
  return (
    <button type="button" class="row" disabled={!details} onClick={() => open(details)}>
      <b class="code">{printable(code)}</b>
      <span class="quiet">
        {printable(
          [order && t('newOrder.progress', { name: order }), uid !== code && uid].filter(Boolean).join(' · '),
        )}
      </span>
      <span>{roll && t('rollNumber', { id: roll })}</span>
      <CodeStatus state={state} />
    </button>
  );
}

/** A whole code or a uid is answered from the account. The scans are searched for anything else, or on request. */
function Codes({ sought, back, hasOrders }: Props & { hasOrders: boolean }): JSX.Element {
  const t = useWords();
  const { answer, error } = useAnswer<Finding>(`find?text=${encodeURIComponent(sought.text)}`);
  const [wantsScans, setWantsScans] = useState(sought.scans !== undefined);
  if (!answer) return <Waiting error={error} />;
  const [first, ...others] = answer.found;
  if (first === undefined) return <Hits sought={sought} back={back} isQuietIfNone={hasOrders} />;
  return (
    <>
      <FoundRow code={answer.code} found={first} back={back} />
      {others.length > 0 && (
        <>
          <h3>{t('find.alsoOn')}</h3>
          <div class="rows">
            {others.map((found) => (
              <FoundRow key={`${found.uid} ${found.state}`} code={answer.code} found={found} back={back} />
            ))}
          </div>
        </>
      )}
      {answer.isIncomplete && <p class="quiet aside">{t('find.olderLeftOut')}</p>}
      {wantsScans && <h3>{t('find.scans')}</h3>}
      {wantsScans && <Hits sought={sought} back={back} />}
      {!wantsScans && !answer.isUid && (
        <button type="button" onClick={() => setWantsScans(true)}>
          {t('find.scans')}
        </button>
      )}
    </>
  );
}

export function Results({ sought, back }: Props): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const { answer, error } = useAnswer<ReturnType<HistoryQueries['orders']>>(
    `orders?text=${encodeURIComponent(sought.text)}`,
  );
  if (!answer) return <Waiting error={error} />;
  const { orders, hasMore } = answer;
  return (
    <>
      {orders.length > 0 && (
        <div class="choices">
          {orders.map(({ name, customer }) => (
            <button key={name} type="button" onClick={() => open(<OrderDetails name={name} back={back} />)}>
              <span>
                {printable(t('newOrder.progress', { name }))} <small>{printable(customer ?? '')}</small>
              </span>
            </button>
          ))}
        </div>
      )}
      {hasMore && <p class="quiet aside">{t('find.moreOrders')}</p>}
      <Codes sought={sought} back={back} hasOrders={orders.length > 0} />
    </>
  );
}
