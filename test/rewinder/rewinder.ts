/** The machine: it moves the web under the scanner, and is the only part that talks to the line. */

import { isMarker } from './web.ts';

export class Rewinder {
  /** Every input with its answer, for the story. */
  log = [];
  /** The latest totals of each roll that the line has closed, by the line's id. */
  verdicts = new Map();
  /** Which roll of the web each of the line's ids stands for. */
  rollOf = new Map();
  /** What the forward passes read, each in place of the earlier ones. It keeps stickers that are gone since. */
  forwardReads = new Set();
  breaches = [];
  furthestX = -1;
  pass = { fromX: 0, lastRead: undefined };
  #underScanner;

  constructor(line, web, world, job, random) {
    Object.assign(this, { line, web, world, job, random });
    // Some scanners read the sticker at a turning point again. For others it never leaves the window.
    this.readsAgain = random.chance(0.5);
  }

  get hasRunOut() {
    return this.web.passed === this.web.stickers.length;
  }

  async tell(input, how) {
    const answer = await this.line.answer(input);
    this.state = answer.state;
    this.log.push({ input, how, ok: answer.ok, error: answer.error, events: answer.events });
    for (const event of answer.events) this.note(event);
    return answer;
  }

  note(event) {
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

  /** One sticker passes under power. */
  async advance() {
    const { web, pass, random } = this;
    const sticker = web.stickers[web.passed++];
    const isFirstTime = sticker.x > this.furthestX;
    this.furthestX = Math.max(this.furthestX, sticker.x);
    if (sticker.isBare) {
      pass.lastRead &&= sticker;
      return;
    }
    if (!this.#comesIntoView(sticker)) return;
    const isHardToRead = isFirstTime && isMarker(sticker) && this.world.missAtSpeed > 0;
    const miss = (isHardToRead && this.job.missesMarkers) || this.world.missAtSpeed;
    if (sticker.text === null || random.chance(miss)) {
      if (pass.lastRead || isFirstTime) sticker.isInDoubt = true;
      // No read follows what trails a roll's last number, to say that the pass has been there.
      if (pass.lastRead?.text === web.due(sticker.roll).at(-1)) this.forwardReads.delete(sticker);
      return;
    }
    if (pass.lastRead) sticker.isInDoubt = pass.lastRead !== web.stickers[web.passed - 2];
    // A twin that is missed as the pass begins leaves the same reads as one that has been taken off.
    const twin = web.stickers[web.passed - 2];
    if (!pass.lastRead && twin?.text === sticker.text && twin.x >= pass.fromX) this.forwardReads.delete(twin);
    for (const old of pass.lastRead ? this.forwardReads : []) {
      if (old.x > pass.lastRead.x && old.x <= sticker.x) this.forwardReads.delete(old);
    }
    // A pass over a roll's last number also takes the place of what trailed it, and is no longer on the web.
    for (const old of sticker.text === web.due(sticker.roll).at(-1) ? this.forwardReads : []) {
      if (old.roll === sticker.roll && old.x > sticker.x && !web.stickers.includes(old))
        this.forwardReads.delete(old);
    }
    this.forwardReads.add(sticker);
    pass.lastRead = sticker;
    await this.tell({ scan: sticker.text }, 'forward');
  }

  /** The next number, held up straight after the furthest one was read, gives the same read as one that is jogged on. */
  async show(text, roll) {
    const { codes } = this.web.plans[roll];
    const furthest = [...this.forwardReads].reduce((one, other) => (other.x > one.x ? other : one), {
      x: -1,
    });
    const lastText = this.log.findLast(({ input }) => input.scan)?.input.scan;
    const isNext = furthest.roll === roll && codes[codes.indexOf(text) - 1] === furthest.text;
    if (isNext && lastText === furthest.text) this.forwardReads.add({ text, roll, x: furthest.x + 1e-6 });
    await this.tell({ scan: text }, 'shown');
  }

  async brake() {
    for (let left = this.random.between(0, 8); left > 0 && !this.hasRunOut; left--) await this.advance();
    await this.tell({ standstill: true });
  }

  /** Moves the web by hand; a negative number is back. */
  async wind(stickers, { isBlind = false } = {}) {
    const { web } = this;
    for (let left = Math.abs(stickers); left > 0; left--) {
      if (stickers > 0 ? this.hasRunOut : web.passed === 0) {
        // Bare liner lies beyond either end.
        this.#underScanner = undefined;
        return;
      }
      const sticker = web.stickers[stickers > 0 ? web.passed++ : --web.passed];
      const isFirstTime = sticker.x > this.furthestX;
      this.furthestX = Math.max(this.furthestX, sticker.x);
      if (sticker.isBare) continue;
      const isInView = this.#comesIntoView(sticker) && sticker.text !== null && !isBlind;
      const isRead = isInView && !this.random.chance(this.world.missByHand);
      if (isFirstTime && isRead) this.forwardReads.add(sticker);
      if (isFirstTime && !isRead) sticker.isInDoubt = true;
      if (isRead) await this.tell({ scan: sticker.text }, 'hand');
    }
  }

  async resume() {
    const answer = await this.tell({ action: 'resume' });
    const fromX = this.web.stickers[this.web.passed]?.x ?? Number.POSITIVE_INFINITY;
    if (answer.ok) this.pass = { fromX, lastRead: undefined };
    return answer.ok;
  }
}
