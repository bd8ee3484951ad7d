/** The button for one action. The table of actions says what it is called and which form it opens. */

import type { ComponentChild, JSX } from 'preact';
import { type Offer, subjectOf } from '../../../../machines/actions/offers.ts';
import { actions, commands, isActionName, labelOf } from '../../../../machines/actions/table.ts';
import { reasons } from '../../../../machines/job/reasons.ts';
import type { LineState } from '../../../line/state.ts';
import type { Words } from '../../../locales/words.ts';
import { nameOfRoll } from '../../guide/holds.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';
import { ActionForm, requestOf } from './forms.tsx';
import { NewOrder } from './new-order.tsx';
import { SignIn } from './sign-in.tsx';

export const keyOf = (possible: PossibleAction): string => JSON.stringify(possible);

/** What the table of actions says about a button. Stop and Resume are not in it. */
function offerOf(possible: PossibleAction): Offer | undefined {
  return isActionName(possible.action) ? actions[possible.action].offers[subjectOf(possible)] : undefined;
}

/** Whether a button that names no lane acts on all of them. The form for a QC block asks for the lane instead. */
function isForAllLanes({ action, block, roll }: PossibleAction): boolean {
  return 'lane' in commands[action].fields && block === undefined && roll === undefined;
}

/** The lane, and the defect, roll or QC block, that a button is about. */
function aboutOf(t: Words, state: LineState, possible: PossibleAction, isRollNamed: boolean): string {
  const target = state.defects.find(({ defect }) => defect === possible.defect);
  const toCheck = state.toCheck?.find(({ uid }) => uid === possible.uid);
  const what = [
    target &&
      `${t.reason(target.reason)} ${(reasons[target.reason].lacksDueSticker ? target.expected : target.code) ?? ''}`,
    possible.roll && !isRollNamed && t('rollNumber', { id: possible.roll }),
    possible.block && t('blockNumber', { id: possible.block }),
    toCheck && nameOfRoll(t, toCheck),
  ].find(Boolean);
  const where = possible.lane
    ? t('lanes.one', { lane: possible.lane })
    : state.lanes && isForAllLanes(possible) && t('lanes.all');
  return [where, what].filter(Boolean).join(' · ');
}

interface Props {
  possible: PossibleAction;
  /** The button is shown away from its cause, and so also says which defect, roll or lane it is about. */
  isApart?: boolean;
  isNext?: boolean;
  /** The sheet that the button is on, to which the page returns afterwards. */
  back?: ComponentChild;
}

/** If the action is not allowed to the person who is signed in, the button says so and opens the sign-in. */
export function ActionButton({ possible, isApart, isNext, back = null }: Props): JSX.Element {
  const t = useWords();
  const { view, session, signIn, send, open } = usePage();
  const offer = offerOf(possible);
  const form = offer?.form ?? { kind: 'none' };
  const isScrap = form.kind === 'scrap';
  const name = isScrap
    ? t('scrapRoll', { roll: possible.roll })
    : t(offer?.label ?? labelOf(possible.action));
  const about = aboutOf(t, view.state, possible, isScrap);
  const isAllowed = session?.may.includes(possible.action) === true;
  const isAtOnce = form.kind === 'none';
  const isSteady = useSteady(keyOf(possible));
  function press(): void {
    if (!isAllowed) open(<SignIn signIn={signIn} onClose={() => open(back)} />);
    else if (isAtOnce) void send(requestOf(possible));
    else if (form.kind === 'order' && view.proposal) open(<NewOrder proposal={view.proposal} />);
    else {
      const title = about ? `${name}: ${about}` : name;
      open(<ActionForm key={keyOf(possible)} form={form} possible={possible} title={title} back={back} />);
    }
  }
  const whoMay = commands[possible.action].role === 'quality' ? 'needsQuality' : 'signInToAct';
  const note = isAllowed ? isApart && about : t(whoMay);
  return (
    <button type="button" class={isNext ? 'main next' : ''} disabled={isAtOnce && !isSteady} onClick={press}>
      <span>
        {name} {note && <small>{note}</small>}
      </span>
    </button>
  );
}
