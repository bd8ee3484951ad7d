/**
 * Drives the marking device, which sits some stickers past the scanner. With `gpio.mark.after: 10`, it gets its pulse
 * ten scans after a defect. Every mark that is due is reported, either as made or with the reason why it was not.
 */

import type { Cause, Reason, Unmarked } from '../../machines/job/reasons.ts';
import { reasons } from '../../machines/job/reasons.ts';
import { type Clock, Timer } from '../base/clock.ts';
import type { GpioSettings } from '../settings/gpio-schema.ts';
import type { Checkpoint, Outcome } from './outcomes.ts';
import { stateOf } from './state.ts';

/** At most this many marks wait for earlier pulses to end. Any more are reported as not made. */
const MAX_OVERDUE = 16;
/**
 * If no scan comes for this long after the end of a roll, the web may have been changed. The marks that are still to be
 * made are then given up, so that they cannot land on the next web.
 */
const ROLL_CHANGE_MS = 5000;

export interface MarkListener {
  pin(on: boolean): void;
  /** `late` is the number of stickers by which the mark missed its own. */
  marked(cause: Cause, late: number): void;
  unmarked(cause: Cause): void;
}

/** A mark that is still to be made. The defects of one sticker share it. `dueAt` is the scan at which it is due. */
interface Mark {
  causes: Cause[];
  dueAt: number;
}

/**
 * Whether the line has only been paused. At any other stop, the operator may cut the web without the scanner seeing it.
 */
function isWebUntouched({ context: { causes } }: Checkpoint): boolean {
  return causes.length > 0 && causes.every(({ reason }) => reason === 'operator');
}

export class MarkingDevice {
  readonly #settings: GpioSettings['mark'];
  readonly #listener: MarkListener;
  readonly #pulse: Timer;
  readonly #rollChange: Timer;
  /**
   * The marks that are not due yet, the next first. There is at most one for each sticker between scanner and device.
   */
  #marks: Mark[] = [];
  #overdue: Mark[] = [];
  /** How far the web has moved, in scans. This includes scans that have arrived but have not been checked yet. */
  #reached = 0;
  #wasAtRest = false;
  #rollEndedAt = 0;

  constructor(settings: GpioSettings['mark'], clock: Clock, listener: MarkListener) {
    this.#settings = settings;
    this.#listener = listener;
    this.#pulse = new Timer(clock);
    this.#rollChange = new Timer(clock);
  }

  /**
   * `behind` is the number of later scans that arrived together with these. The web is already that much further on.
   */
  scanned({ context, scans }: Checkpoint, outcomes: readonly Outcome[], behind: number): void {
    this.#reached = scans + behind;
    // After a standstill, the web is known not to have moved only if the next scan is the sticker that was due.
    if (this.#wasAtRest && (context.isAtRest || outcomes[0]?.verdict !== 'ok')) this.giveUp('wound');
    this.#wasAtRest = false;
    for (const { notices } of outcomes)
      for (const notice of notices) {
        if (notice.type === 'roll-closed') this.#rollEndedAt = scans;
        else if (notice.type === 'fault' && notice.cause.marked)
          this.#add(notice.cause, scans, context.isAtRest);
      }
    if (this.#marks.length === 0) return;
    while (this.#marks[0] && this.#marks[0].dueAt <= scans) this.#overdue.push(...this.#marks.splice(0, 1));
    this.#fire();
    this.#reportUnmarked(this.#overdue.splice(MAX_OVERDUE), 'crowded');
    const isOfEndedRoll = ({ causes: [cause] }: Mark): boolean => (cause?.scan ?? 0) <= this.#rollEndedAt;
    if (this.#marks.some(isOfEndedRoll)) this.#rollChange.set(ROLL_CHANGE_MS, () => this.giveUp('stop'));
    else this.#rollChange.clear();
  }

  halted(reason: Reason): void {
    if (reasons[reason].losesCount) this.giveUp('stop');
  }

  /** The machine has come to rest. */
  cameToRest(checkpoint: Checkpoint): void {
    this.#wasAtRest = true;
    if (!isWebUntouched(checkpoint)) this.giveUp('stop');
  }

  /** After a restart, reports the marks that were still to be made when the checkpoint was saved. */
  restarted(saved: Checkpoint): void {
    const after = this.#settings?.after ?? 0;
    if (saved.context.isAtRest && !isWebUntouched(saved)) return;
    for (const { passed = after, distance, windBack, mend, ...cause } of stateOf(saved).defects)
      if (cause.marked && passed < after) this.#listener.unmarked({ ...cause, unmarked: 'restart' });
  }

  /** Reports all the marks that are not due yet as not made, because it is no longer known where their stickers are. */
  giveUp(why: Unmarked): void {
    this.#rollChange.clear();
    this.#reportUnmarked(this.#marks.splice(0), why);
  }

  #add(cause: Cause, scan: number, isAtRest: boolean): void {
    if (this.#settings === undefined || isAtRest) {
      this.#listener.unmarked({ ...cause, unmarked: this.#settings ? 'wound' : 'no-pin' });
      return;
    }
    const [dueAt, last] = [scan + this.#settings.after, this.#marks.at(-1)];
    if (last?.dueAt === dueAt) last.causes.push(cause);
    else this.#marks.push({ causes: [cause], dueAt });
  }

  /** The device acts on a rising edge, so each pulse is followed by a pause of the same length. */
  #fire(): void {
    const mark = this.#pulse.isSet ? undefined : this.#overdue.shift();
    if (mark === undefined || this.#settings === undefined) return;
    const { pulseMs } = this.#settings;
    this.#listener.pin(true);
    this.#pulse.set(pulseMs, () => {
      this.#listener.pin(false);
      this.#pulse.set(pulseMs, () => this.#fire());
    });
    for (const cause of mark.causes) this.#listener.marked(cause, this.#reached - mark.dueAt);
  }

  #reportUnmarked(marks: readonly Mark[], unmarked: Unmarked): void {
    for (const { causes } of marks)
      for (const cause of causes) this.#listener.unmarked({ ...cause, unmarked });
  }
}
