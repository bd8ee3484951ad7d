/** The button for one action. The table of actions says what it is called and which form it opens. */

import type { ComponentChild, JSX } from 'preact';
import { type Offer, subjectOf } from '../../../../machines/actions/offers.ts';
import { actions, commands, isActionName, labelOf } from '../../../../machines/actions/table.ts';
import { reasons } from '../../../../machines/job/reasons.ts';
import { printable } from '../../../base/text.ts';
import type { Words } from '../../../locales/words.ts';
import { nameOfRoll } from '../../guide/holds.ts';
import type { PossibleAction, View } from '../../line-server/view.ts';
import { DraftScope } from '../kit/drafts.ts';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { usePage } from './context.ts';
import { ActionForm, requestOf } from './forms.tsx';
import { NewOrder } from './new-order.tsx';
import { isEarlierRoll, namesOf, rollsAbout } from './roll-names.ts';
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
function aboutOf(t: Words, view: View, possible: PossibleAction, isRollNamed: boolean): string {
  const { state } = view;
  if (possible.action === 'undo' && state.undoable) {
    const { action, range, defect } = state.undoable;
    const what = range ? t.range(range) : defect && t('defectNumber', { id: defect });
    return printable([t(labelOf(action)), what].filter(Boolean).join(' · '));
  }
  const target = state.defects.find(({ defect }) => defect === possible.defect);
  const toCheck = state.toCheck?.find(({ uid }) => uid === possible.uid);
  const what = [
    target &&
      `${t.reason(target.reason)} ${(reasons[target.reason].lacksDueSticker ? target.expected : target.code) ?? ''}`,
    possible.roll && !isRollNamed && t('rollNumber', { id: possible.roll }),
    toCheck && nameOfRoll(t, toCheck),
  ].find(Boolean);
  if (possible.block) {
    const rolls = namesOf(t, rollsAbout(view, possible), state.lanes?.length);
    return [t('blockNumber', { id: possible.block }), rolls].filter(Boolean).join(' · ');
  }
  const earlier = isEarlierRoll(view, target?.roll) && t('rollNumber', { id: target?.roll });
  const where = possible.lane
    ? t('lanes.one', { lane: possible.lane })
    : state.lanes && isForAllLanes(possible) && t('lanes.all');
  return printable([where, earlier, what].filter(Boolean).join(' · '));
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
  const nameIn = (words: Words): string =>
    isScrap ? words('scrapRoll', { roll: possible.roll }) : words(offer?.label ?? labelOf(possible.action));
  const [name, about] = [nameIn(t), aboutOf(t, view, possible, isScrap)];

  function title(words: Words): string {
    // The lane of a QC result can still be changed in its form.
    const subject = possible.block
      ? words('blockNumber', { id: possible.block })
      : aboutOf(words, view, possible, isScrap);
    return [nameIn(words), subject].filter(Boolean).join(': ');
  }

  const isAllowed = session?.may.includes(possible.action) === true;
  const defect = view.state.defects.find((open) => open.defect === possible.defect);
  const isAtOnce = form.kind === 'none' && !isEarlierRoll(view, defect?.roll);
  const isSteady = useSteady(keyOf(possible));
  function press(): void {
    if (!isAllowed) open(<SignIn signIn={signIn} onClose={() => open(back)} />);
    else if (isAtOnce) void send(requestOf(possible));
    else
      open(
        <DraftScope.Provider key={keyOf(possible)} value={possible.action}>
          {form.kind === 'order' && view.proposal ? (
            <NewOrder proposal={view.proposal} />
          ) : (
            <ActionForm form={form} possible={possible} title={title} back={back} />
          )}
        </DraftScope.Provider>,
      );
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
