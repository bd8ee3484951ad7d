/**
 * Protects the line from a resume that the network has delayed. Suppose that somebody sees a gap and sends "resume",
 * the network stalls, and meanwhile the line finds a duplicate. When the resume arrives, it must not clear the
 * duplicate, which its sender has never seen. The sign of such a stall is that the broker has not acknowledged the
 * state that shows the duplicate.
 */
import type { Clock } from '../../base/clock.ts';
import type { Controller } from '../../line/controller.ts';

/** Over a healthy connection, the broker has acknowledged a new cause within this time. */
const DELIVERED_WITHIN_MS = 1000;
/** Causes that come this close together share one entry, which keeps the list short. */
const TOGETHER_MS = 10;

/** A cause is identified by the controller's running count of causes. */
interface RecentCause {
  count: number;
  time: number;
}

export class UndeliveredCauses {
  readonly #clock: Clock;
  #recent: RecentCause[] = [];
  /** The last cause that the broker should have by now. */
  #due = 0;
  /** The last cause that the broker has. */
  #acknowledged = 0;

  constructor(controller: Controller, clock: Clock) {
    this.#clock = clock;
    controller.on('causes', (count, isStall) => {
      // A command may have waited in the socket while the controller itself was frozen. It is then older than the cause
      // that reports the freeze, so that cause is due at once.
      if (isStall) this.#due = count;
      const last = this.#recent.at(-1);
      if (last && clock.now() - last.time < TOGETHER_MS) last.count = count;
      else {
        this.#makeOldCausesDue();
        this.#recent.push({ count, time: clock.now() });
      }
    });
    controller.on('decided', ({ type }) => type === 'resume' && this.acknowledge(controller.causeCount));
  }

  acknowledge(count: number): void {
    this.#acknowledged = Math.max(this.#acknowledged, count);
  }

  /**
   * The last cause that the broker has. It is undefined while the broker has every cause that it should have by now.
   */
  get lastDelivered(): number | undefined {
    this.#makeOldCausesDue();
    return this.#due > this.#acknowledged ? this.#acknowledged : undefined;
  }

  #makeOldCausesDue(): void {
    const now = this.#clock.now();
    const isOld = ({ time }: RecentCause): boolean => now - time > DELIVERED_WITHIN_MS;
    this.#due = Math.max(this.#due, this.#recent.findLast(isOld)?.count ?? 0);
    this.#recent = this.#recent.filter((cause) => !isOld(cause));
  }
}
