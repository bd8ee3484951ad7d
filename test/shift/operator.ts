/**
 * The person at the machine, who runs one web to its end and deals with its stops. They know only what is on the screen,
 * on the web and on the labels in stock. The probabilities in worlds.ts say how often they slip.
 */

import { Hands } from './hands.ts';
import { isRoutine } from './machine.ts';

/** For each row: how often the operator stops the machine for some reason of their own. */
const PAUSES = 0.004;
const MOST_REFUSALS = 6;
/** After this many stops for each reel of a web, the operator only resumes. */
const PATIENCE = 10;

/** The line refuses to go on, whatever people do. */
export class Stuck extends Error {}

export class Operator {
  /** The order that the line is making. */
  order;
  /** Webs that were mounted too early and have been taken off again. The shift takes them from here. */
  putBack = [];

  constructor(machine, quality) {
    const { job, stock, world, random } = machine;
    Object.assign(this, { machine, quality, job, stock, world, random, hands: new Hands(machine) });
  }

  get #openRolls() {
    return this.stock.rolls.filter(({ verdict }) => !verdict);
  }

  /** Returns whether the line has taken the order. */
  async startOrder(order, more = {}) {
    const { machine, job } = this;
    const fields = {
      order: order.name,
      first: job.numberAt(order.from),
      total: order.total * job.lanes.length,
      count: order.count,
      ...more,
    };
    const isTaken = () => machine.act('start-order', fields);
    if (!(await isTaken()) && !((await this.closeRoll()) && (await isTaken()))) return false;
    order.isStarted = true;
    this.order = order;
    return true;
  }

  /**
   * The line refuses an order if its numbers have got onto a roll of the order before. That roll has failed, and the
   * quality engineer then scraps it. Returns whether that was needed.
   */
  async startNextOrder(order) {
    if (await this.startOrder(order)) return false;
    await this.machine.stopAtRest();
    await this.quality.scrapFailed();
    if (!(await this.startOrder(order))) throw new Stuck('the next order is refused');
    return true;
  }

  /** Returns whether a roll was open, and has been closed. */
  async closeRoll() {
    if (this.#openRolls.length === 0) return false;
    await this.machine.stopAtRest();
    return this.machine.act('close-roll');
  }

  /** Mounts a web, threads its first stickers past the scanner, and runs it until it has ended or is taken off. */
  async run(reels) {
    const { machine, world, random } = this;
    // The machine has a stop button of its own, so a reel can be changed while the line believes that it is running.
    if (machine.isStopped || random.chance(0.6)) await machine.stopAtRest();
    machine.mount(reels);
    if (random.chance(0.4))
      await machine.wind(Math.min(random.between(1, 4), reels[0].count - 1), {
        isUnread: random.chance(world.pullsUnread),
      });
    const { length } = machine.rows;
    for (let stops = 0; ; stops++) {
      if (machine.isStopped) await this.#attend(stops < PATIENCE * reels.length);
      if (machine.hasRunOut && !(await this.#checkEnd())) return;
      if (stops > PATIENCE * reels.length + 2 * length) throw new Stuck('it stops without end');
      if (machine.isStopped) await this.#resume();
      while (!machine.isStopped && !machine.hasRunOut) {
        await machine.advance();
        if (random.chance(world.killAtSpeed)) await this.#afterKill();
        else if (!machine.isStopped && random.chance(PAUSES)) await this.#pause();
      }
    }
  }

  async #pause() {
    await this.machine.act('stop');
    await this.machine.brake();
    if (!this.machine.screen.stop.details.every(isRoutine) || this.#nextOrder() || this.random.chance(0.5))
      return;
    const rows = this.random.between(1, 15);
    if (Math.min(rows, this.machine.passed) > this.world.leastWinding * this.job.copies)
      await this.hands.windBack(rows);
  }

  /** The screen names the last sticker that the line knows, and the web is wound back past it. */
  async #afterKill() {
    const { machine, hands, random } = this;
    const { passed } = machine;
    await machine.kill();
    if (!random.chance(this.world.forgets)) await hands.windBackTo(passed - 1, random.between(1, 3));
  }

  /** At the end of a web, every reel should have its label. Returns true if the web has been wound back to run again. */
  async #checkEnd() {
    const { machine, hands, stock, job, random } = this;
    const last = machine.web.at(-1);
    const isLabelled = () => job.lanes.every((lane) => stock.labelsOn(last, lane).length > 0);
    if (last === undefined || isLabelled() || random.chance(this.world.forgets)) return false;
    await machine.stopAtRest();
    if (!last.order?.isStarted || !random.chance(0.85) || !hands.mayTry(last)) {
      await this.closeRoll();
      return false;
    }
    const due = hands.locate({ expected: machine.screen.expected });
    const inDoubt = stock.knows(last) ? last.rows.at(-1) : last.rows[0];
    await hands.rework(due < 0 ? machine.rows.indexOf(inDoubt) : due);
    return true;
  }

  /** Deals with a stop, up to the resume. */
  async #attend(isPatient) {
    const { machine, hands, world, random } = this;
    const stopIndex = machine.passed - 1;
    await machine.brake();
    const isBlind = !machine.hasRunOut && random.chance(world.resumesBlindly);
    if (isBlind && (await machine.act('resume'))) return;
    if (random.chance(world.rocksWeb)) await hands.rock();
    if (await this.#takeOffWrongReel()) return;
    await this.#cutOffOverprint();
    if (isPatient && (await this.#dealWithDefects(stopIndex))) return;
    const order = this.#nextOrder();
    if (order === undefined) return;
    if (isPatient && (await this.#showEndAgain(order))) return;
    // A short order may have passed as a whole while the machine was braking.
    for (let next = order; next; next = this.#nextOrder()) await this.#changeOrderOnWeb(next);
    if (isPatient) await this.#dealWithDefects(stopIndex);
  }

  /** The order that follows on the same web, once the present one has run to its end. */
  #nextOrder() {
    const { web, rows, passed } = this.machine;
    const next = web.find(({ order, role }) => role === 'regular' && !order.isStarted);
    const isBehind = next && rows.slice(passed, rows.indexOf(next.rows[0])).every(({ isOnWeb }) => !isOnWeb);
    return isBehind ? next.order : undefined;
  }

  #startOf(order) {
    return this.machine.rows.findIndex(({ reel }) => reel.order === order);
  }

  /** If an order's last roll has no verdict, its end is run past the scanner again. */
  async #showEndAgain(order) {
    const isOpen = this.#openRolls.some(({ openedOn }) => openedOn.order === this.order);
    if (!isOpen || !this.hands.mayTry(order)) return false;
    await this.hands.rework(this.#startOf(order) - 1);
    return true;
  }

  async #changeOrderOnWeb(order) {
    const { hands, random } = this;
    const windBack = () => hands.windBackTo(this.#startOf(order), random.pick([0, 0, 2]));
    const when = random.pick(['never', 'never', 'before', 'after']);
    if (when === 'before') await windBack();
    const wasRefused = await this.startNextOrder(order);
    if (when === 'after' || wasRefused) await windBack();
  }

  /** Stickers after an order's last code are cut off, and the line is told so if it has seen any. */
  async #cutOffOverprint() {
    const { machine } = this;
    if (!machine.screen.stop.causes.includes('order-complete')) return;
    const surplus = machine.rows.slice(machine.rows.findLastIndex(({ due }) => due.length > 0) + 1);
    if (!machine.web.at(-1).hasRun || !surplus.some(({ isOnWeb }) => isOnWeb)) return;
    if (machine.screen.defects.length > 0 || machine.rows.at(-1 - surplus.length).isFlawed) return;
    machine.note('cut off');
    for (const row of surplus) row.repair();
    if (machine.screen.overrun) await this.hands.tap('remove');
  }

  /** After a stop that is not routine, the operator checks the reel against the order and the stock. */
  async #takeOffWrongReel() {
    const { machine, quality, stock, random } = this;
    const causes = this.#causes;
    const [reel] = machine.web;
    if (causes.length === 0) return false;
    if (reel.role === 'foreign') return this.#takeOff();
    const duplicates = stock.duplicatesOf(reel);
    if (duplicates.length > 0 && reel.role !== 'overlap' && machine.web.length === 1) {
      const isFirstGood = duplicates.every(({ verdict }) => verdict.status !== 'fail');
      if (reel.order !== this.order || random.chance(isFirstGood ? 0.8 : 0.1)) return this.#takeOff();
      for (const first of new Set(duplicates.map((roll) => roll.reel))) {
        first.isGivenUp ||= isFirstGood;
        await quality.scrap(first);
      }
      return false;
    }
    const isUntouched =
      stock.labelsOn(reel).length === 0 && !reel.hasRun && !reel.rows.some(({ isCut }) => isCut);
    if (!causes.some((cause) => cause.reel === 'early') || !isUntouched || random.chance(0.5)) return false;
    this.putBack.push(machine.web.map((early) => early.rewound()));
    return this.#takeOff();
  }

  /** The reel is wound back or cut off. If the line has given it a verdict already, the quality engineer scraps it. */
  async #takeOff() {
    const { machine, hands, quality, world, random } = this;
    const { web } = machine;
    if (random.chance(0.4)) await hands.windBackTo(0, 0);
    for (const reel of web) reel.isGivenUp = true;
    machine.mount([]);
    machine.note('taken off');
    if (!random.chance(world.forgets) && !(await machine.act('take-off'))) await quality.scrap(web[0]);
    return true;
  }

  /** Returns true if the web has been wound back for a forward pass, or the reel has been given up. */
  async #dealWithDefects(stopIndex) {
    const { machine, hands, quality, random } = this;
    await this.#sayItIsSameReel();
    const { defects } = machine.screen;
    const open = this.#causes.filter(({ defect }) => defects.some((listed) => listed.defect === defect));
    const places = open
      .filter(({ defect }) => hands.mayTry(defect))
      .map((cause) => hands.locate(cause))
      .filter((index) => index >= 0);
    if (places.length === 0) return false;

    const choice = random.pick(['accept', 'accept', 'leave', 'scrap', ...Array(8).fill('rework')]);
    const isFlawed = hands.flawsFrom(Math.min(...places)).length > 0;
    if (choice === 'leave' && isFlawed) return false;
    if (choice === 'scrap' && isFlawed && machine.web.length === 1) return this.#giveUp(machine.web[0]);
    let isAccepted = choice === 'accept';
    for (const cause of open) isAccepted &&= await quality.accept(cause);
    if (isAccepted) return false;
    await hands.rework(Math.min(Math.max(0, stopIndex), ...places));
    return true;
  }

  /** The causes on the screen that are not routine, and are not left over from the web before. */
  get #causes() {
    const { screen, scansAtMount, web } = this.machine;
    if (!web.some(({ hasStoppedLine }) => hasStoppedLine)) return [];
    return screen.stop.details.filter((cause) => !isRoutine(cause) && !(cause.scan <= scansAtMount));
  }

  /**
   * The line asks whether a finished roll was wound back, or says that the reel's numbers are on a roll whose label
   * this very reel bears. The operator sets the web position, and withdraws the second roll if it is still on the screen.
   */
  async #sayItIsSameReel() {
    const { machine, hands, stock } = this;
    const isStray = (code) => machine.rows.some((row) => row.isFlawed && row.texts.includes(code));
    const isSame = ({ reel, onRoll, code }) =>
      reel === 'duplicate' && machine.web.includes(stock.find(onRoll?.roll)?.reel) && !isStray(code);
    if (!this.#causes.some((cause) => cause.reel === 'uncertain' || isSame(cause))) return;
    await hands.sayWhereWebIs();
    if (machine.screen.defects.some(isSame) && (await hands.tap('take-off'))) await hands.sayWhereWebIs();
  }

  /** A misprinted reel is scrapped on the machine, and printed again. */
  async #giveUp(reel) {
    const { machine, quality } = this;
    reel.isGivenUp = true;
    machine.mount([]);
    machine.note('given up');
    if (!this.random.chance(this.world.forgets)) await quality.scrap(reel);
    quality.orderReprint(reel);
    return true;
  }

  /**
   * After each refusal the operator winds further back. If that does not help, the quality engineer accepts the open
   * defects of reels that have left the machine, or scraps those. The reel on the machine must be able to run.
   */
  async #resume() {
    const { machine, hands, quality, random } = this;
    for (let refusals = 0; refusals < MOST_REFUSALS; refusals++) {
      if (await machine.act('resume')) return;
      if (machine.rows.slice(0, machine.passed).every(({ isOnWeb }) => !isOnWeb)) await machine.wind(3);
      await hands.windBack(Math.max(1, machine.screen.stop.shortBy) + random.between(0, 2) + refusals);
    }
    for (const defect of machine.screen.defects) {
      const { reel, openedOn } = this.stock.find(defect.roll) ?? {};
      if (machine.web.includes(reel ?? openedOn)) continue;
      if (!(await quality.accept(defect))) await machine.act('scrap-roll', { roll: defect.roll });
      if (await machine.act('resume')) return;
    }
    throw new Stuck('the resume is refused');
  }
}
