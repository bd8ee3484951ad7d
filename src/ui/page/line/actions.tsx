/** The buttons of the line page. One is for the next step, and "More" has every other action that this person could take. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Offer, subjectOf } from '../../../../machines/actions/offers.ts';
import { actions, commands, isActionName, labelOf } from '../../../../machines/actions/table.ts';
import { reasons } from '../../../../machines/job/reasons.ts';
import type { LocatedCause } from '../../../line/state.ts';
import type { NextStep } from '../../guide/next-step.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { Icon } from '../kit/icons.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { type Page, usePage } from './context.ts';
import { ActionForm } from './forms.tsx';
import { LaneChoice } from './lanes.tsx';
import { NewOrder } from './new-order.tsx';
import { SignIn } from './sign-in.tsx';

const keyOf = (possible: PossibleAction): string => JSON.stringify(possible);

/** What the table of actions says about a button. Stop and Resume are not in it. */
function offerOf(possible: PossibleAction): Offer | undefined {
  return isActionName(possible.action) ? actions[possible.action].offers[subjectOf(possible)] : undefined;
}

/** Whether a button that names no lane acts on all of them. The form for a QC block asks for the lane instead. */
function isForAllLanes({ action, block }: PossibleAction): boolean {
  return 'lane' in commands[action].fields && block === undefined;
}

export function StopButton({ send }: Pick<Page, 'send'>): JSX.Element {
  const t = useWords();
  return (
    <button type="button" class="stop" onClick={() => send({ action: 'stop' })}>
      <Icon name="stopped" /> {t('do.stop')}
    </button>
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
  const { send } = usePage();
  const isReady = useSteady(`${stop} ${buttons}`);
  const isNext = step.is === 'resume' || step.is === 'remedy';
  return (
    <button
      type="button"
      class={isNext ? 'go' : 'anyway'}
      disabled={!isReady}
      onClick={() => send({ action: 'resume', stop })}
    >
      <Icon name="running" /> {t('do.resume')}
    </button>
  );
}

/** With `isApart`, the button is shown away from its cause, and so also says which defect, roll or lane it is about. */
export function ActionButton({
  possible,
  isApart,
  isNext,
}: {
  possible: PossibleAction;
  isApart?: boolean;
  isNext?: boolean;
}): JSX.Element {
  const t = useWords();
  const { view, send, open } = usePage();
  const target = view.state.defects.find(({ defect }) => defect === possible.defect);
  const what = [
    target &&
      `${t.reason(target.reason)} ${(reasons[target.reason].lacksDueSticker ? target.expected : target.code) ?? ''}`,
    possible.roll && t('rollNumber', { id: possible.roll }),
    possible.block && t('blockNumber', { id: possible.block }),
  ].find(Boolean);
  const where = possible.lane
    ? t('lanes.one', { lane: possible.lane })
    : view.state.lanes && isForAllLanes(possible) && t('lanes.all');
  const about = [where, what].filter(Boolean).join(' · ');
  const offer = offerOf(possible);
  const form = offer?.form ?? { kind: 'none' };
  const name = t(offer?.label ?? labelOf(possible.action));
  const isAtOnce = form.kind === 'none';
  const isSteady = useSteady(keyOf(possible));
  const sheet =
    form.kind === 'order' && view.proposal ? (
      <NewOrder proposal={view.proposal} />
    ) : (
      <ActionForm
        key={keyOf(possible)}
        form={form}
        possible={possible}
        title={about ? `${name}: ${about}` : name}
      />
    );
  return (
    <button
      type="button"
      class={isNext ? 'main next' : ''}
      disabled={isAtOnce && !isSteady}
      onClick={() => (isAtOnce ? send(possible) : open(sheet))}
    >
      <span>
        {name} {isApart && about && <small>{about}</small>}
      </span>
    </button>
  );
}

/**
 * Stop and Resume have buttons of their own. A job with markers that runs no order seldom needs "New order", so it has
 * that button only beside the job's name on the health tab.
 */
function underMore({ view, possibleActions }: Page): PossibleAction[] {
  const takesOrders = view.state.order !== null || !view.hasMarkers;
  return possibleActions.filter(({ action }) =>
    action === 'start-order' ? takesOrders : isActionName(action),
  );
}

/** The buttons for a lane's defects come first, then those for its rolls, and then those for the whole web. */
const rankOf = ({ lane, defect }: PossibleAction): number => (lane ? (defect ? 0 : 1) : 2);

/** With lanes, it shows the actions for the whole web and for one lane, and has a row of buttons to choose another lane. */
function More({ atHand }: { atHand: number | undefined }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const [lane, choose] = useState(atHand);
  const offered = underMore(page).filter((possible) => possible.lane === undefined || possible.lane === lane);
  const withoutDefect = offered.filter(({ defect }) => defect === undefined);
  return (
    <Sheet title={t('more')} onClose={() => page.open(null)}>
      <LaneChoice lane={lane} onChoose={choose} />
      <div class="choices">
        {[...withoutDefect, ...offered.filter(({ defect }) => defect)]
          .sort((a, b) => rankOf(a) - rankOf(b))
          .map((possible) => (
            <ActionButton key={keyOf(possible)} possible={possible} isApart />
          ))}
      </div>
    </Sheet>
  );
}

function isAbout(cause: LocatedCause, possible: PossibleAction): boolean {
  if (possible.action === 'start-roll') return cause.reason === 'no-roll';
  return possible.defect === undefined
    ? possible.block !== undefined && possible.block === cause.block
    : possible.defect === cause.defect;
}

/** The action with which the operator tells the line that they have done the next step. */
function actionForStep(step: NextStep | null, possibleActions: PossibleAction[]): PossibleAction | undefined {
  if (step?.is === 'repair')
    return possibleActions.find(
      ({ action, defect }) => action === step.task.action && defect === step.task.defect,
    );
  if (step?.is === 'newOrder') return possibleActions.find(({ action }) => action === 'start-order');
  const wanted = step?.is === 'remedy' && reasons[step.cause.reason].usualAction;
  return wanted
    ? possibleActions.find((possible) => possible.action === wanted && isAbout(step.cause, possible))
    : undefined;
}

export function Actions({ step }: { step: NextStep | null }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const { view, possibleActions, session, send, open } = page;
  const { stop, unacknowledged } = view.state;
  const isBringing = view.state.table?.isBringing;
  const next = actionForStep(step, possibleActions);
  const hasMore = underMore(page).some((possible) => possible !== next);
  const buttons = JSON.stringify([next, hasMore, unacknowledged.map(({ id }) => id)]);
  return (
    <div class="actions">
      <div class="others">
        {(!stop || isBringing) && <StopButton send={send} />}
        {next && <ActionButton key={keyOf(next)} possible={next} isNext />}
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
