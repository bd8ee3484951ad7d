/** The quality engineer, who looks at the reel that a verdict is about, and always tells the line the truth about it. */

import { isSpoiled } from './reel.ts';
import { saysShip } from './stock.ts';

const ABOUT_ABSENCE = ['gap', 'no-read', 'bad-code', 'short-roll'];

export class QualityEngineer {
  /** The reels that are to be printed again. The shift takes them from here. */
  toReprint = [];

  constructor(machine) {
    const { stock, world, random } = machine;
    Object.assign(this, { machine, stock, world, random });
  }

  /**
   * Accepts a defect if its stickers are only absent or unreadable, and says whether any of them is there. A roll that
   * has a wrong sticker is never accepted.
   */
  async accept({ defect, reason, roll: id, range, expected }) {
    const roll = this.stock.find(id);
    if (roll === undefined || !ABOUT_ABSENCE.includes(reason)) return false;
    const { lane } = roll;
    const reel = roll.reel ?? roll.openedOn;
    const isWrong = ({ isOnWeb, due, texts }) =>
      isOnWeb && texts[lane] !== due[lane] && !(due.length > 0 && isSpoiled(texts[lane]));
    if (reel.role === 'foreign' || reel.isGivenUp || reel.rows.some(isWrong)) return false;
    const shownBy = this.machine.rowOfDefect.get(defect);
    const due = shownBy?.reel === reel && shownBy.isNumbered && expected ? shownBy.due[lane] : expected;
    const rows = this.#rowsBetween(reel, lane, range ?? [due, due]);
    if (rows.length === 0) return false;
    const present = rows.some(({ isOnWeb, texts }) => isOnWeb && texts[lane] !== null);
    if (!(await this.machine.act('accept', { defect, reason: 'seen', present }))) return false;
    for (const row of rows) row.acceptedIn.add(lane);
    return true;
  }

  #rowsBetween({ rows }, lane, [first, last]) {
    const from = rows.findIndex(({ due }) => first && due[lane] === first);
    const to = rows.findLastIndex(({ due }) => last && due[lane] === last);
    return from < 0 || to < 0 ? [] : rows.slice(from, to + 1).filter(({ isNumbered }) => isNumbered);
  }

  /** Scraps the roll of every lane of a reel. Returns whether the line has taken all of that. */
  async scrap(reel) {
    const isOnReel = (roll) => (roll.reel ?? roll.openedOn) === reel;
    let isTaken = true;
    for (const roll of this.stock.rolls.filter(isOnReel)) {
      if (roll.verdict?.status === 'scrapped') continue;
      await this.machine.stopAtRest();
      isTaken = (await this.machine.act('scrap-roll', { roll: roll.id })) && isTaken;
    }
    return isTaken;
  }

  async scrapFailed() {
    for (const { reel } of this.stock.kept.filter(({ verdict }) => verdict.status === 'fail')) {
      await this.scrap(reel);
      if (this.stock.duplicatesOf(reel).length === 0) this.orderReprint(reel);
    }
  }

  /** Has a reel printed again, unless it was no reel of an order or has been ordered again already. */
  orderReprint(reel) {
    if (reel.isReprinted || reel.role === 'foreign') return;
    reel.isReprinted = true;
    this.toReprint.push(reel);
  }

  async #dealWithFailed({ id, reel }, isFinal) {
    const { machine, stock, random } = this;
    if (random.chance(0.5))
      for (const defect of machine.screen.defects.filter(({ roll }) => roll === id))
        await this.accept(defect);
    if (stock.find(id).verdict.status !== 'fail') return;
    const isNeeded = stock.duplicatesOf(reel).length === 0;
    if (machine.job.lanes.length > 1 && random.chance(0.3)) {
      await machine.stopAtRest();
      await machine.act('scrap-roll', { roll: id });
      return;
    }
    // Some failed reels are only set aside, so that their reprint is mounted while the line still has them on record.
    if (isFinal || !isNeeded || random.chance(0.6)) await this.scrap(reel);
    if (isNeeded) this.orderReprint(reel);
  }

  /** Says what has become of the codes that were accepted unread, if the same is true of all of a roll's. */
  async #settle() {
    for (const { roll: id, uid } of this.machine.screen.toCheck ?? []) {
      const { reel, lane, verdict } = this.stock.find(id) ?? {};
      if (!verdict || !saysShip(verdict) || !this.random.chance(0.5)) continue;
      const rows = (verdict.unknown ?? []).flatMap((range) => this.#rowsBetween(reel, lane, range));
      const there = rows.filter(({ due, texts }) => texts[lane] === due[lane]);
      if (there.length > 0 && there.length < rows.length) continue;
      await this.machine.act('settle', {
        uid,
        found: there.length > 0 ? 'in-stock' : 'gone',
        reason: 'seen',
      });
    }
  }

  /** Goes through the rolls that may not ship. Most of them are dealt with, and the others stay in stock as they are. */
  async review(isFinal) {
    const { stock, random } = this;
    const isDealtWith = () => random.chance(isFinal ? 0.85 : 0.6);
    for (const roll of stock.kept.reverse())
      if (roll.verdict.status === 'fail' && isDealtWith()) await this.#dealWithFailed(roll, isFinal);
    for (const { id, reel } of random.chance(0.5) ? stock.kept : stock.kept.reverse()) {
      const isDuplicate = stock.find(id).verdict.holds?.length > 0 && stock.duplicatesOf(reel).length > 0;
      if (isDuplicate && isDealtWith() && (await this.scrap(reel))) reel.isGivenUp = true;
    }
    await this.#settle();
  }
}
