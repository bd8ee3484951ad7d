/** Bounds the memory. Once this many senders have been seen, new ones are refused until the period ends. */
const MAX_SENDERS = 1000;

/** Lets each sender do something a limited number of times in each period, such as 20 sign-ins in a minute. */
export class RateLimit {
  readonly #times: number;
  readonly #periodMs: number;
  readonly #used = new Map<string, number>();
  #since = 0;

  constructor(times: number, periodMs: number) {
    this.#times = times;
    this.#periodMs = periodMs;
  }

  /** Counts one use, and returns whether it is within the limit. */
  take(sender: string): boolean {
    if (performance.now() - this.#since >= this.#periodMs) {
      this.#used.clear();
      this.#since = performance.now();
    }
    const used = this.#used.get(sender) ?? 0;
    if (used >= this.#times || (used === 0 && this.#used.size >= MAX_SENDERS)) return false;
    this.#used.set(sender, used + 1);
    return true;
  }
}
