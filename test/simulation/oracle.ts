import Database from 'better-sqlite3';
import { journalPath } from '../../src/record/journal/files.ts';

export class Violation extends Error {}

export function insist(holds, promise, how) {
  if (!holds) throw new Violation(`${promise}: ${how}`);
}

/** The stickers before a defect that must have been read in good order, for the operator to wind over them. */
const WINDING_ROOM = 14;

/** Rolls share their numbers, so after half a short one has passed unseen, the web may as well have gone back. */
const MOST_UNSEEN = 26;

const RUN_OUTPUT = 'run output on with an unacknowledged stop';
const UNREPORTED = 'defect unreported';
export const BLAMED = 'clean sticker blamed';
const LOST = 'published and lost';

/** Knows the truth about the web, watches the pin, the broker and the file, and has no window into the controller. */
export class Oracle {
  /** What each scan was: its sticker, and what must come of it. */
  scans = [];
  faults = 0;
  #web;
  #dataDir;
  #db = null;
  #stops = 0;
  #soundRun = 0;
  #due = null;
  #wasUp = false;
  #resumes = new Set();
  #received = [];

  constructor(web, dataDir) {
    this.#web = web;
    this.#dataDir = dataDir;
  }

  stopIsDue(why) {
    this.#stops++;
    this.#due = why;
  }

  /** Someone asks to resume, knowing of the stops so far. The returned function ends the request. */
  resumeRequested() {
    const request = { stops: this.#stops };
    this.#resumes.add(request);
    return () => this.#resumes.delete(request);
  }

  checkRunOutput(isUp) {
    if (isUp && (this.#due !== null || !this.#wasUp)) {
      const isAcknowledged = [...this.#resumes].some(({ stops }) => stops === this.#stops);
      insist(isAcknowledged, RUN_OUTPUT, this.#due ?? 'nobody asked for it');
      this.#resumes.clear();
      this.#due = null;
    }
    this.#wasUp = isUp;
  }

  checkLag(isUp, lagMs, limitMs) {
    insist(!isUp || lagMs <= limitMs, RUN_OUTPUT, `a write has taken ${lagMs} ms`);
  }

  /** The scanner has read the sticker at a place on the web. */
  read(place) {
    const sticker = this.#web[place];
    if (sticker.scan || sticker.isPutIn) return this.readAgain(sticker.text);
    const before = this.scans.findLast(({ isNew }) => isNew) ?? { isJudged: true };
    const last = this.scans.at(-1) ?? before;
    const from = this.#web.indexOf(before.sticker);
    const isSound = last.isJudged && !last.isDoubted;
    let expectation = {
      stop: sticker.stop,
      isJudged: isSound || (last === before && !last.isDoubted && before.text.startsWith('XX')),
    };
    if (place !== from + 1) {
      // Stickers passed unseen. Amid a plain run that is one gap; amid defects or markers, anything up to the next roll.
      const around = this.#web.slice(Math.max(0, from - 2), place + 3);
      const isPlain =
        isSound && !before.stop && around.every(({ text, stop }) => !stop && text.startsWith('NN'));
      expectation =
        isPlain && place - from <= MOST_UNSEEN ? { stop: 'gap', isJudged: true } : { isJudged: false };
    }
    if (sticker.isAltered) expectation = { isJudged: false };
    if (place !== from + 1 || !expectation.isJudged) this.#distrust();
    sticker.scan = this.scans.push({ sticker, text: sticker.text, isNew: true, ...expectation });
    sticker.isTrusted = ++this.#soundRun > WINDING_ROOM;
    if (expectation.isJudged && expectation.stop) this.stopIsDue(`${expectation.stop} at ${sticker.text}`);
  }

  /** A sticker that is wound past, or shown to the scanner, is no fault. */
  readAgain(text) {
    const last = this.scans.at(-1);
    this.scans.push({ text, isJudged: last.isJudged && !last.isDoubted });
  }

  /** Rework has been cut short, so the web and the record may differ in any way up to the next roll. */
  doubt() {
    Object.assign(this.scans.at(-1) ?? {}, { isDoubted: true });
    this.#distrust();
  }

  /** Scans that had not reached the disk never happened. Returns the place after the last one that had. */
  crashed() {
    this.#resumes.clear();
    this.stopIsDue('a restart');
    const stored = this.#one('SELECT count(*) FROM scans');
    const isInRework = this.scans
      .slice(Math.max(0, stored - 1))
      .some(({ isNew, isDoubted }) => !isNew || isDoubted);
    const lost = this.scans.splice(stored);
    // Rework whose record is lost has changed the web all the same.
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
    return this.#one('SELECT count(*) FROM commands WHERE id = ?', String(commandId)) > 0;
  }

  published(topic, payload) {
    const message = topic === 'availability' ? {} : JSON.parse(payload);
    if (topic === 'state') {
      insist(
        message.scans <= this.#one('SELECT count(*) FROM scans'),
        LOST,
        `scan ${message.scans} is not on disk`,
      );
    }
    if (topic !== 'event') return;
    insist(
      payload === this.#one('SELECT payload FROM events WHERE seq = ?', message.seq),
      LOST,
      `${payload} is not on disk`,
    );
    if (message.type !== 'fault') return;
    // A roll that a pass has left out altogether is short at no sticker. Only a web that passed unseen leads there.
    if (message.scan === undefined)
      return insist(
        message.reason === 'short-roll' && this.scans.some((one) => !one.isJudged),
        BLAMED,
        payload,
      );
    const { isJudged, isNew, isDoubted, stop } = this.scans[message.scan - 1];
    // A step back is blamed only at the next read, which may come after the doubt.
    insist(!isJudged || (isDoubted && !isNew) || stop === message.reason, BLAMED, payload);
  }

  received(payload) {
    const { seq } = JSON.parse(payload);
    insist(seq <= this.#received.length + 1, LOST, `event ${seq} came before ${this.#received.length + 1}`);
    this.#received[seq - 1] ??= payload;
    insist(this.#received[seq - 1] === payload, LOST, `number ${seq} was used for two events`);
  }

  /** With everything mended and come to rest. */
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
      const isTold = events.some(({ scan, reason }) => scan === index + 1 && reason === stop);
      insist(isTold, UNREPORTED, `${stop} at scan ${index + 1}`);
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
      const read = this.#one(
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
    this.#soundRun = 0;
    for (const sticker of this.#web) sticker.isTrusted = false;
  }

  #one(sql, ...values) {
    this.#db ??= new Database(journalPath(this.#dataDir), { readonly: true });
    return this.#db.prepare(sql).pluck().get(values);
  }
}
