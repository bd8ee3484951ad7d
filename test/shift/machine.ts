/** The rewinder. It moves the web under the scanner, and is the only part of the model that gives the line its inputs. */

import { NO_READ } from './jobs.ts';
import { isMarker } from './reel.ts';
import { Stock } from './stock.ts';

const MOST_BRAKING = 20;
/** It takes this many backward reads to show that the web has been wound back. */
export const EVIDENCE = 3;
const ROUTINE = ['order-complete', 'end-of-roll', 'startup', 'operator'];

export const isRoutine = ({ reason }) => ROUTINE.includes(reason);

/** Whether an event tells of a defect, or of a cause of a stop that is not routine. */
export const isBlame = (event) => ['fault', 'stop', 'hold'].includes(event.type) && !isRoutine(event);

export class Machine {
  /** Every input with its answer, and notes on what happened physically. story.ts turns it into text. */
  log = [];
  stock = new Stock();
  /** Every reel that has been mounted. */
  reels = [];
  /** The rows of the web that is mounted, and how many of them have passed the scanner. */
  rows = [];
  passed = 0;
  /** The row that was the last to be at the scanner, and its reel. */
  row;
  reel;
  /** How many scans the line had counted when this web was mounted. */
  scansAtMount = 0;
  /** How many rows have been read while the web was wound back, since the machine came to rest. */
  backwardReads = 0;
  /** For each defect that a scan has shown, the row that was at the scanner. */
  rowOfDefect = new Map();
  isStopped = true;
  isAtRest = false;
  #underScanner;
  #isDown = false;
  /** The web has been moved by hand, or may have been threaded anew, so the next read may be of the same sticker again. */
  #wasHandled = false;
  /** The lanes in which the present forward pass has read a sticker. */
  #passHasReadIn = new Set();

  constructor(line, job, world, random) {
    Object.assign(this, { line, job, world, random });
    // When the web changes direction, some scanners read the sticker in front of them again, and others do not.
    this.readsAgain = random.chance(0.5);
    // Some scanners report a sticker that they could not read, and others send nothing.
    this.reportsFailedReads = random.chance(0.4);
    this.mostBraking = random.pick([0, 3, 8, MOST_BRAKING]);
  }

  get screen() {
    return this.line.screen;
  }

  get hasRunOut() {
    return this.#nextIndex(1) < 0;
  }

  /** The reels of the web that is mounted. */
  get web() {
    return [...new Set(this.rows.map(({ reel }) => reel))];
  }

  note(text) {
    this.log.push({ note: text });
  }

  /** Returns whether the line has taken the input. */
  async send(input) {
    const entry = { input, events: [] };
    this.log.push(entry);
    const { error, events, isStopped } = await this.line.step(input);
    Object.assign(entry, { error, events });
    this.isStopped = isStopped;
    this.isAtRest &&= isStopped;
    for (const event of events) {
      this.stock.note(event, this.#reelFor(event, input));
      if (event.type === 'fault' && input.scan) this.rowOfDefect.set(event.defect, this.row);
      if (isBlame(event) && isStopped && this.reel) this.reel.hasStoppedLine = true;
    }
    return error === null;
  }

  /**
   * The reel that an event is about. That is the one at the scanner, except when an order is started for stickers that
   * have passed already. Its rolls are then those reels in their order on the web.
   */
  #reelFor({ type, lane = 1 }, { action, order }) {
    if (action !== 'start-order' || type !== 'roll-opened') return this.reel;
    const hasRoll = (reel) =>
      this.stock.rolls.some((roll) => roll.openedOn === reel && roll.lane === lane - 1);
    return this.web.find((reel) => reel.order?.name === order && !hasRoll(reel)) ?? this.reel;
  }

  async act(action, fields = {}) {
    if (this.isAtRest && this.random.chance(this.world.killAtRest)) await this.kill();
    const isTaken = await this.send({ action, ...fields });
    if (isTaken && action === 'scrap-roll') this.#wasHandled = true;
    if (isTaken && action === 'resume') this.#passHasReadIn.clear();
    if (isTaken && action === 'wound-to') for (const reel of this.web) reel.isPulledBackUnseen = false;
    return isTaken;
  }

  mount(reels) {
    this.reels.push(...reels);
    const isDuplicateOpen = this.stock.rolls.some(
      ({ verdict, openedOn }) => !verdict && openedOn.isDuplicate && openedOn.hasStoppedLine,
    );
    for (const reel of reels)
      reel.mayBeReelBefore = isDuplicateOpen || (this.isAtRest && this.backwardReads >= EVIDENCE);
    this.scansAtMount = this.screen.scans;
    this.rows = reels.flatMap(({ rows }) => rows);
    this.passed = 0;
    this.#underScanner = undefined;
    this.#passHasReadIn.clear();
  }

  /** The index of the next row to reach the scanner in a direction, or -1 at the end of the web. */
  #nextIndex(direction) {
    let index = direction > 0 ? this.passed : this.passed - 1;
    while (this.rows[index]?.isOnWeb === false) index += direction;
    return this.rows[index] ? index : -1;
  }

  /** Moves the web by one row, and returns that row if the scanner looks at it. */
  #move(direction) {
    const index = this.#nextIndex(direction);
    const [row, before] = [this.rows[index], this.#underScanner];
    this.#underScanner = row;
    if (row === undefined) {
      this.passed = direction > 0 ? this.rows.length : 0;
      return undefined;
    }
    this.passed = direction > 0 ? index + 1 : index;
    this.reel = row.reel;
    this.row = row;
    return this.readsAgain || row !== before ? row : undefined;
  }

  #lanesRead(row, missChance) {
    return this.job.lanes.filter(
      (lane) => row.texts[lane] !== null && !this.#isDown && !this.random.chance(missChance),
    );
  }

  async #scan(row, lanes, reportsFailures) {
    const codes = [];
    for (const lane of lanes) codes.splice(this.random.between(0, codes.length), 0, row.texts[lane]);
    while (reportsFailures && codes.length < this.job.lanes.length) codes.push(NO_READ);
    if (codes.length > 0 && !this.#isDown) await this.send({ scan: codes.join() });
  }

  /** The machine moves the next row past the scanner, which may miss any of its stickers. */
  async advance() {
    const row = this.#move(1);
    if (row === undefined) return;
    const { missAtEdge, missAtSpeed } = this.world;
    const { rows } = row.reel;
    const isEdge = isMarker(row.due[0]) || [rows.find(isNumbered), rows.findLast(isNumbered)].includes(row);
    const lanes = this.#lanesRead(row, isEdge ? missAtEdge : missAtSpeed);
    row.wasReadOnFirstRun ||= lanes.length > 0 && !row.reel.hasRun;
    row.hasReachedScanner = true;
    row.wasReadAtSpeed ||= lanes.length > 0 && !this.#wasHandled;
    this.#wasHandled = false;
    for (const lane of this.job.lanes) {
      // A forward pass replaces the earlier reads from its own first read on. If it misses the first of two equal
      // stickers, the reads are the same as if that had been taken off, wherever the pass began.
      const isFirstOfPair = this.rows[this.#nextIndex(1)]?.texts[lane] === row.texts[lane];
      if (lanes.includes(lane)) {
        row.readIn.add(lane);
        this.#passHasReadIn.add(lane);
      } else if (!this.#isDown && (this.#passHasReadIn.has(lane) || isFirstOfPair)) row.readIn.delete(lane);
    }
    row.hasPassedRunning ||= !this.isStopped;
    await this.#scan(row, lanes, this.reportsFailedReads);
  }

  /** Moves the web by hand. A negative number of rows winds it back. */
  async wind(rows, { isUnread = false } = {}) {
    for (let left = Math.abs(rows); left > 0; left--) {
      const row = this.#move(Math.sign(rows));
      if (row === undefined) continue;
      this.#wasHandled = true;
      const lanes = isUnread ? [] : this.#lanesRead(row, this.world.missByHand);
      const isFurthest = !this.rows
        .slice(this.rows.indexOf(row) + 1)
        .some(({ hasReachedScanner }) => hasReachedScanner);
      if (!row.hasReachedScanner || (isFurthest && row.isThreaded))
        for (const lane of lanes) row.readIn.add(lane);
      row.isThreaded ||= !row.hasReachedScanner;
      row.hasReachedScanner = true;
      if (rows < 0) this.#noteWindingBack(row, lanes);
      await this.#scan(row, lanes, false);
    }
  }

  #noteWindingBack({ reel }, lanes) {
    if (lanes.length > 0) this.backwardReads++;
    reel.isPulledBackUnseen = this.backwardReads < EVIDENCE;
  }

  async #runDown() {
    for (let left = this.random.between(0, this.mostBraking); left > 0 && !this.hasRunOut; left--)
      await this.advance();
  }

  async standStill() {
    await this.send({ standstill: true });
    if (!this.isAtRest) this.backwardReads = 0;
    this.isAtRest = true;
  }

  async brake() {
    if (this.isAtRest) return;
    await this.#runDown();
    await this.standStill();
  }

  /** Stops the line while the web is not moving anyway. */
  async stopAtRest() {
    if (!this.isStopped) await this.send({ action: 'stop' });
    if (!this.isAtRest) await this.standStill();
  }

  /** The run output drops with the controller, so a running machine brakes, and nobody takes the reads of those rows. */
  async kill() {
    this.#isDown = true;
    if (!this.isAtRest) await this.#runDown();
    this.#isDown = false;
    await this.send({ restart: true });
    await this.standStill();
  }
}

function isNumbered(row) {
  return row.isNumbered;
}
