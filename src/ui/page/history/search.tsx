/** The sheet that looks up a code or a uid, and searches the scans for a part of a code. */

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isReason, type Reason } from '../../../../machines/job/reasons.ts';
import { printable } from '../../../base/text.ts';
import type { Finding } from '../../../record/reports/find.ts';
import type { HistoryQueries, Hit } from '../../../record/reports/history.ts';
import { request, useAnswer } from '../kit/api.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { CodeStatus } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { Typing } from '../line/order-steps.tsx';
import { OrderDetails } from './order-details.tsx';
import { RollDetails } from './roll-details.tsx';

const HITS_AT_A_TIME = 30;
const LONGEST_TEXT = 200;

type Step = ReturnType<HistoryQueries['search']>;

/** What a scan was taken for when it was read. That is never green, since the sticker may have been cut out or scrapped since. */
function Row({ hit: { text, time, verdict, roll } }: { hit: Hit }): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const isFault = isReason(verdict);
  return (
    <button
      type="button"
      class="row"
      disabled={roll === null}
      onClick={() => roll && open(<RollDetails id={roll} />)}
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
function Hits({ text }: { text: string }): JSX.Element {
  const t = useWords();
  const [found, setFound] = useState<Omit<Step, 'next'> & { next?: number | null }>({ hits: [], share: 0 });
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
        <Row key={`${hit.scan} ${hit.roll}`} hit={hit} />
      ))}
      {error !== null && <Waiting error={error} />}
      {error === null && isSearching && (
        <p class="quiet">{t('searching', { share: t.percent(Math.floor(found.share * 100) / 100) })}</p>
      )}
      {!isSearching && found.next && (
        <button type="button" onClick={() => setWanted(found.hits.length + HITS_AT_A_TIME)}>
          {t('older')}
        </button>
      )}
      {found.next === null && found.hits.length === 0 && <p class="question">{t('notFound')}</p>}
    </div>
  );
}

function FoundRow({ code, found }: { code: string; found: Finding['found'][number] }): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const { roll, uid, order, state } = found;
  const details = roll ? <RollDetails id={roll} /> : order && <OrderDetails name={order} />;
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
function Results({ text }: { text: string }): JSX.Element {
  const t = useWords();
  const { answer, error } = useAnswer<Finding>(`find?text=${encodeURIComponent(text)}`);
  const [wantsScans, setWantsScans] = useState(false);
  if (!answer) return <Waiting error={error} />;
  const [first, ...others] = answer.found;
  if (first === undefined) return <Hits text={text} />;
  return (
    <>
      <FoundRow code={answer.code} found={first} />
      {others.length > 0 && (
        <>
          <h3>{t('find.alsoOn')}</h3>
          <div class="rows">
            {others.map((found) => (
              <FoundRow key={`${found.uid} ${found.state}`} code={answer.code} found={found} />
            ))}
          </div>
        </>
      )}
      {answer.isIncomplete && <p class="quiet aside">{t('find.olderLeftOut')}</p>}
      {wantsScans && <h3>{t('find.scans')}</h3>}
      {wantsScans && <Hits text={text} />}
      {!wantsScans && !answer.isUid && (
        <button type="button" onClick={() => setWantsScans(true)}>
          {t('find.scans')}
        </button>
      )}
    </>
  );
}

export function Search(): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const [text, setText] = useState('');
  const [isTyping, setTyping] = useState(false);
  const [sought, setSought] = useState<string | null>(null);
  const edit = (change: (text: string) => string): void =>
    setText((old) => change(old).slice(0, LONGEST_TEXT));
  if (sought !== null) {
    return (
      <Sheet key="hits" title={`${t('search')}: ${printable(sought)}`} onClose={() => setSought(null)}>
        <Results text={sought} />
      </Sheet>
    );
  }
  if (isTyping) {
    return (
      <Sheet key="letters" title={t('search')} onClose={() => setTyping(false)}>
        <Typing
          label={t('searchCode')}
          value={text}
          onType={(typed) => edit(() => typed)}
          onKey={edit}
          onDone={() => setSought(text.trim() || null)}
        />
      </Sheet>
    );
  }
  return (
    <Sheet title={t('search')} onClose={() => open(null)}>
      <form class="keyed" onSubmit={submitting(() => setSought(text.trim()))}>
        <div class="fields">
          <label class="active">
            {t('searchCode')}
            <input
              value={text}
              maxLength={LONGEST_TEXT}
              autocomplete="off"
              onInput={({ currentTarget }) => setText(currentTarget.value)}
            />
          </label>
          <button type="button" aria-label={`ABC: ${t('keys.letters')}`} onClick={() => setTyping(true)}>
            ABC
          </button>
        </div>
        <Keypad onEdit={edit} submit={t('search')} canSubmit={text.trim() !== ''} />
      </form>
    </Sheet>
  );
}
