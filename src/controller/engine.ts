import { type Actor, createActor } from 'xstate';
import { expectedInBlock } from '../../machines/block.ts';
import {
  type Context,
  currentJob,
  initialContext,
  type LineEvent,
  type Notice,
  type Placement,
} from '../../machines/context.ts';
import { type Job, placeOf } from '../../machines/job.ts';
import { lineMachine, type RollPhase } from '../../machines/line.ts';
import type { Reason } from '../../machines/reasons.ts';
import { expectedCode } from '../../machines/roll.ts';
import type { Sticker } from '../../machines/sticker.ts';
import { isWoundBack } from '../../machines/trail.ts';
import { expectedAhead } from '../../machines/web-rules.ts';
import type { Scan } from '../scanner/scan.ts';
import { badSticker, toSticker } from '../stickers/sticker.ts';

/** Everything that the engine knows at one moment. It never changes, so it can be kept for later. */
export interface Position {
  phase: RollPhase;
  halted: boolean;
  context: Context;
  scans: number;
  /** The code of the last sticker that had a good one. */
  last: string | null;
}

/** The notices that become events. */
export type News = Exclude<Notice, { type: 'placed' }>;

export interface Outcome {
  sticker: Sticker;
  verdict: Reason | Placement | 'ok';
  /** The roll that the sticker is on. */
  roll: number | null;
  notices: News[];
}

export function startPosition(job: Job): Position {
  return { phase: 'awaitingNewRoll', halted: true, context: initialContext(job), scans: 0, last: null };
}

/** The next sticker's code; null when a marker, which may carry any number, is due. */
export function expectedAt({ phase, context }: Position): string | null {
  const inBlock = phase === 'qcBlock' && context.block && expectedInBlock(currentJob(context), context.block);
  return expectedAhead(context) || inBlock || (context.roll && expectedCode(context.roll));
}

/** The statechart, behind calls that return what it decided. Every command that judges stickers uses it. */
export class Engine {
  readonly #actor: Actor<typeof lineMachine>;
  #notices: News[] = [];
  #placed: Extract<Notice, { type: 'placed' }> | null = null;
  #scans: number;
  #last: string | null;

  /** It always starts halted. */
  constructor({ phase, context, scans, last }: Position) {
    this.#scans = scans;
    this.#last = last;
    const isWound = context.winding.isLoose || isWoundBack(context.trail);
    const web = context.isStanding ? 'standing' : isWound ? 'reverifying' : 'advancing';
    const snapshot = lineMachine.resolveState({ value: { roll: phase, web, line: 'halted' }, context });
    this.#actor = createActor(lineMachine, { snapshot, input: context });
    this.#actor.on('*', (notice) => {
      if (notice.type === 'placed') this.#placed = notice;
      else this.#notices.push(notice);
    });
    // `send` throws the error, at once. Without this observer XState would throw it again from a timer.
    this.#actor.subscribe({ error: () => {} });
    this.#actor.start();
  }

  get position(): Position {
    const { value, context } = this.#actor.getSnapshot();
    return {
      phase: value.roll,
      halted: value.line === 'halted',
      context,
      scans: this.#scans,
      last: this.#last,
    };
  }

  send(event: LineEvent): News[] {
    this.#notices = [];
    this.#placed = null;
    this.#actor.send(event);
    const { status, error } = this.#actor.getSnapshot();
    if (status !== 'active') throw new Error('The statechart has failed.', { cause: error });
    return this.#notices;
  }

  scan(read: Scan, time: number): Outcome {
    const { context } = this.#actor.getSnapshot();
    const scan = ++this.#scans;
    const sticker = toSticker(read, currentJob(context), scan, time);
    if (
      (context.roll?.source ?? context.job) === context.job ||
      (sticker.kind !== 'newRoll' && sticker.kind !== 'bad')
    )
      return this.#judge(sticker);
    // The next roll's job may differ from the open one's, and it says what that roll's marker looks like.
    const next = toSticker(read, context.job, scan, time);
    return this.#judge(
      next.kind === 'newRoll' || (next.kind === 'bad' && sticker.kind === 'newRoll') ? next : sticker,
    );
  }

  /** A sticker was seen to pass with no read. */
  unread(time: number): Outcome {
    return this.#judge(badSticker('', ++this.#scans, time, { reason: 'no-read' }));
  }

  #judge(sticker: Sticker): Outcome {
    const { value, context } = this.#actor.getSnapshot();
    const notices = this.send({
      type: value.web === 'advancing' ? `sticker.${sticker.kind}` : 'read',
      sticker,
    });
    const roll = this.#actor.getSnapshot().context.roll ?? context.roll;
    if (sticker.kind !== 'bad') this.#last = sticker.code;

    let verdict: Outcome['verdict'] = this.#placed?.as ?? 'ok';
    for (const notice of notices) if (notice.type === 'fault') verdict = notice.cause.reason;
    // Only the first sticker past the end stops the line, but none of them is good.
    const surplus =
      sticker.kind === 'bad' ||
      (roll && sticker.kind === 'enumerated' && placeOf(roll.job, sticker.number) < 0);
    if (verdict === 'ok' && surplus) verdict = 'long-roll';
    return { sticker, verdict, roll: this.#placed ? this.#placed.roll : (roll?.id ?? null), notices };
  }
}
