/** The labels that the line has printed for its rolls, and the reels that they are stuck on. */

/** What a label must say for its roll to go into the shipping rack. */
export const saysShip = ({ status, holds = [], awaitingQuality }) =>
  (status === 'pass' || status === 'reworked') && holds.length === 0 && !awaitingQuality;

export class Stock {
  /**
   * Each roll on record, by its id. It has its `lane`, the reel that it was `openedOn`, and from its first verdict on
   * the `reel` that bears its label. `verdict` is the line's latest word on it.
   */
  #rolls = new Map();

  get rolls() {
    return [...this.#rolls.values()];
  }

  /** The rolls that have a label and have not been scrapped. */
  get kept() {
    return this.rolls.filter(({ verdict }) => verdict && verdict.status !== 'scrapped');
  }

  find(id) {
    return this.#rolls.get(id);
  }

  /** Whether the screen has shown a roll for this reel. */
  knows(reel) {
    return this.rolls.some((roll) => roll.openedOn === reel || roll.reel === reel);
  }

  labelsOn(reel, lane) {
    return this.rolls.filter((roll) => roll.reel === reel && roll.lane === (lane ?? roll.lane));
  }

  /** The rolls in stock that are on other reels with the same numbers. */
  duplicatesOf(reel) {
    return this.kept.filter((roll) => roll.reel !== reel && roll.reel.hasNumbersOf(reel));
  }

  /** Takes one of the line's events, and the reel that is at the scanner at that moment. */
  note(event, atScanner) {
    if (!['roll-opened', 'roll-closed', 'roll-amended'].includes(event.type)) return;
    const roll = this.find(event.roll) ?? this.#newRoll(event, atScanner);
    this.#rolls.set(roll.id, roll);
    if (event.type === 'roll-opened') return;
    roll.reel ??= this.#reelForLabel(roll, event, atScanner);
    roll.verdict = event;
  }

  #newRoll({ roll: id, lane = 1 }, reel) {
    const earlier = this.labelsOn(reel, lane - 1);
    return {
      id,
      lane: lane - 1,
      openedOn: reel,
      followsUnseenPull: reel.isPulledBackUnseen,
      followsScrap: earlier.length > 0 && earlier.every(({ verdict }) => verdict.status === 'scrapped'),
    };
  }

  /**
   * A label goes on the reel that is at the scanner when it is printed. There is one exception. If a reel's last
   * sticker is missed, its verdict comes only once the next reel has begun, and the label goes on the reel that is
   * still waiting for one.
   */
  #reelForLabel({ openedOn, lane }, { lastCode }, atScanner) {
    const isDueNow = atScanner.hasRun && atScanner.dueIn(lane).includes(lastCode);
    const isLabelled = this.labelsOn(openedOn, lane).some(({ verdict }) => !verdict.isTakenOff);
    return isDueNow || isLabelled ? atScanner : openedOn;
  }
}
