import { type Actor, createActor } from 'xstate';
import { type Burst, beginBurst, extendBurst } from '../../machines/burst.ts';
import { willHalt } from '../../machines/early-stop.ts';
import type { LineEvent } from '../../machines/events.ts';
import { indexInRoll } from '../../machines/job/job.ts';
import type { Reason } from '../../machines/job/reasons.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import { type LineSnapshot, lineMachine, type RollPhase } from '../../machines/line.ts';
import { isBack, isInForwardPass } from '../../machines/rework/forward-pass.ts';
import { type Context, currentJob, type Notice, type ScanRole } from '../../machines/roll/context.ts';
import { countCopy, isSpareCopy } from '../../machines/roll/copies.ts';
import { opensNextRoll } from '../../machines/roll/next-roll.ts';
import { isFirstPass } from '../../machines/stops.ts';
import type { Scan } from '../codes/scan.ts';
import { badSticker, toSticker } from '../codes/sticker.ts';

/** Everything that the engine knows at one moment. It never changes, so it can be kept for later. */
export interface Checkpoint {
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
  verdict: Reason | ScanRole | 'ok';
  /** The roll that the sticker is on. */
  roll: number | null;
  notices: News[];
  /** For a row: what each lane took from it. The rest is then of the first lane that it was not good in. */
  lanes?: LaneOutcome[];
}

export type LaneOutcome = Pick<Outcome, 'sticker' | 'verdict' | 'roll'> & { lane: number };

export function stickerFor(context: Context, read: Scan, scan: number, time: number): Sticker {
  const sticker = toSticker(read, currentJob(context), scan, time);
  if (
    (context.roll?.source ?? context.job) === context.job ||
    (sticker.kind !== 'newRoll' && sticker.kind !== 'bad')
  )
    return sticker;
  // The next roll's job may differ from the open one's, and it says what that roll's marker looks like.
  const next = toSticker(read, context.job, scan, time);
  return next.kind === 'newRoll' || (next.kind === 'bad' && sticker.kind === 'newRoll') ? next : sticker;
}

function webPhaseOf(context: Context): LineSnapshot['value']['web'] {
  if (context.isAtRest) return 'standing';
  return context.winding.isLocating ? 'locating' : isInForwardPass(context) ? 'reverifying' : 'advancing';
}

/** None of the steps applies that the chart takes for a `read` before it judges the sticker. */
function isPlain(context: Context, sticker: Sticker): boolean {
  return currentJob(context).copies === 1 && !isBack(context, sticker) && !opensNextRoll(context, sticker);
}

/** A live line sets its pins and looks to its guard between bursts. */
const MAX_BURST = 250;

/** Spelled out, since a name that is put together must be looked up afresh each time. */
const stickerEvents = {
  newRoll: 'sticker.newRoll',
  enumerated: 'sticker.enumerated',
  quality: 'sticker.quality',
  endRoll: 'sticker.endRoll',
  bad: 'sticker.bad',
} as const;

type StickerEvent = LineEvent & { sticker: Sticker };

function eventFor({ value, context }: LineSnapshot, sticker: Sticker): StickerEvent {
  const isUsual = value.web === 'advancing' || (value.web === 'reverifying' && sticker.kind === 'enumerated');
  return { type: isUsual && isPlain(context, sticker) ? stickerEvents[sticker.kind] : 'read', sticker };
}

/** On a second pass it takes the whole step to tell a known defect from a new one. */
function isForeseeable({ value, context }: LineSnapshot): boolean {
  return value.line === 'running' && value.web === 'advancing' && isFirstPass(context);
}

function isStopAhead({ value, context }: LineSnapshot, event: StickerEvent): boolean {
  if (event.type !== 'read') return willHalt(value.roll, context, event);
  const { sticker } = event;
  if (isBack(context, sticker) || opensNextRoll(context, sticker)) return false;
  const { set, halts = [] } = countCopy(context, sticker);
  const counted = { ...context, ...set };
  return halts.length > 0 || (!isSpareCopy(counted, sticker) && willHalt(value.roll, counted, event));
}

/** The statechart of one lane, behind calls that return what it decided. */
export class Chart {
  readonly #actor: Actor<typeof lineMachine>;
  readonly #onStopping: (() => void) | undefined;
  #notices: News[] = [];
  #placed: Extract<Notice, { type: 'placed' }> | null = null;
  #gathered: Burst | null = null;
  /** Worked out after each step, so that no stop waits for it. */
  #isForeseeable: boolean;
  #scans: number;
  #last: string | null;

  /** `onStopping` is told when the chart has chosen a transition that will halt a running line. */
  constructor({ phase, halted, context, scans, last }: Checkpoint, onStopping?: () => void) {
    this.#onStopping = onStopping;
    this.#scans = scans;
    this.#last = last;
    const web = webPhaseOf(context);
    const snapshot = lineMachine.resolveState({
      value: { roll: phase, web, line: halted ? 'halted' : 'running' },
      context,
    });
    this.#actor = createActor(lineMachine, { snapshot, input: context });
    this.#actor.on('*', (notice) => {
      if (notice.type === 'placed') this.#placed = notice;
      else this.#notices.push(notice);
    });
    // `send` throws the error, at once. Without this observer XState would throw it again from a timer.
    this.#actor.subscribe({ error: () => {} });
    this.#isForeseeable = isForeseeable(this.#actor.start().getSnapshot());
  }

  get checkpoint(): Checkpoint {
    const { value, context } = this.#catchUp();
    return {
      phase: value.roll,
      halted: value.line === 'halted',
      context,
      scans: this.#scans,
      last: this.#last,
    };
  }

  get context(): Context {
    return this.#catchUp().context;
  }

  send(event: LineEvent): News[] {
    this.#catchUp();
    return this.#step(event);
  }

  #catchUp(): LineSnapshot {
    const burst = this.#gathered;
    this.#gathered = null;
    if (burst && !this.#takeBurst(burst)) throw new Error('The statechart has refused a burst.');
    return this.#actor.getSnapshot();
  }

  #takeBurst(burst: Burst): boolean {
    const { context } = this.#actor.getSnapshot();
    this.#step({ type: 'burst', burst });
    return this.#actor.getSnapshot().context !== context;
  }

  #step(event: LineEvent): News[] {
    this.#notices = [];
    this.#placed = null;
    this.#actor.send(event);
    const snapshot = this.#actor.getSnapshot();
    if (snapshot.status !== 'active')
      throw new Error('The statechart has failed.', { cause: snapshot.error });
    this.#isForeseeable = isForeseeable(snapshot);
    return this.#notices;
  }

  scan(read: Scan, time: number): Outcome {
    return this.judge(stickerFor(this.context, read, ++this.#scans, time));
  }

  /**
   * Holds back a scan that is simply the next one due, so that the chart can take many in one step. It does so before
   * anything else is sent or asked. If this gives null, the scan is still to be judged.
   */
  gather(read: Scan, time: number): Sticker | null {
    const gathered = this.#gathered;
    const job = gathered?.roll.job ?? currentJob(this.#actor.getSnapshot().context);
    if (job.copies > 1) return null;
    const sticker = toSticker(read, job, this.#scans + 1, time);
    if (gathered === null) {
      const snapshot = this.#actor.getSnapshot();
      const burst = beginBurst(snapshot.context, sticker);
      if (burst === null || !snapshot.can({ type: 'burst', burst })) return null;
      this.#gathered = burst;
    } else if (!extendBurst(gathered, sticker)) return null;
    this.#scans++;
    this.#last = sticker.code;
    return sticker;
  }

  /** Judges as many scans as the chart takes in one step, beginning at `from`. Null if it takes none, or one is left. */
  burst(reads: readonly Scan[], from: number, time: number): Outcome[] | null {
    if (reads.length - from < 2) return null;
    const roll = this.#catchUp().context.roll?.id ?? null;
    const outcomes: Outcome[] = [];
    const notices: News[] = [];
    for (const read of reads.slice(from, from + MAX_BURST)) {
      const sticker = this.gather(read, time);
      if (sticker === null) break;
      outcomes.push({ sticker, verdict: 'ok', roll, notices });
    }
    this.#catchUp();
    return outcomes.length > 0 ? outcomes : null;
  }

  /** A sticker was seen to pass with no read. */
  unread(time: number): Outcome {
    return this.judge(badSticker('', ++this.#scans, time, { reason: 'no-read' }));
  }

  /** True only if judging this sticker will halt the line. */
  willStop(sticker: Sticker): boolean {
    const snapshot = this.#catchUp();
    return this.#foresees(snapshot, eventFor(snapshot, sticker));
  }

  #foresees(snapshot: LineSnapshot, event: StickerEvent): boolean {
    return this.#isForeseeable && isStopAhead(snapshot, event);
  }

  judge(sticker: Sticker): Outcome {
    const snapshot = this.#catchUp();
    const { value, context } = snapshot;
    const event = eventFor(snapshot, sticker);
    if (this.#onStopping && this.#foresees(snapshot, event)) this.#onStopping();
    // A burst is the chart's shortest step, even for one sticker.
    const burst = value.web === 'advancing' && beginBurst(context, sticker);
    const notices = burst && this.#takeBurst(burst) ? this.#notices : this.#step(event);
    const roll = this.#actor.getSnapshot().context.roll ?? context.roll;
    if (sticker.kind !== 'bad') this.#last = sticker.code;

    let verdict: Outcome['verdict'] = this.#placed?.as ?? 'ok';
    for (const notice of notices) if (notice.type === 'fault') verdict = notice.cause.reason;
    // Only the first sticker past the end stops the line, but none of them is good.
    const surplus =
      sticker.kind === 'bad' ||
      (roll && sticker.kind === 'enumerated' && indexInRoll(roll.job, sticker.number) < 0);
    if (verdict === 'ok' && surplus) verdict = 'long-roll';
    return { sticker, verdict, roll: this.#placed ? this.#placed.roll : (roll?.id ?? null), notices };
  }
}
