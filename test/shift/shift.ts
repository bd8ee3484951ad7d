/** One shift: which reel comes out of the rack next, from the first order to the last reprint. */

import { Operator } from './operator.ts';
import { Press } from './press.ts';
import { QualityEngineer } from './quality.ts';
import { saysShip } from './stock.ts';
import { reelStory } from './story.ts';

/** A shift has no time for more reprints than this. */
const MOST_REPRINTS = 4;

export class Shift {
  #reprints = 0;
  /** Reels whose order is over. Each is printed again as an order of its own. */
  #late = [];

  constructor(machine) {
    const { job, stock, world, random } = machine;
    const press = new Press(job, world, random);
    const quality = new QualityEngineer(machine);
    const operator = new Operator(machine, quality);
    Object.assign(
      this,
      { machine, job, stock, world, random, press, quality, operator },
      press.printOrders(),
    );
  }

  async run() {
    const { machine, operator, quality, webs, world, random } = this;
    await machine.standStill();
    while (webs.length > 0) {
      const [{ order }] = webs[0];
      if (!order.isStarted) await operator.startNextOrder(order);
      if (random.chance(world.mountsWrongReel)) await this.#mountWrongReel();
      else await this.#runWeb(webs.shift());
      await quality.review(false);
      this.#queueReprints();
    }
    if (random.chance(world.mountsWrongReel)) await this.#runTwice();
    if (random.chance(world.mountsWrongReel / 2)) await this.#repeatOrder();
    await operator.closeRoll();
    await quality.review(true);
    for (const reel of [...this.#late, ...quality.toReprint.splice(0)]) await this.#reprintAsOrder(reel);
    for (const reel of [...machine.reels]) await this.#reprintCut(reel);
    await operator.closeRoll();
    await quality.review(true);
    await machine.stopAtRest();
  }

  async #runWeb(reels, isEarly = false) {
    const { machine, operator, stock, webs } = this;
    for (const reel of reels) {
      reel.isEarly = isEarly;
      reel.isDuplicate = reel.role !== 'overlap' && stock.duplicatesOf(reel).some((roll) => roll.reel.hasRun);
    }
    machine.note(reels.map(reelStory).join(' + '));
    await operator.run(reels);
    // A reel that was too early is mounted again after the next one of its order.
    for (const web of operator.putBack.splice(0)) webs.splice(this.#placeFor(web, 1), 0, web);
  }

  /** The place in the rack for a web, at most `wanted` from the front, so that no later order starts before it has run. */
  #placeFor(web, wanted) {
    const isOfOrder = (reels) => reels.every(({ order }) => order === web[0].order);
    const end = this.webs.findIndex((reels) => !isOfOrder(reels));
    return Math.min(wanted, end < 0 ? this.webs.length : end);
  }

  async #mountWrongReel() {
    const { press, webs, random } = this;
    const mistake = random.pick(['twice', 'twice', 'early', 'early', 'foreign']);
    const webCount = this.#placeFor(webs[0], webs.length);
    if (mistake === 'foreign') await this.#runWeb([press.printForeign()]);
    else if (mistake === 'early' && webCount > 1)
      await this.#runWeb(webs.splice(random.between(1, webCount - 1), 1)[0], true);
    else await this.#runTwice();
  }

  /** Mostly the reel that has just run, and otherwise any that is in stock. */
  #pickFromStock() {
    const reels = this.stock.kept.map(({ reel }) => reel).filter(({ role }) => role !== 'foreign');
    return this.random.chance(0.6) ? reels.at(-1) : this.random.pick(reels);
  }

  async #runTwice() {
    const reel = this.#pickFromStock();
    if (reel) await this.#runWeb([this.press.printAgain(reel, 'twice')]);
  }

  /** Somebody enters an order for numbers that have been made. If the line refuses it, they may insist. */
  async #repeatOrder() {
    const { operator, press, random } = this;
    const reel = this.#pickFromStock();
    if (reel === undefined) return;
    const order = { name: 'again', from: reel.from, count: reel.count, total: reel.count };
    if (await operator.startOrder(order)) await this.#runWeb([press.printAgain(reel, 'twice', order)]);
    else if (random.chance(0.7) && (await operator.startOrder(order, { overlap: true })))
      await this.#runWeb([press.printAgain(reel, 'overlap', order)]);
  }

  #queueReprints() {
    const { press, operator, webs, random } = this;
    for (const reel of this.quality.toReprint.splice(0)) {
      if (reel.order !== operator.order || random.chance(0.15)) this.#late.push(reel);
      else if (this.#reprints++ < MOST_REPRINTS) {
        const web = [press.printAgain(reel, 'reprint')];
        webs.splice(this.#placeFor(web, random.pick([0, 0, webs.length])), 0, web);
      }
    }
  }

  /** The line may refuse the order, since another roll can have one of its codes. The reel then stays in the rack. */
  async #runAsOrder(from, count) {
    if (this.#reprints++ >= MOST_REPRINTS) return;
    const order = { name: `R${this.#reprints}`, from, count, total: count };
    if (!(await this.operator.startOrder(order))) return;
    await this.#runWeb([
      this.press.print({ order, from, count, marker: 200 + this.#reprints, role: 'reprint' }),
    ]);
  }

  async #reprintAsOrder(reel) {
    if (this.stock.duplicatesOf(reel).length > 0) return;
    await this.quality.scrap(reel);
    await this.#runAsOrder(reel.from, reel.count);
  }

  /** Prints the first run of rows again that the labels of a cleared reel give as removed or missing in every lane. */
  async #reprintCut(reel) {
    const { job, stock } = this;
    const labels = stock.labelsOn(reel).filter(({ verdict }) => saysShip(verdict));
    if (labels.length !== job.lanes.length || reel.role === 'foreign') return;
    const isGoneIn = ({ lane, verdict }, index) => {
      const codes = [...new Set(reel.dueIn(lane))];
      const isAmong = (ranges = []) =>
        ranges.some(([first, last]) => codes.indexOf(first) <= index && index <= codes.indexOf(last));
      return (isAmong(verdict.removed) || isAmong(verdict.missing)) && !isAmong(verdict.unknown);
    };
    if (labels.some(({ verdict }) => verdict.good === verdict.count)) return;
    const isGone = Array.from({ length: reel.count + 1 }, (_, index) =>
      labels.every((roll) => isGoneIn(roll, index)),
    );
    const first = isGone.indexOf(true);
    if (first >= 0) await this.#runAsOrder(reel.from + first, isGone.indexOf(false, first) - first);
  }
}
