/** The sheet that searches the journal for a code. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isReason, type Reason } from '../../../../machines/job/reasons.ts';
import { printable } from '../../../base/text.ts';
import type { HistoryQueries, Hit } from '../../../record/reports/history.ts';
import { request } from '../kit/api.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { RollDetails } from './roll-details.tsx';

const HITS_AT_A_TIME = 30;

type Step = ReturnType<HistoryQueries['search']>;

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
      <span class={`status ${isFault ? 'fail' : 'pass'}`}>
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

export function Search(): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const [text, setText] = useState('');
  const [sought, setSought] = useState<string | null>(null);
  if (sought !== null) {
    return (
      <Sheet key="hits" title={`${t('search')}: ${printable(sought)}`} onClose={() => setSought(null)}>
        <Hits text={sought} />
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
              maxLength={200}
              autocomplete="off"
              onInput={({ currentTarget }) => setText(currentTarget.value)}
            />
          </label>
        </div>
        <Keypad onEdit={setText} submit={t('search')} canSubmit={text.trim() !== ''} />
      </form>
    </Sheet>
  );
}
