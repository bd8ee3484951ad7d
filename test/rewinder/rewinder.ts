/** The machine. It moves the web under the scanner, and is the only part of the model that talks to the line. */

import { isMarker } from './web.ts';

export class Rewinder {
  /** Every input with its answer. story.ts turns it into text. */
  log = [];
  /** The latest totals of each roll that the line has closed, by the line's id. */
  verdicts = new Map();
  /** Which roll of the web each of the line's ids stands for. */
  rollOf = new Map();
  /**
   * The stickers that the forward passes have read. A later forward pass replaces the earlier reads between its own
   * first and last read. A sticker that first reaches the scanner by hand counts too, and so does one that has been
   * taken off since.
   */
  forwardReads = new Set();
  /** Descriptions of what must never happen, such as quantities that do not add up. */
  breaches = [];
  furthestX = -1;
  /** Where the current forward pass began, and the last sticker that it has read. */
  forwardPass = { fromX: 0, lastRead: undefined };
  #underScanner;

  constructor(line, web, world, job, random) {
    Object.assign(this, { line, web, world, job, random });
    // When the web changes direction, some scanners read the sticker in front of them again, and others do not.
    this.readsAgain = random.chance(0.5);
  }

  get hasRunOut() {
    return this.web.passed === this.web.stickers.length;
  }

  async send(input, how) {
    const answer = await this.line.answer(input);
    this.state = answer.state;
    this.log.push({ input, how, ok: answer.ok, error: answer.error, events: answer.events });
    for (const event of answer.events) this.noteEvent(event);
    return answer;
  }

  noteEvent(event) {
    const isVerdict = event.type === 'roll-closed' || event.type === 'roll-amended';
    if (!isVerdict && event.type !== 'roll-opened') return;
    const named = this.web.plans.findIndex(({ marker }) => marker === event.marker);
    if (named >= 0 && !this.job.sharesMarker) this.rollOf.set(event.roll, named);
    else if (!this.rollOf.has(event.roll)) this.rollOf.set(event.roll, this.#underScanner?.roll ?? 0);
    if (!isVerdict) return;
    this.verdicts.set(event.roll, event);
    const parts = [event.good, event.missingCount, event.removedCount, event.unread];
    const others = [event.defects, event.openDefects, event.replaced, event.splices, event.strayCount];
    const addsUp = parts.reduce((sum, part) => sum + part) === event.count;
    if (!addsUp || ![...parts, ...others].every((quantity) => quantity >= 0)) {
      this.breaches.push(`quantities: ${JSON.stringify(event)}`);
    }
  }

  #comesIntoView(sticker) {
    const isNew = this.readsAgain || sticker !== this.#underScanner;
    this.#underScanner = sticker;
    return isNew;
  }

  /** The machine moves the next sticker past the scanner, which may miss it. */
  async advance() {
    const { web, forwardPass, random } = this;
    const sticker = web.stickers[web.passed++];
    const isFirstTime = sticker.x > this.furthestX;
    this.furthestX = Math.max(this.furthestX, sticker.x);
    if (sticker.isUnprinted) {
      forwardPass.lastRead &&= sticker;
      return;
    }
    if (!this.#comesIntoView(sticker)) return;
    const isHardToRead = isFirstTime && isMarker(sticker) && this.world.missAtSpeed > 0;
    const missChance = (isHardToRead && this.job.missesMarkers) || this.world.missAtSpeed;
    if (sticker.text === null || random.chance(missChance)) {
      if (forwardPass.lastRead || isFirstTime) sticker.isInDoubt = true;
      // This sticker lies after the roll's last number. No later read on this roll will replace its earlier read, so
      // that is dropped here.
      if (forwardPass.lastRead?.text === web.due(sticker.roll).at(-1)) this.forwardReads.delete(sticker);
      return;
    }
    if (forwardPass.lastRead) sticker.isInDoubt = forwardPass.lastRead !== web.stickers[web.passed - 2];
    // If the first of two equal stickers is missed at the start of a forward pass, the reads are the same as if it had
    // been taken off.
    const previous = web.stickers[web.passed - 2];
    if (!forwardPass.lastRead && previous?.text === sticker.text && previous.x >= forwardPass.fromX)
      this.forwardReads.delete(previous);
    for (const earlierRead of forwardPass.lastRead ? this.forwardReads : []) {
      if (earlierRead.x > forwardPass.lastRead.x && earlierRead.x <= sticker.x)
        this.forwardReads.delete(earlierRead);
    }
    // Reading a roll's last number also replaces the reads of any stickers after it that have been taken off.
    for (const earlierRead of sticker.text === web.due(sticker.roll).at(-1) ? this.forwardReads : []) {
      if (
        earlierRead.roll === sticker.roll &&
        earlierRead.x > sticker.x &&
        !web.stickers.includes(earlierRead)
      )
        this.forwardReads.delete(earlierRead);
    }
    this.forwardReads.add(sticker);
    forwardPass.lastRead = sticker;
    await this.send({ scan: sticker.text }, 'forward');
  }

  /**
   * Holds a sticker up to the scanner. If it is the number after the furthest one, and that has just been read, the
   * line cannot tell it from a web that was jogged forward. It then counts as a forward read.
   */
  async show(text, roll) {
    const { codes } = this.web.plans[roll];
    const furthest = [...this.forwardReads].reduce((best, read) => (read.x > best.x ? read : best), {
      x: -1,
    });
    const lastText = this.log.findLast(({ input }) => input.scan)?.input.scan;
    const isNext = furthest.roll === roll && codes[codes.indexOf(text) - 1] === furthest.text;
    if (isNext && lastText === furthest.text) this.forwardReads.add({ text, roll, x: furthest.x + 1e-6 });
    await this.send({ scan: text }, 'shown');
  }

  async brake() {
    for (let left = this.random.between(0, 8); left > 0 && !this.hasRunOut; left--) await this.advance();
    await this.send({ standstill: true });
  }

  /** Moves the web by hand. A negative number of stickers winds it back. */
  async wind(stickers, { isUnread = false } = {}) {
    const { web } = this;
    for (let left = Math.abs(stickers); left > 0; left--) {
      if (stickers > 0 ? this.hasRunOut : web.passed === 0) {
        // Beyond either end of the web there is only backing paper, so the scanner sees nothing.
        this.#underScanner = undefined;
        return;
      }
      const sticker = web.stickers[stickers > 0 ? web.passed++ : --web.passed];
      const isFirstTime = sticker.x > this.furthestX;
      this.furthestX = Math.max(this.furthestX, sticker.x);
      if (sticker.isUnprinted) continue;
      const isInView = this.#comesIntoView(sticker) && sticker.text !== null && !isUnread;
      const isRead = isInView && !this.random.chance(this.world.missByHand);
      if (isFirstTime && isRead) this.forwardReads.add(sticker);
      if (isFirstTime && !isRead) sticker.isInDoubt = true;
      if (isRead) await this.send({ scan: sticker.text }, 'hand');
    }
  }

  async resume() {
    const answer = await this.send({ action: 'resume' });
    const fromX = this.web.stickers[this.web.passed]?.x ?? Number.POSITIVE_INFINITY;
    if (answer.ok) this.forwardPass = { fromX, lastRead: undefined };
    return answer.ok;
  }
}
