import Database from 'better-sqlite3';
import { journalPath } from '../../src/record/journal/files.ts';

/** The controller has broken one of its promises. */
export class Violation extends Error {}

export function insist(isKept, promise, how) {
  if (!isKept) throw new Violation(`${promise}: ${how}`);
}

/** The operator winds back to a defect only if this many stickers before it have been read with nothing in doubt. */
const WINDING_ROOM = 14;

/**
 * All rolls have the same 60 numbers. Once about half a roll has passed unread, the next read could equally mean that
 * the web has gone back, so the oracle no longer insists on a gap.
 */
const MOST_UNSEEN = 26;

const RUN_OUTPUT = 'run output on with an unacknowledged stop';
const UNREPORTED = 'defect unreported';
export const BLAMED = 'clean sticker blamed';
const LOST = 'published and lost';

/**
 * Checks the controller's promises from outside. It knows what is really on the web, and watches the run output, the
 * broker and the journal's file. It never looks inside the controller.
 */
export class Oracle {
  /**
   * Every scan so far. `isNew` is set for a sticker's first read. If `isJudged` is set, the oracle knows what the line
   * must do: stop for the reason in `stop`, or run on if there is none.
   */
  scans = [];
  faults = 0;
  #web;
  #dataDir;
  #db = null;
  #stops = 0;
  #trustedRun = 0;
  #pendingStop = null;
  #wasOn = false;
  #resumes = new Set();
  #received = [];

  constructor(web, dataDir) {
    this.#web = web;
    this.#dataDir = dataDir;
  }

  stopIsDue(why) {
    this.#stops++;
    this.#pendingStop = why;
  }

  /**
   * Notes a request to resume. It acknowledges only the stops so far. Call the returned function when it has been
   * answered.
   */
  resumeRequested() {
    const request = { stops: this.#stops };
    this.#resumes.add(request);
    return () => this.#resumes.delete(request);
  }

  checkRunOutput(isOn) {
    if (isOn && (this.#pendingStop !== null || !this.#wasOn)) {
      const isAcknowledged = [...this.#resumes].some(({ stops }) => stops === this.#stops);
      insist(isAcknowledged, RUN_OUTPUT, this.#pendingStop ?? 'nobody asked for it');
      this.#resumes.clear();
      this.#pendingStop = null;
    }
    this.#wasOn = isOn;
  }

  checkLag(isOn, lagMs, limitMs) {
    insist(!isOn || lagMs <= limitMs, RUN_OUTPUT, `a write has taken ${lagMs} ms`);
  }

  /** The scanner has read the sticker at this position on the web. */
  read(position) {
    const sticker = this.#web[position];
    if (sticker.scan || sticker.isPutIn) return this.readAgain(sticker.text);
    const before = this.scans.findLast(({ isNew }) => isNew) ?? { isJudged: true };
    const last = this.scans.at(-1) ?? before;
    const from = this.#web.indexOf(before.sticker);
    const isSound = last.isJudged && !last.isDoubted;
    let expectation = {
      stop: sticker.stop,
      isJudged: isSound || (last === before && !last.isDoubted && before.text.startsWith('XX')),
    };
    if (position !== from + 1) {
      // Some stickers have passed unread. Among good numbered stickers, that must show as one gap. Near a defect or a
      // marker, the oracle accepts any result until the next roll.
      const around = this.#web.slice(Math.max(0, from - 2), position + 3);
      const isPlain =
        isSound && !before.stop && around.every(({ text, stop }) => !stop && text.startsWith('NN'));
      expectation =
        isPlain && position - from <= MOST_UNSEEN ? { stop: 'gap', isJudged: true } : { isJudged: false };
    }
    if (sticker.isAltered) expectation = { isJudged: false };
    if (position !== from + 1 || !expectation.isJudged) this.#distrust();
    sticker.scan = this.scans.push({ sticker, text: sticker.text, isNew: true, ...expectation });
    sticker.isTrusted = ++this.#trustedRun > WINDING_ROOM;
    if (expectation.isJudged && expectation.stop) this.stopIsDue(`${expectation.stop} at ${sticker.text}`);
  }

  /** Notes a sticker that is read again or is held up to the scanner. The line must not report a defect for it. */
  readAgain(text) {
    const last = this.scans.at(-1);
    this.scans.push({ text, isJudged: last.isJudged && !last.isDoubted });
  }

  /** Rework was interrupted, or a read is ambiguous. The oracle accepts any result until the next roll. */
  doubt() {
    Object.assign(this.scans.at(-1) ?? {}, { isDoubted: true });
    this.#distrust();
  }

  /** Forgets the scans that had not reached the disk at a crash. Returns the position after the last one that had. */
  crashed() {
    this.#resumes.clear();
    this.stopIsDue('a restart');
    const stored = this.#queryValue('SELECT count(*) FROM scans');
    const isInRework = this.scans
      .slice(Math.max(0, stored - 1))
      .some(({ isNew, isDoubted }) => !isNew || isDoubted);
    const lost = this.scans.splice(stored);
    // The journal has lost some rework, but the operator's changes are still on the web.
    const isAltered = lost.some(({ isNew }) => !isNew);
    for (const { sticker } of lost.filter(({ isNew }) => isNew)) {
      sticker.scan = undefined;
      sticker.isAltered ||= isAltered;
    }
    if (isInRework) this.doubt();
    this.#distrust();
    return this.#web.indexOf(this.scans.findLast(({ isNew }) => isNew)?.sticker) + 1;
  }

  hasStored(commandId) {
    return this.#queryValue('SELECT count(*) FROM commands WHERE id = ?', String(commandId)) > 0;
  }

  published(topic, payload) {
    const message = topic === 'availability' ? {} : JSON.parse(payload);
    if (topic === 'state') {
      insist(
        message.scans <= this.#queryValue('SELECT count(*) FROM scans'),
        LOST,
        `scan ${message.scans} is not on disk`,
      );
    }
    if (topic !== 'event') return;
    insist(
      payload === this.#queryValue('SELECT payload FROM events WHERE seq = ?', message.seq),
      LOST,
      `${payload} is not on disk`,
    );
    if (message.type !== 'fault') return;
    // A defect has no scan only if a forward pass has skipped a whole roll, which requires stickers that passed unread.
    if (message.scan === undefined)
      return insist(
        message.reason === 'short-roll' && this.scans.some((scan) => !scan.isJudged),
        BLAMED,
        payload,
      );
    const { isJudged, isNew, isDoubted, stop } = this.scans[message.scan - 1];
    // When a number goes backwards, the line reports that only at the next read. The doubt may have begun in between.
    insist(!isJudged || (isDoubted && !isNew) || stop === message.reason, BLAMED, payload);
  }

  received(payload) {
    const { seq } = JSON.parse(payload);
    insist(seq <= this.#received.length + 1, LOST, `event ${seq} came before ${this.#received.length + 1}`);
    this.#received[seq - 1] ??= payload;
    insist(this.#received[seq - 1] === payload, LOST, `number ${seq} was used for two events`);
  }

  /** The last checks, once the card and the broker work again and the machine is at rest. */
  checkEnd() {
    const stored = this.#db.prepare('SELECT payload FROM events ORDER BY seq').pluck().all();
    insist(
      String(stored) === String(this.#received),
      LOST,
      `${stored.length} events stored, ${this.#received.length} received`,
    );
    const texts = this.#db.prepare('SELECT text FROM scans ORDER BY seq').pluck().all();
    insist(String(texts) === String(this.scans.map(({ text }) => text)), LOST, 'the scans on disk differ');

    const events = stored.map((payload) => JSON.parse(payload));
    for (const [index, { isJudged, stop }] of this.scans.entries()) {
      if (!isJudged || !stop) continue;
      const isReported = events.some(({ scan, reason }) => scan === index + 1 && reason === stop);
      insist(isReported, UNREPORTED, `${stop} at scan ${index + 1}`);
      this.faults++;
    }
    for (const verdict of events.filter((event) => 'good' in event)) {
      const { roll, good, status, seq } = verdict;
      const earlier = events.filter((event) => event.roll === roll && event.seq < seq);
      const resolved = earlier.flatMap(({ defects }) => defects ?? []);
      const faults = earlier.filter(({ type }) => type === 'fault');
      const isEarned =
        status === 'fail' || faults.every(({ defect }) => status === 'reworked' && resolved.includes(defect));
      insist(isEarned, UNREPORTED, `roll ${roll} is called ${status}`);
      const sum = good + verdict.missingCount + verdict.removedCount + verdict.unread;
      insist(sum === verdict.count, UNREPORTED, `the quantities of roll ${roll} add up to ${sum}`);
      const read = this.#queryValue(
        "SELECT count(DISTINCT text) FROM scans WHERE roll = ? AND kind = 'enumerated'",
        roll,
      );
      insist(good <= read, UNREPORTED, `roll ${roll} has ${good} good stickers, and ${read} on record`);
    }
  }

  close() {
    this.#db?.close();
  }

  #distrust() {
    this.#trustedRun = 0;
    for (const sticker of this.#web) sticker.isTrusted = false;
  }

  #queryValue(sql, ...values) {
    this.#db ??= new Database(journalPath(this.#dataDir), { readonly: true });
    return this.#db.prepare(sql).pluck().get(values);
  }
}
