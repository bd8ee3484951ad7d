/** Follows each marked defect from the scanner to the marker, and says what became of its mark. */

import type { Cause, Reason, Unmarked } from '../../machines/job/reasons.ts';
import { reasons } from '../../machines/job/reasons.ts';
import { type Clock, Timer } from '../base/clock.ts';
import type { GpioSettings } from '../settings/gpio-schema.ts';
import type { Checkpoint, Outcome } from './engine.ts';
import { stateOf } from './state.ts';

/** So many marks may wait for the pulse before them to end. */
const MAX_OVERDUE = 16;
/** After a roll's end, so long a silence may be a change of rolls, and the next web must not get the mark. */
const ROLL_CHANGE_MS = 5000;

export interface MarkListener {
  pin(on: boolean): void;
  marked(cause: Cause, late: number): void;
  unmarked(cause: Cause): void;
}

/** One sticker's defects share a mark. */
interface Mark {
  causes: Cause[];
  dueAt: number;
}

/** At any other stop, hands go to the web, and may shorten it unseen. */
function isLeftAlone({ context: { causes } }: Checkpoint): boolean {
  return causes.length > 0 && causes.every(({ reason }) => reason === 'operator');
}

export class MarkingDevice {
  readonly #settings: GpioSettings['mark'];
  readonly #listener: MarkListener;
  readonly #pulse: Timer;
  readonly #rollChange: Timer;
  /** On their way, the nearest first. There is at most one for each sticker between the scanner and the marker. */
  #marks: Mark[] = [];
  #overdue: Mark[] = [];
  /** How far the web has come, with the scans that have arrived and are yet to be judged. */
  #reached = 0;
  #hasStood = false;
  #rollEndedAt = 0;

  constructor(settings: GpioSettings['mark'], clock: Clock, listener: MarkListener) {
    this.#settings = settings;
    this.#listener = listener;
    this.#pulse = new Timer(clock);
    this.#rollChange = new Timer(clock);
  }

  /** `behind` scans have arrived together with these, so the web is that much further on. */
  scanned({ context, scans }: Checkpoint, outcomes: readonly Outcome[], behind: number): void {
    this.#reached = scans + behind;
    // Only the very next sticker shows that the web is where it stopped.
    if (this.#hasStood && (context.isAtRest || outcomes[0]?.verdict !== 'ok')) this.giveUp('wound');
    this.#hasStood = false;
    for (const { notices } of outcomes)
      for (const notice of notices) {
        if (notice.type === 'roll-closed') this.#rollEndedAt = scans;
        else if (notice.type === 'fault' && notice.cause.marked)
          this.#add(notice.cause, scans, context.isAtRest);
      }
    if (this.#marks.length === 0) return;
    while (this.#marks[0] && this.#marks[0].dueAt <= scans) this.#overdue.push(...this.#marks.splice(0, 1));
    this.#fire();
    this.#tell(this.#overdue.splice(MAX_OVERDUE), 'crowded');
    const isOfEndedRoll = ({ causes: [cause] }: Mark): boolean => (cause?.scan ?? 0) <= this.#rollEndedAt;
    if (this.#marks.some(isOfEndedRoll)) this.#rollChange.set(ROLL_CHANGE_MS, () => this.giveUp('stop'));
    else this.#rollChange.clear();
  }

  halted(reason: Reason): void {
    if (reasons[reason].losesCount) this.giveUp('stop');
  }

  stood(checkpoint: Checkpoint): void {
    this.#hasStood = true;
    if (!isLeftAlone(checkpoint)) this.giveUp('stop');
  }

  /** Tells of the marks that were on their way when this position was saved. */
  restarted(saved: Checkpoint): void {
    const after = this.#settings?.after ?? 0;
    if (saved.context.isAtRest && !isLeftAlone(saved)) return;
    for (const { passed = after, distance, windBack, mend, ...cause } of stateOf(saved).defects)
      if (cause.marked && passed < after) this.#listener.unmarked({ ...cause, unmarked: 'restart' });
  }

  giveUp(why: Unmarked): void {
    this.#rollChange.clear();
    this.#tell(this.#marks.splice(0), why);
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

  /** A marker acts on an edge, so a pulse is followed by a pause as long. */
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

  #tell(marks: readonly Mark[], unmarked: Unmarked): void {
    for (const { causes } of marks)
      for (const cause of causes) this.#listener.unmarked({ ...cause, unmarked });
  }
}
