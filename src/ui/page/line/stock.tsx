/** The rolls that have left the machine and that somebody must look at: those on hold, and those to check in stock. */

import type { JSX } from 'preact';
import { printable } from '../../../base/text.ts';
import type { LineState } from '../../../line/state.ts';
import type { HeldRoll, RollToCheck, StockRoll } from '../../../line/stock.ts';
import type { Words } from '../../../locales/words.ts';
import { nameOfRoll, whyOnHold } from '../../guide/holds.ts';
import { Icon } from '../kit/icons.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { Status } from '../kit/verdict.tsx';
import { useWords } from '../kit/words.tsx';
import { ActionButton } from './action-button.tsx';
import { usePage } from './context.ts';

/** The band names at most this many rolls. */
const MAX_NAMED = 4;

/** Stickers that were accepted unread are left out, because the operator has nothing to do about them. */
const lostIn = ({ toCheck = [] }: LineState): RollToCheck[] => toCheck.filter(({ isLost }) => isLost);

export function hasStockBand(state: LineState): boolean {
  return state.onHold !== undefined || lostIn(state).length > 0;
}

function headlineOf(t: Words, state: LineState): [headline: string, detail: string] {
  const { onHold = [] } = state;
  const lost = lostIn(state);
  const toCheck = t('stock.toCheck', { count: lost.length });
  const [first] = onHold;
  if (first === undefined) {
    const range = t.range([lost[0]?.first ?? '', lost.at(-1)?.last ?? '']);
    return [toCheck, printable(range)];
  }
  const ids = onHold.slice(0, MAX_NAMED).map(({ roll, uid }) => roll ?? printable(uid));
  const rolls = [...ids, ...(onHold.length > MAX_NAMED ? ['…'] : [])].join(', ');
  // Two rolls that have each other's codes are both in the headline already.
  const isPair = onHold.length === 2 && first.sharesWith[0]?.uid === onHold[1]?.uid;
  const why = isPair
    ? t('stock.sameCodes')
    : whyOnHold(t, onHold.length === 1 ? first : { holds: first.holds });
  return [t('stock.onHold', { count: onHold.length, rolls }), lost.length > 0 ? toCheck : why];
}

/** With `isSlim` it is one line without a button, which leaves room for an instruction. */
export function StockBand({ isSlim }: { isSlim: boolean }): JSX.Element | null {
  const t = useWords();
  const { view, open } = usePage();
  if (!hasStockBand(view.state)) return null;
  const [headline, detail] = headlineOf(t, view.state);
  if (isSlim) return <p class="stock-line">{headline}</p>;
  return (
    <div class="verdict held stock">
      <Icon name="lost" />
      <p aria-live="polite">
        <b>{headline}</b> <span>{detail}</span>
      </p>
      <button type="button" onClick={() => open(<Stock />)}>
        {t('stock.show')}
      </button>
    </div>
  );
}

/** The lane, the order and the uid, by which a person finds the roll among others. */
function factsOf(t: Words, { roll, uid, lane, order }: StockRoll): string {
  const facts = [
    lane && t('lanes.one', { lane }),
    order && t('newOrder.progress', { name: order }),
    roll !== null && uid,
  ];
  return printable(facts.filter(Boolean).join(' · '));
}

function Held({ held }: { held: HeldRoll }): JSX.Element {
  const t = useWords();
  const { offers } = usePage().view;
  const scrap = offers.find(({ action, roll }) => action === 'scrap-roll' && roll === held.roll);
  return (
    <li>
      <div>
        <b>{nameOfRoll(t, held)}</b> <Status roll={held} />
        <p>{whyOnHold(t, held)}</p>
        <p>{factsOf(t, held)}</p>
      </div>
      {scrap && <ActionButton possible={scrap} back={<Stock />} />}
    </li>
  );
}

export function ToCheck({ rolls, back }: { rolls: RollToCheck[]; back: JSX.Element }): JSX.Element | null {
  const t = useWords();
  const { offers } = usePage().view;
  if (rolls.length === 0) return null;
  return (
    <>
      <h3>{t('stock.checkThese')}</h3>
      <ul class="entries stock">
        {rolls.map((roll) => {
          const settle = offers.find(({ uid }) => uid === roll.uid);
          return (
            <li key={roll.uid}>
              <div>
                <b>{printable(t.range([roll.first, roll.last]))}</b>
                <p>{t(roll.isLost ? 'stock.lost' : 'stock.unread', { count: roll.count })}</p>
                <p>{[nameOfRoll(t, roll), factsOf(t, roll)].filter(Boolean).join(' · ')}</p>
              </div>
              {settle && <ActionButton possible={settle} back={back} />}
            </li>
          );
        })}
      </ul>
    </>
  );
}

export function Stock(): JSX.Element {
  const t = useWords();
  const { view, open } = usePage();
  const { onHold = [], toCheck = [], stop } = view.state;
  return (
    <Sheet title={t('stock')} onClose={() => open(null)}>
      {onHold.length > 0 && (
        <>
          <h3>{t(stop ? 'stock.keepBack' : 'stock.stopToScrap')}</h3>
          <ul class="entries stock">
            {onHold.map((held) => (
              <Held key={held.uid} held={held} />
            ))}
          </ul>
        </>
      )}
      <ToCheck rolls={toCheck} back={<Stock />} />
      {onHold.length + toCheck.length === 0 && <p class="question">{t('stock.none')}</p>}
    </Sheet>
  );
}
