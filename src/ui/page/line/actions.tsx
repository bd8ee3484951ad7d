/** The buttons: one for the next step, and behind "More" all else that the line would take from this person. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { reasons } from '../../../../machines/job/reasons.ts';
import type { LocatedCause } from '../../../line/state.ts';
import type { Words } from '../../../locales/words.ts';
import type { NextStep } from '../../guide/next-step.ts';
import type { PossibleAction } from '../../line-server/view.ts';
import { Icon } from '../kit/icons.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useSteady } from '../kit/steady.ts';
import { useWords } from '../kit/words.tsx';
import { type Page, usePage } from './context.ts';
import { Form } from './forms.tsx';
import { LaneChoice } from './lanes.tsx';
import { NewOrder } from './new-order.tsx';
import { SignIn } from './sign-in.tsx';

/** Where they name no lane, these are for all. */
const ACROSS: PossibleAction['action'][] = ['accept', 'remove', 'start-roll', 'close-roll'];

const keyOf = (possible: PossibleAction): string => JSON.stringify(possible);

function nameOf(t: Words, { action, defect, all }: PossibleAction): string {
  if (action === 'remove' && defect === undefined) return t('splice');
  return t(all ? 'acceptAll' : `do.${action}`);
}

export function StopButton({ send }: Pick<Page, 'send'>): JSX.Element {
  const t = useWords();
  return (
    <button type="button" class="stop" onClick={() => send({ action: 'stop' })}>
      <Icon name="stopped" /> {t('do.stop')}
    </button>
  );
}

/** The one button that moves the machine. It takes no tap that was on its way before the stop or the buttons changed. */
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

/** Away from the cause that it is about, a button says what it applies to. */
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
  const fault = view.state.defects.find(({ defect }) => defect === possible.defect);
  const what = [
    fault &&
      `${t.reason(fault.reason)} ${(reasons[fault.reason].lacksDueSticker ? fault.expected : fault.code) ?? ''}`,
    possible.roll && t('rollNumber', { id: possible.roll }),
    possible.block && t('blockNumber', { id: possible.block }),
  ].find(Boolean);
  const where = possible.lane
    ? t('lanes.one', { lane: possible.lane })
    : view.state.lanes && ACROSS.includes(possible.action) && t('lanes.all');
  const about = [where, what].filter(Boolean).join(' · ');
  const name = nameOf(t, possible);
  const isAtOnce = possible.action === 'replace';
  const isSteady = useSteady(keyOf(possible));
  const form =
    possible.action === 'start-order' && view.proposal ? (
      <NewOrder proposal={view.proposal} />
    ) : (
      <Form key={keyOf(possible)} possible={possible} title={about ? `${name}: ${about}` : name} />
    );
  return (
    <button
      type="button"
      class={isNext ? 'main next' : ''}
      disabled={isAtOnce && !isSteady}
      onClick={() => (isAtOnce ? send(possible) : open(form))}
    >
      <span>
        {name} {isApart && about && <small>{about}</small>}
      </span>
    </button>
  );
}

/** Stop and Resume have buttons of their own. A job that knows no orders has "New order" only on its card. */
function underMore({ view, possibleActions }: Page): PossibleAction[] {
  const takesOrders = view.state.order !== null || !view.hasMarkers;
  return possibleActions.filter(({ action }) =>
    action === 'start-order' ? takesOrders : action !== 'stop' && action !== 'resume',
  );
}

/** A lane's defects, its rolls, and then the whole web. */
const rankOf = ({ lane, defect }: PossibleAction): number => (lane ? (defect ? 0 : 1) : 2);

/** With lanes it has what is for the whole web and for the lane at hand. The other lanes' actions are a tap away. */
function More({ atHand }: { atHand: number | undefined }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const [lane, choose] = useState(atHand);
  const offered = underMore(page).filter((one) => one.lane === undefined || one.lane === lane);
  const ofRoll = offered.filter(({ defect }) => defect === undefined);
  return (
    <Sheet title={t('more')} onClose={() => page.open(null)}>
      <LaneChoice lane={lane} onChoose={choose} />
      <div class="choices">
        {[...ofRoll, ...offered.filter(({ defect }) => defect)]
          .sort((one, other) => rankOf(one) - rankOf(other))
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

/** The action that puts the next step on record. */
function fitting(step: NextStep | null, possibleActions: PossibleAction[]): PossibleAction | undefined {
  if (step?.is === 'mend')
    return possibleActions.find(
      ({ action, defect }) => action === step.task.action && defect === step.task.defect,
    );
  if (step?.is === 'newOrder') return possibleActions.find(({ action }) => action === 'start-order');
  const wanted = step?.is === 'remedy' && reasons[step.cause.reason].usualAction;
  return wanted
    ? possibleActions.find((one) => one.action === wanted && isAbout(step.cause, one))
    : undefined;
}

export function Actions({ step }: { step: NextStep | null }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const { view, possibleActions, session, send, open } = page;
  const { stop, unacknowledged } = view.state;
  const isBringing = view.state.table?.isBringing;
  const next = fitting(step, possibleActions);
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
