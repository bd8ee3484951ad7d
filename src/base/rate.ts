/** The line's speed, in stickers a minute. */

const OVER_MS = 3000;

/** Works out the speed over the last three seconds. Call `of` a few times a second with the total number of scans. */
export class Rate {
  #samples: { at: number; scans: number }[] = [];

  of(scans: number, now: number, isKnown = true): number {
    const recent = this.#samples.filter(
      (sample) => isKnown && sample.at >= now - OVER_MS && sample.scans <= scans,
    );
    this.#samples = isKnown ? [...recent, { at: now, scans }] : [];
    const [first = { at: now, scans }] = recent;
    const rate = now - first.at < OVER_MS / 6 ? 0 : ((scans - first.scans) * 60_000) / (now - first.at);
    // The result has two significant digits, because more would only flicker on the screen.
    return Math.round(Number(rate.toPrecision(2)));
  }
}
