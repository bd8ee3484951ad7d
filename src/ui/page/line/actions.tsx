/** The buttons of the line page. One is for the next step, and "More" has every other action that this person could take. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isActionName } from '../../../../machines/actions/table.ts';
import { answersTo } from '../../guide/answers.ts';
import type { NextStep } from '../../guide/next-step.ts';
import { isBetweenRolls, leftUnproved } from '../../guide/next-step.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { Icon } from '../kit/icons.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { ActionButton, keyOf } from './action-button.tsx';
import { Confirmation } from './confirmation.tsx';
import { type Page, usePage } from './context.ts';
import { LaneChoice } from './lanes.tsx';
import { describeRolls } from './roll-names.ts';
import { SignIn } from './sign-in.tsx';

export function StopButton({ send }: Pick<Page, 'send'>): JSX.Element {
  const t = useWords();
  return (
    <button type="button" class="stop" onClick={() => send({ action: 'stop' })}>
      <Icon name="stopped" /> {t('do.stop')}
    </button>
  );
}

function ResumeUnproved({ stop }: { stop: string }): JSX.Element {
  const t = useWords();
  const { view, open } = usePage();
  const defects = leftUnproved(view.state);
  const rolls = view.rolls.filter(({ id }) => defects.some(({ roll }) => roll === id));
  const count = Math.max(0, ...defects.map(({ windBack = 0 }) => windBack));
  const question =
    count > 0
      ? t('ask.resumeUnproved', { count, rolls: describeRolls(t, rolls, view.state.lanes?.length) })
      : t('step.toProve');
  return (
    <Sheet title={t('do.resume')} onClose={() => open(null)}>
      <Confirmation fields={{ action: 'resume', stop }} question={question} />
    </Sheet>
  );
}

/**
 * The only button that starts the machine. It is disabled for a moment whenever the stop or the other buttons change, so
 * that a tap that was meant for the earlier screen does not land on it.
 */
function ResumeButton({
  stop,
  buttons,
  step,
}: {
  stop: string;
  buttons: string;
  step: NextStep;
}): JSX.Element {
  const t = useWords();
  const { view, send, open } = usePage();
  const isReady = useSteady(`${stop} ${buttons}`);
  const isUnproved = leftUnproved(view.state).length > 0;
  const isNext =
    step.is === 'resume' || step.is === 'remedy' || step.is === 'earlyReel' || step.is === 'lostGap';
  return (
    <button
      type="button"
      class={isNext ? 'go' : 'anyway'}
      disabled={!isReady}
      onClick={() => (isUnproved ? open(<ResumeUnproved stop={stop} />) : send({ action: 'resume', stop }))}
    >
      <Icon name="running" /> {t('do.resume')}
    </button>
  );
}

/**
 * Stop and Resume have buttons of their own. A job with markers that runs no order seldom needs "New order", so it has
 * that button only beside the job's name on the health tab. Settle is in the list of rolls to check.
 */
function underMore({ view, possibleActions }: Page): PossibleAction[] {
  const takesOrders = view.state.order !== null || !view.hasMarkers || view.needsOrder;
  return possibleActions.filter(({ action, uid }) =>
    action === 'start-order' ? takesOrders : isActionName(action) && uid === undefined,
  );
}

/** Undo comes first, then the buttons for a lane's defects, then those for its rolls, and then those for the whole web. */
function rankOf({ action, lane, defect, block }: PossibleAction): number {
  if (action === 'undo') return 0;
  return lane && !block ? (defect ? 1 : 2) : 3;
}

/** With lanes, it shows the actions for the whole web and for one lane, and has a row of buttons to choose another lane. */
function More({ atHand }: { atHand: number | undefined }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const [lane, choose] = useState(atHand);
  const offered = underMore(page)
    .map((possible) => (possible.block && lane ? { ...possible, lane } : possible))
    .filter((possible) => possible.lane === undefined || possible.lane === lane);
  const withoutDefect = offered.filter(({ defect }) => defect === undefined);
  return (
    <Sheet title={t('more')} onClose={() => page.open(null)}>
      <LaneChoice lane={lane} onChoose={choose} />
      <div class="choices under-more">
        {[...withoutDefect, ...offered.filter(({ defect }) => defect)]
          .sort((a, b) => rankOf(a) - rankOf(b))
          .map((possible) => (
            <ActionButton key={keyOf(possible)} possible={possible} isApart />
          ))}
      </div>
    </Sheet>
  );
}

const fieldsOfAnswer = ['action', 'defect', 'block', 'roll', 'uid', 'subject'] as const;

/**
 * The buttons with which the operator answers the step. Where the step says to have something done by another role,
 * that button is shown too, and leads to the sign-in.
 */
function buttonsFor(step: NextStep | null, { view, possibleActions, session }: Page): PossibleAction[] {
  if (step === null || session === null) return [];
  const offers = step.is === 'duplicateReel' || step.is === 'askQuality' ? view.offers : possibleActions;
  return answersTo(step).flatMap(
    (answer) => offers.find((offer) => fieldsOfAnswer.every((field) => offer[field] === answer[field])) ?? [],
  );
}

/** Which reel is on the machine, only the operator can say. For the other steps here, Take reel off is a second choice. */
function isFirstAnswerNext(step: NextStep): boolean {
  if (step.is === 'whichReel' || step.is === 'earlyReel') return false;
  return !isBetweenRolls(step) || answersTo(step).length > 1;
}

export function Actions({ step }: { step: NextStep | null }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const { view, possibleActions, session, send, open } = page;
  const { stop, unacknowledged } = view.state;
  const isBringing = view.state.table?.isBringing;
  const ofStep = buttonsFor(step, page);
  const answers =
    view.needsOrder && stop && ofStep.length === 0
      ? possibleActions.filter(({ action }) => action === 'start-order')
      : ofStep;
  const next =
    step && isFirstAnswerNext(step) && answers[0]?.action === answersTo(step)[0]?.action
      ? answers[0]
      : undefined;
  const hasMore = underMore(page).some((possible) => !answers.includes(possible));
  const buttons = JSON.stringify([answers, hasMore, unacknowledged.map(({ id }) => id)]);
  return (
    <div class="actions">
      <div class={answers.length > 1 ? 'others two-answers' : 'others'}>
        {(!stop || isBringing) && <StopButton send={send} />}
        {answers.map((answer) => (
          <ActionButton key={keyOf(answer)} possible={answer} isNext={answer === next} />
        ))}
        {hasMore && (
          <button
            type="button"
            class="more"
            onClick={() => open(<More atHand={step?.cause.defect ? step.cause.lane : undefined} />)}
          >
            {t('more')} …
          </button>
        )}
        {stop && !isBringing && !session && (
          <button
            type="button"
            class="main"
            onClick={() => open(<SignIn signIn={page.signIn} onClose={() => open(null)} />)}
          >
            <Icon name="person" /> {t('signInToAct')}
          </button>
        )}
      </div>
      <div class="resume">
        {stop && stop.shortBy > 0 && <p>{t('notFarEnough')}</p>}
        {stop && step && possibleActions.some(({ action }) => action === 'resume') && (
          <ResumeButton stop={stop.id} buttons={buttons} step={step} />
        )}
      </div>
    </div>
  );
}
