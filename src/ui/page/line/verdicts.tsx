/** The verdict on the roll that has just closed, and the failed rolls that nobody has acknowledged. */

import type { JSX } from 'preact';
import { request } from '../kit/api.ts';
import { useSteady } from '../kit/steady.ts';
import { toneOf, VerdictBand } from '../kit/verdict.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';
import { openRollIds } from './lanes.tsx';
import { SignIn } from './sign-in.tsx';
import { hasStockBand, StockBand } from './stock.tsx';

function Acknowledge({ roll }: { roll: number }): JSX.Element {
  const t = useWords();
  const { session, send, open, complain, signIn } = usePage();
  // A double tap must not acknowledge the next failed roll as well.
  const isReady = useSteady(`${roll}`);
  async function acknowledge(): Promise<void> {
    if (!session && (await request<string[]>('names')).length > 0)
      open(<SignIn signIn={signIn} onClose={() => open(null)} />);
    else await send({ action: 'acknowledge', roll });
  }
  return (
    <button type="button" disabled={!isReady} onClick={() => acknowledge().catch(complain)}>
      {t('do.acknowledge')}
    </button>
  );
}

export function FailedRoll({ isLarge = false }: { isLarge?: boolean }): JSX.Element | null {
  const [oldest, ...others] = usePage().view.state.unacknowledged;
  if (!oldest) return null;
  return (
    <VerdictBand roll={oldest} isLarge={isLarge} more={others.length}>
      <Acknowledge roll={oldest.id} />
    </VerdictBand>
  );
}

/**
 * During a repair, the latest verdict is hidden and a failed roll is shown smaller, to leave room for the instruction.
 */
export function Verdicts({ isRepairing }: { isRepairing: boolean }): JSX.Element {
  const { view, isVerdictNew } = usePage();
  const t = useWords();
  const { verdict, lanes, unacknowledged, onHold } = view.state;
  const rolls = openRollIds(view.state);
  const hasStock = hasStockBand(view.state);
  // The band for the stock names a roll that is on hold, and the screen has room for two bands at most.
  const givesWay =
    hasStock && (unacknowledged.length > 0 || onHold?.some(({ roll }) => roll === verdict?.id));
  const isLatestShown =
    verdict &&
    !isRepairing &&
    !givesWay &&
    (isVerdictNew || rolls.length === 0 || rolls.includes(verdict.id)) &&
    unacknowledged[0]?.id !== verdict.id;
  const isLarge = !isRepairing && !lanes && !hasStock && !(isLatestShown && unacknowledged.length > 0);
  const isSameInAllLanes =
    verdict &&
    lanes?.every((lane) => lane.verdict?.good === verdict.good && toneOf(lane.verdict) === toneOf(verdict));
  return (
    <>
      <FailedRoll isLarge={isLarge} />
      {isLatestShown && (
        <VerdictBand roll={verdict} name={isSameInAllLanes ? t('lanes.all') : undefined} isLarge={isLarge} />
      )}
      <StockBand isSlim={isRepairing} />
    </>
  );
}
