/**
 * What is physically on a reel. With lanes, a reel is slit into one roll for each lane.
 *
 * A reel is a list of rows. For each lane, a row has the text that is `due` there and the text of its sticker, in
 * `texts`. A blank sticker is null. A row that should not be there has nothing due, and a row that is absent from the
 * web has no texts, so the list itself never changes when the web is repaired.
 */

export const isMarker = (text) => /^(XX|EE)/.test(text ?? '');
/** The sticker is blank, garbled or in the format of another job, so it has none of this job's codes. */
export const isSpoiled = (text) => text === null || /\?|^ZZ/.test(text);

export class Row {
  /** The lanes in which the quality engineer has accepted this row as it is. */
  acceptedIn = new Set();
  /** The lanes in which the line has the read of this row's sticker. machine.ts says when a read is replaced. */
  readIn = new Set();
  /** It was cut out on purpose, and the line has been told so. */
  isCut = false;
  hasReachedScanner = false;
  /** The scanner has read it while the machine was moving the web, and not only directly after the web was handled. */
  wasReadAtSpeed = false;
  /** It has passed the scanner while the line was running, and not only while the machine was braking. */
  hasPassedRunning = false;
  /** It lies after the order's last sticker, and is to be cut off. */
  isOverprint = false;
  /** The scanner read it at speed before its reel had run to its end. */
  wasReadOnFirstRun = false;
  /** It first came to the scanner while the web was moved by hand. */
  isThreaded = false;

  constructor(reel, due, texts = due) {
    Object.assign(this, { reel, due, texts: [...texts] });
  }

  get isOnWeb() {
    return this.texts.length > 0;
  }

  get isNumbered() {
    return this.due.length > 0 && !isMarker(this.due[0]);
  }

  get isFlawed() {
    const differs = (lane) => this.texts[lane] !== this.due[lane] && !this.acceptedIn.has(lane);
    return !this.isCut && this.reel.job.lanes.some(differs);
  }

  repair() {
    this.texts = [...this.due];
    this.readIn.clear();
  }

  cutOut() {
    this.texts = [];
    this.isCut = true;
  }
}

export class Reel {
  rows = [];
  /** The line stopped for something other than routine while this reel was at the scanner. */
  hasStoppedLine = false;
  /** People have given it up for a reason that is no mistake of the line's. */
  isGivenUp = false;
  /** When it was mounted, another reel with its numbers had run and was in stock. */
  isDuplicate = false;
  /** It was last wound back with too few reads to show that, and nobody has told the line. */
  isPulledBackUnseen = false;
  /** It has replaced a reel that was seen to be wound back, or a duplicate reel for which the line has stopped already. */
  mayBeReelBefore = false;
  isEarly = false;
  isReprinted = false;

  /**
   * It should have `count` numbers in each lane, from the shift's row `from` on. `role` says why it was printed:
   * `regular`, `reprint`, `twice`, `overlap` or `foreign`.
   */
  constructor({ job, order, from, count, marker, role }) {
    Object.assign(this, { job, order, from, count, marker, role });
  }

  /** Whether the last of its numbers that is on the web has reached the scanner. */
  get hasRun() {
    return this.rows.findLast((row) => row.isNumbered && row.isOnWeb)?.hasReachedScanner ?? false;
  }

  hasNumbersOf(other) {
    return (
      this.from === other.from && this.count === other.count && ![this.role, other.role].includes('foreign')
    );
  }

  dueIn(lane) {
    return this.rows.filter((row) => row.isNumbered).map((row) => row.due[lane]);
  }

  /** The texts of a lane's stickers, apart from its markers. */
  textsIn(lane, rows = this.rows) {
    return rows.filter((row) => row.isOnWeb && !isMarker(row.texts[lane])).map((row) => row.texts[lane]);
  }

  /** The same stickers once more, for a reel that goes back into the rack to be mounted again later. */
  rewound() {
    const again = new Reel(this);
    again.rows = this.rows.map(({ due, texts }) => new Row(again, due, texts));
    return again;
  }
}
