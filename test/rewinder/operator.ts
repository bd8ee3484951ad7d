/**
 * The person at the machine. They look at the web and at the screen, repair what they find, and never accept a defect.
 * The probabilities in worlds.ts say how often they make mistakes.
 */

import { isMarker, isQuality, isSpoiled } from './web.ts';

/** How far back from a stop the operator looks over the web, in stickers. */
const SIGHT = 8;
const MOST_TRIES = 4;
const MOST_REFUSALS = 12;
const ROUTINE = ['quality-control', 'end-of-roll', 'startup'];

export class Operator {
  #tries = new Map();

  constructor(machine) {
    const { web, world, job, random } = machine;
    Object.assign(this, { machine, web, world, job, random });
  }

  /** Deals with the stop that the sticker at `stopX` caused. Returns false if the line cannot be resumed. */
  async attend(stopX) {
    const { causes, details } = this.machine.state.stop;
    if (details.some(({ reel }) => reel === 'uncertain' || reel === 'duplicate'))
      await this.#sayItIsTheSameRoll(details);
    if (causes.includes('quality-control') && this.job.pullsBlock) {
      for (const sticker of this.web.stickers.filter(isQuality)) this.web.peel(sticker);
    }
    if (!causes.every((cause) => ROUTINE.includes(cause))) await this.#rework(stopX);
    return this.resume();
  }

  /** Resumes the line. After each refusal, the operator winds further back and tries again. */
  async resume() {
    const { machine, web, random } = this;
    for (let refusals = 0; refusals < MOST_REFUSALS; refusals++) {
      if (await machine.resume()) return true;
      if (web.passed === 0) await machine.wind(3);
      await machine.wind(-Math.max(1, machine.state.stop?.shortBy ?? 3) - random.between(0, 2) - refusals);
    }
    return false;
  }

  /** The line has asked whether this is a second reel, or has taken it for one. On this rewinder it never is. */
  async #sayItIsTheSameRoll(details) {
    const { machine, web } = this;
    if (details.some(({ reel, roll }) => reel === 'duplicate' && roll))
      await machine.send({ action: 'take-off' });
    const code = web.stickers.slice(0, web.passed).findLast(({ text }) => /^(NN|L)\d+$/.test(text))?.text;
    if (code) await machine.send({ action: 'wound-to', code });
  }

  /** The operator gives up on the same task after a few tries, so that every web comes to an end. */
  #mayTry(what) {
    this.#tries.set(what, (this.#tries.get(what) ?? 0) + 1);
    return this.#tries.get(what) <= MOST_TRIES;
  }

  /**
   * Finds the flaws near the stop, winds back past the last good sticker, and repairs them. The repair may come part of
   * the way through the winding. A botch is too little winding, a repair that is not done, or one at the wrong
   * position.
   */
  async #rework(stopX) {
    const { machine, web, world, random } = this;
    const { causes, windBack } = machine.state.stop;
    const advisedX = causes.includes('unchecked') && windBack > 0 ? this.#xOf(web.passed - windBack) : stopX;
    if (random.chance(world.rocksWeb)) await this.#rock();

    const locationX = Math.min(advisedX, this.#xOf(web.indexAt(stopX) - 1), ...this.#locationsOnScreen());
    const [fromX, toX] = [this.#xOf(web.indexAt(locationX) - SIGHT), machine.furthestX + 1];
    const flaws = web
      .flaws()
      .filter(({ before, after }) => (after?.x ?? before.x + SIGHT) >= fromX && before.x < toX)
      .filter(({ roll, before, label }) => this.#mayTry(`repair ${roll} ${before.text} ${label?.lane}`));
    const lastGoodX = Math.min(locationX, ...flaws.map(({ before }) => before.x));

    const isBotched = random.chance(world.botches);
    const botch = isBotched && random.pick(['too-little', 'too-little', 'not-done', 'wrong-position']);
    const margin = random.between(1, 3);
    const farEnough = () => web.passed - web.indexAt(lastGoodX) + margin;
    const distance = Math.max(
      0,
      botch === 'too-little' ? random.between(0, farEnough() - margin - 1) : farEnough(),
    );
    const beforeRepair = random.pick([distance, random.between(0, distance)]);

    await this.#windBack(beforeRepair);
    await this.#repeatCuts();
    const botched = random.pick(flaws);
    for (const flaw of flaws) await this.#repair(flaw, flaw === botched && botch, flaws);
    if (flaws.length === 0 && random.chance(world.givesWrongAction)) await this.#tap('replace', flaws);
    await this.#windBack(botch === 'too-little' ? distance - beforeRepair : farEnough());
  }

  #xOf(index) {
    const { stickers } = this.web;
    return stickers[Math.max(0, Math.min(index, stickers.length - 1))].x;
  }

  /** The `x` of the last good sticker before each open defect that the screen lists. */
  #locationsOnScreen() {
    const { machine, web } = this;
    return machine.state.defects.flatMap(({ reason, roll: id, range, expected, defect }) => {
      const roll = machine.rollOf.get(id);
      if (roll === undefined || !this.#mayTry(`look ${defect}`)) return [];
      const stickers = web.stickers.filter((sticker) => sticker.roll === roll);
      if (reason === 'no-roll') return [this.#xOf(web.indexAt(stickers[0].x) - 1)];
      const code = range?.[0] ?? expected ?? '';
      if (isQuality({ text: code })) return stickers.filter(isQuality).map(({ x }) => x - 1);
      const { codes } = web.plans[roll];
      if (!codes.includes(code)) return [];
      const earlier = codes.slice(0, codes.indexOf(code)).reverse();
      const found = earlier.map((text) => stickers.find((sticker) => sticker.text === text)).find(Boolean);
      return [(found ?? stickers[0]).x];
    });
  }

  /** Moves the web a few stickers one way and back again, as a hand on the reel does. */
  async #rock() {
    for (let times = this.random.between(1, 2); times > 0; times--) {
      const swing = this.random.between(1, 3) * this.random.pick([1, -1]);
      const from = this.web.passed;
      await this.machine.wind(swing);
      await this.machine.wind(from - this.web.passed);
    }
  }

  /** Winds back by hand. The first part may be pulled too fast for the scanner to read. */
  async #windBack(stickers) {
    const { machine, world, random } = this;
    if (stickers <= 0) return;
    const unread = random.chance(world.pullsUnread) ? random.between(1, stickers) : 0;
    const slow = random.between(0, stickers - unread);
    await machine.wind(-unread, { isUnread: true });
    await machine.wind(-slow);
    if (random.chance(world.rocksWeb)) await this.#rock();
    await machine.wind(-(stickers - unread - slow));
  }

  async #tap(action, flaws) {
    const { ok } = await this.machine.send({ action });
    // The line takes Remove to mean that the defect's numbers are gone, even if the operator tapped it by mistake.
    if (ok && action === 'remove') {
      for (const { roll } of flaws) this.web.plans[roll].hadRemoval = true;
      for (const { roll, missing, label } of flaws)
        for (const code of label ? [label.row.text] : missing) this.web.plans[roll].removedBySlip.add(code);
    }
    return ok;
  }

  async #declareCut(roll, from, to) {
    const id = [...this.machine.rollOf].findLast(([, webRoll]) => webRoll === roll)?.[0];
    return id !== undefined && (await this.machine.send({ action: 'remove', roll: id, from, to })).ok;
  }

  /** Declares a cut again if the line still lists its numbers as missing. */
  async #repeatCuts() {
    for (const { roll: id, range } of this.machine.state.defects) {
      const roll = this.machine.rollOf.get(id);
      if (range?.every((code) => this.web.plans[roll]?.gone.has(code)))
        await this.#declareCut(roll, ...range);
    }
  }

  /**
   * Removes the missing numbers from the roll instead of replacing them, and sometimes cuts out their two neighbours as
   * well. Returns false if the line refuses the action.
   */
  async #cutOut({ roll, before, after, wrongStickers, missing }, isOnlyFlaw) {
    const { machine, web, random } = this;
    const { codes, gone } = web.plans[roll];
    const isInside = !isMarker(before) && after && !after.text.startsWith('EE');
    const ends = isOnlyFlaw && isInside && random.chance(0.5) ? [before, after] : [];
    const [from, to] = ends.length > 0 ? [before.text, after.text] : [missing[0], missing.at(-1)];
    const isOneBadSticker =
      isOnlyFlaw && machine.state.defects.length === 1 && missing.length === 1 && wrongStickers.length === 1;
    const isPlain =
      isOneBadSticker && ends.length === 0 && isSpoiled(wrongStickers[0]) && wrongStickers[0].text;
    if (!(await (isPlain ? this.#tap('remove', []) : this.#declareCut(roll, from, to)))) return false;
    for (const code of codes.slice(codes.indexOf(from), codes.indexOf(to) + 1)) gone.add(code);
    for (const sticker of [...wrongStickers, ...ends]) web.peel(sticker);
    return true;
  }

  /**
   * Replaces one label of a row, or peels it off for good. If the repair is botched, the new label may be stuck over
   * the one in the row before or after.
   */
  async #repairLabel({ roll, label: { row, lane, code } }, botch) {
    const { machine, web, world, random } = this;
    if (!web.stickers.includes(row)) return;
    const plan = web.lanes[lane].plans[roll];
    const tap = async (action, more) => (await machine.send({ action, lane: lane + 1, ...more })).ok;
    if (plan.gone.has(code)) return web.lanes[lane].peel(web.labelAt(row, lane));
    const listed = machine.state.defects.filter((defect) => defect.lane === lane + 1);
    const mayPeel =
      !botch && web.isSpoiledAt(row, lane) && listed.length === 1 && listed[0].expected === row.text;
    if (mayPeel && random.chance(0.15) && (await tap('remove', { defect: listed[0].defect }))) {
      plan.gone.add(code);
      plan.hadRemoval = true;
      return web.lanes[lane].peel(web.labelAt(row, lane));
    }
    const givesNoAction = random.chance(world.givesNoAction);
    const action = random.chance(world.givesWrongAction) ? 'remove' : 'replace';
    if (!givesNoAction && (await tap(action)) && action === 'remove') {
      plan.hadRemoval = true;
      plan.removedBySlip.add(code);
    }
    if (random.chance(givesNoAction ? 0.3 : 0.9) && !random.chance(world.missByHand))
      await machine.show(row.text, roll, lane);
    if (botch === 'not-done') return;
    const beside = web.stickers[web.stickers.indexOf(row) + random.pick([-1, 1])];
    web.putLabel(botch === 'wrong-position' && beside?.text?.startsWith('NN') ? beside : row, lane, code);
  }

  async #repair(flaw, botch, flaws) {
    if (flaw.label) return this.#repairLabel(flaw, botch);
    const { machine, web, world, random } = this;
    const { before, wrongStickers, missing } = flaw;
    const isBotched = botch === 'not-done' || botch === 'wrong-position';
    const mayCut = missing.length > 0 && !isBotched && !missing.at(-1).startsWith('EE');
    if (mayCut && random.chance(0.15) && (await this.#cutOut(flaw, flaws.length === 1))) return;

    const [rightAction, wrongAction] = missing.length > 0 ? ['replace', 'remove'] : ['remove', 'replace'];
    const givesNoAction = random.chance(world.givesNoAction);
    if (!givesNoAction)
      await this.#tap(random.chance(world.givesWrongAction) ? wrongAction : rightAction, flaws);
    if (random.chance(givesNoAction ? 0.3 : 0.9)) {
      for (const code of missing) {
        if (!random.chance(world.missByHand)) await machine.show(code, flaw.roll);
      }
    }

    if (botch === 'not-done') {
      if (missing.length > 0 && random.chance(0.5)) for (const sticker of wrongStickers) web.peel(sticker);
      return;
    }
    let index = web.indexAt(wrongStickers[0]?.x ?? before.x + 1e-9);
    if (botch === 'wrong-position' && missing.length === 0) {
      const neighbour = web.stickers[index + random.pick([-1, wrongStickers.length])];
      if (neighbour && !/^(XX|QC|EE)/.test(neighbour.text)) web.peel(neighbour);
      return;
    }
    for (const sticker of wrongStickers) web.peel(sticker);
    if (botch === 'wrong-position') {
      index = Math.max(1, Math.min(web.stickers.length, index + random.pick([-3, -2, -1, -1, 1, 1, 2, 3])));
      while (web.stickers[index] && isQuality(web.stickers[index])) index++;
    }
    for (const code of missing) web.stickOn(index++, code);
  }
}
