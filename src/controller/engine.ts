import { type Actor, createActor } from 'xstate';
import { expectedInBlock } from '../../machines/block.ts';
import {
  type Context,
  currentJob,
  initialContext,
  type LineEvent,
  type Notice,
} from '../../machines/context.ts';
import { type Job, placeOf } from '../../machines/job.ts';
import { lineMachine, type RollPhase } from '../../machines/line.ts';
import type { Reason } from '../../machines/reasons.ts';
import { expectedCode } from '../../machines/roll.ts';
import type { Sticker } from '../../machines/sticker.ts';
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

export interface Outcome {
  sticker: Sticker;
  verdict: Reason | 'ok';
  /** The roll that the sticker is on. */
  roll: number | null;
  notices: Notice[];
}

export function startPosition(job: Job): Position {
  return { phase: 'awaitingNewRoll', halted: true, context: initialContext(job), scans: 0, last: null };
}

/** The next sticker's code; null when a marker, which may carry any number, is due. */
export function expectedAt({ phase, context }: Position): string | null {
  const inBlock = phase === 'qcBlock' && context.block && expectedInBlock(currentJob(context), context.block);
  return inBlock || (context.roll && expectedCode(context.roll));
}

/** The statechart, behind calls that return what it decided. Every command that judges stickers uses it. */
export class Engine {
  readonly #actor: Actor<typeof lineMachine>;
  #notices: Notice[] = [];
  #scans: number;
  #last: string | null;

  /** It always starts halted. */
  constructor({ phase, context, scans, last }: Position) {
    this.#scans = scans;
    this.#last = last;
    const snapshot = lineMachine.resolveState({ value: { roll: phase, line: 'halted' }, context });
    this.#actor = createActor(lineMachine, { snapshot, input: context });
    this.#actor.on('*', (notice) => this.#notices.push(notice));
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

  send(event: LineEvent): Notice[] {
    this.#notices = [];
    this.#actor.send(event);
    const { status, error } = this.#actor.getSnapshot();
    if (status !== 'active') throw new Error('The statechart has failed.', { cause: error });
    return this.#notices;
  }

  scan(read: Scan, time: number): Outcome {
    const { context } = this.#actor.getSnapshot();
    const scan = ++this.#scans;
    const sticker = toSticker(read, currentJob(context), scan, time);
    if (sticker.kind !== 'newRoll' && sticker.kind !== 'bad') return this.#judge(sticker);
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
    const before = this.#actor.getSnapshot().context.roll;
    const notices = this.send({ type: `sticker.${sticker.kind}`, sticker });
    const roll = this.#actor.getSnapshot().context.roll ?? before;
    if (sticker.kind !== 'bad') this.#last = sticker.code;

    let verdict: Outcome['verdict'] = 'ok';
    for (const notice of notices) if (notice.type === 'fault') verdict = notice.cause.reason;
    // Only the first sticker past the end stops the line, but none of them is good.
    const surplus =
      sticker.kind === 'bad' ||
      (roll && sticker.kind === 'enumerated' && placeOf(roll.job, sticker.number) < 0);
    if (verdict === 'ok' && surplus) verdict = 'long-roll';
    return { sticker, verdict, roll: roll?.id ?? null, notices };
  }
}
