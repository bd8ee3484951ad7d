/** Finds out whether a resume may have been held back by the network while a cause joined the halt. */
import type { Clock } from '../../base/clock.ts';
import type { Controller } from '../../line/controller.ts';

/** A healthy link has told the broker of a cause by then. */
const TOLD_WITHIN_MS = 1000;
/** Causes this close share an entry, which bounds the list. */
const TOGETHER_MS = 10;

/** Causes are named by the controller's count of them. */
export class UntoldCauses {
  readonly #clock: Clock;
  #recent: { count: number; at: number }[] = [];
  /** The last cause that the broker should have by now, and the last that it has. */
  #due = 0;
  #acknowledged = 0;

  constructor(controller: Controller, clock: Clock) {
    this.#clock = clock;
    controller.on('causes', (count, isStall) => {
      // Whatever waited in the socket during a stall is older than the stall's cause, however new that is.
      if (isStall) this.#due = count;
      const last = this.#recent.at(-1);
      if (last && clock.now() - last.at < TOGETHER_MS) last.count = count;
      else this.#recent = [...this.#age(), { count, at: clock.now() }];
    });
    controller.on('decided', ({ type }) => type === 'resume' && this.acknowledge(controller.causeCount));
  }

  acknowledge(count: number): void {
    this.#acknowledged = Math.max(this.#acknowledged, count);
  }

  /** The last cause that the broker has, if it lacks one that is overdue. */
  get lastTold(): number | undefined {
    this.#age();
    return this.#due > this.#acknowledged ? this.#acknowledged : undefined;
  }

  /** Makes the old ones due, and gives the rest. */
  #age(): { count: number; at: number }[] {
    const isOld = ({ at }: { at: number }): boolean => this.#clock.now() - at > TOLD_WITHIN_MS;
    this.#due = Math.max(this.#due, this.#recent.findLast(isOld)?.count ?? 0);
    return this.#recent.filter((entry) => !isOld(entry));
  }
}
