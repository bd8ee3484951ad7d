/** Runs the statechart of one lane. */

import { type Actor, createActor } from 'xstate';
import type { LineEvent } from '../../machines/events.ts';
import { indexInRoll } from '../../machines/job/job.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import { awaitsKnownDefect, classifyFurther, type LaneView } from '../../machines/judge/classify.ts';
import type { Classification, WebPhase } from '../../machines/judge/findings.ts';
import type { LineSnapshot } from '../../machines/line.ts';
import { lineMachine } from '../../machines/line.ts';
import type { Context, Notice } from '../../machines/roll/context.ts';
import type { Roll } from '../../machines/roll/roll.ts';
import { isInForwardPass } from '../../machines/winding/forward-pass.ts';
import type { ChartState, News, Outcome } from './outcomes.ts';

export const isNews = (notice: Notice): notice is News => notice.type !== 'read-as';

function webPhaseOf(context: Context): WebPhase {
  if (context.isAtRest) return 'atRest';
  if (context.winding.isLocating) return 'locating';
  return isInForwardPass(context) ? 'reverifying' : 'advancing';
}

/** `roll` is the roll that was open after the sticker, or else the one that the sticker has ended. */
function outcomeOf(sticker: Sticker, roll: Roll | null, notices: Notice[]): Outcome {
  const role = notices.findLast((notice) => notice.type === 'read-as');
  const fault = notices.findLast((notice) => notice.type === 'fault');
  // Only the first sticker past the end of a roll is announced as a defect, but none of them is good.
  const isSurplus =
    sticker.kind === 'bad' ||
    (roll !== null && sticker.kind === 'enumerated' && indexInRoll(roll.job, sticker.number) < 0);
  const verdict =
    fault && 'cause' in fault ? fault.cause.reason : (role?.as ?? (isSurplus ? 'long-roll' : 'ok'));
  return { sticker, verdict, roll: role ? role.roll : (roll?.id ?? null), notices: notices.filter(isNews) };
}

function stateOf({ value, context }: LineSnapshot): ChartState & LaneView {
  const halted = value.line === 'halted';
  return {
    phase: value.roll,
    web: value.web,
    halted,
    context,
    awaitsKnownDefect: awaitsKnownDefect(context),
  };
}

export class Chart {
  readonly #actor: Actor<typeof lineMachine>;
  readonly #notices: Notice[] = [];
  #state: ChartState & LaneView;

  constructor({ phase, halted, context }: ChartState) {
    const snapshot = lineMachine.resolveState({
      value: { roll: phase, web: webPhaseOf(context), ledger: {}, line: halted ? 'halted' : 'running' },
      context,
    });
    this.#actor = createActor(lineMachine, { snapshot, input: context });
    this.#actor.on('*', (notice) => this.#notices.push(notice));
    // `#step` throws a rule's error at once. Without this observer, XState would throw it again from a timer.
    this.#actor.subscribe({ error: () => {} });
    this.#state = stateOf(this.#actor.start().getSnapshot());
  }

  get state(): ChartState & LaneView {
    return this.#state;
  }

  send(event: LineEvent): News[] {
    return this.#step(event).filter(isNews);
  }

  /** Sends a finding, and then whatever else the sticker turns out to be. `onFurther` is told of those before they are sent. */
  record(sticker: Sticker, first: Classification, onFurther: (further: Classification) => void): Outcome {
    const before = this.state.context.roll;
    const notices: Notice[] = [];
    for (
      let next: Classification | null = first;
      next;
      next = classifyFurther(this.state, sticker, next.finding)
    ) {
      if (next !== first) onFurther(next);
      notices.push(...this.#step({ ...next.finding, sticker }));
    }
    return outcomeOf(sticker, this.state.context.roll ?? before, notices);
  }

  #step(event: LineEvent): Notice[] {
    this.#actor.send(event);
    const snapshot = this.#actor.getSnapshot();
    if (snapshot.status !== 'active')
      throw new Error('The statechart has failed.', { cause: snapshot.error });
    this.#state = stateOf(snapshot);
    return this.#notices.splice(0);
  }
}
