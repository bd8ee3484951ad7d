/** What the operator does to the web by hand: winding, repairing and cutting. */

import { EVIDENCE } from './machine.ts';

/** How far back from a defect the operator looks over the web, in rows. */
const SIGHT = 8;
const MOST_TRIES = 3;

/** Splits rows into the groups of neighbours that are flawed. */
function flawsAmong(rows) {
  const flaws = [];
  for (const [index, row] of rows.entries()) {
    if (!row.isFlawed) continue;
    if (rows[index - 1]?.isFlawed && rows[index - 1].reel === row.reel) flaws.at(-1).push(row);
    else flaws.push([row]);
  }
  return flaws;
}

export class Hands {
  #tries = new Map();

  constructor(machine) {
    const { job, world, random } = machine;
    Object.assign(this, { machine, job, world, random });
  }

  /** The operator gives up on the same task after a few tries, so that every shift comes to an end. */
  mayTry(task) {
    this.#tries.set(task, (this.#tries.get(task) ?? 0) + 1);
    return this.#tries.get(task) <= MOST_TRIES;
  }

  /** Taps an action that belongs to some work, unless the operator forgets it. */
  async tap(action, fields) {
    return !this.random.chance(this.world.forgets) && this.machine.act(action, fields);
  }

  /** Winds back by hand. The first part, or all of it, may be pulled too fast for the scanner to read. */
  async windBack(rows) {
    const { machine, world, random } = this;
    if (rows <= 0) return;
    const unread = random.chance(world.pullsUnread) ? random.pick([rows, random.between(1, rows)]) : 0;
    await machine.wind(-unread, { isUnread: true });
    await machine.wind(unread - rows);
    // The manual says to set the web position if the count on the screen does not change as the web is wound.
    if (unread > 0 && machine.backwardReads < EVIDENCE && random.chance(0.7)) await this.sayWhereWebIs();
  }

  /** Gives the line the code of the sticker at the scanner, or of the nearest one that is right. */
  async sayWhereWebIs() {
    const { rows, row } = this.machine;
    const distance = (other) => Math.abs(rows.indexOf(other) - rows.indexOf(row));
    const [nearest] = rows
      .filter(
        (other) => other.isOnWeb && other.hasReachedScanner && !other.isFlawed && !other.acceptedIn.has(0),
      )
      .sort((one, other) => distance(one) - distance(other));
    return nearest !== undefined && this.tap('wound-to', { code: nearest.texts[0] });
  }

  /** Winds back until the row with this index is ahead of the scanner, and so are `margin` more stickers. */
  windBackTo(index, margin) {
    const { rows, passed } = this.machine;
    if (index > passed) return undefined;
    return this.windBack(
      rows.slice(Math.max(0, index), passed).filter(({ isOnWeb }) => isOnWeb).length + margin,
    );
  }

  /** Moves the web a few stickers back and forward again, as a hand on the reel does. */
  async rock() {
    const { rows, passed } = this.machine;
    const behind = rows.slice(0, passed).filter(({ isOnWeb }) => isOnWeb).length;
    const swing = Math.min(behind, this.random.between(1, 3));
    await this.machine.wind(-swing);
    await this.machine.wind(swing);
  }

  /** The index of the row that a cause on the screen is about, or -1 if that is not on the machine. */
  locate({ reason, roll, range, expected, code }) {
    const { rows, stock } = this.machine;
    if (reason === 'no-roll') return rows.indexOf(stock.find(roll)?.openedOn.rows[0]);
    const reached = this.#reached();
    const { reel: labelled, openedOn } = stock.find(roll) ?? {};
    const isOnRoll = ({ reel }) => roll === undefined || reel === labelled || reel === openedOn;
    const due = rows.findIndex((row) => isOnRoll(row) && row.due.includes(range?.[0] ?? expected));
    const shown = rows.slice(0, reached).findLastIndex((row) => row.texts.includes(code));
    const found = [due, shown].filter((index) => index >= 0 && index <= reached);
    if (found.length === 0) return -1;
    // If the screen has no roll for the reel that the sticker is on, the line has missed the reel's start.
    const { reel } = rows[Math.min(...found)];
    return stock.knows(reel) ? Math.min(...found) : rows.indexOf(reel.rows[0]);
  }

  /** How many rows have reached the scanner, including any that are absent directly after those. */
  #reached() {
    const { rows } = this.machine;
    const furthest = rows.findLastIndex(({ hasReachedScanner }) => hasReachedScanner);
    const next = rows.findIndex((row, index) => index > furthest && row.isOnWeb);
    return next < 0 ? rows.length : next;
  }

  /** The flaws from a little before the row with this index to the furthest row that has reached the scanner. */
  flawsFrom(index) {
    const { rows } = this.machine;
    let end = this.#reached();
    while (rows[end]?.isFlawed && rows[end - 1]?.isFlawed) end++;
    return flawsAmong(
      rows.slice(Math.max(0, index - SIGHT), end).filter(({ reel }) => reel.order?.isStarted),
    );
  }

  /** Repairs the flaws that are in sight, and winds back far enough for a forward pass over them and over `index`. */
  async rework(index) {
    const { machine, job, random } = this;
    const flaws = this.flawsFrom(index);
    const first = Math.min(index, ...flaws.map(([row]) => machine.rows.indexOf(row)));
    const margin = () => job.copies * random.between(2, 4);
    const windsFirst = random.chance(0.5);
    if (windsFirst) await this.windBackTo(first, margin());
    const from = Math.min(first, ...(await this.#repairAll(flaws)));
    if (!windsFirst || from < first) await this.windBackTo(from, margin());
  }

  /** Returns the index at which each cut begins. */
  async #repairAll(flaws) {
    const cuts = [];
    for (const flaw of flaws) {
      const cut = flaws.length === 1 && this.random.chance(0.25) && (await this.#cutOut(flaw));
      if (cut) cuts.push(this.machine.rows.indexOf(cut[0]));
      else await this.#repair(flaw);
    }
    return cuts;
  }

  /** Cuts out a flaw together with a few numbers before it. Returns the rows, or false if the line refuses that. */
  async #cutOut(flaw) {
    const { machine, random } = this;
    const { reel } = flaw[0];
    const codes = [...new Set(reel.dueIn(0))];
    const flawed = flaw.filter(({ isNumbered }) => isNumbered).map(({ due }) => due[0]);
    if (flawed.length < flaw.length || codes.length < 8) return false;
    const [from, to] = [codes[Math.max(0, codes.indexOf(flawed[0]) - random.between(0, 3))], flawed.at(-1)];
    if (!(await machine.act('remove', { from, to }))) return false;
    const { rows } = reel;
    const cut = rows.slice(
      rows.findIndex(({ due }) => due[0] === from),
      rows.findLastIndex(({ due }) => due[0] === to) + 1,
    );
    for (const row of cut) row.cutOut();
    return cut;
  }

  /** Puts the right stickers in and takes the wrong ones off, and taps the button of each defect that is about them. */
  async #repair(flaw) {
    const { machine } = this;
    const isSurplus = flaw.every(({ due }) => due.length === 0);
    const isAboutFlaw = ({ code, expected, range, mend }) =>
      !mend &&
      flaw.some(({ due, texts }) =>
        isSurplus ? texts.includes(code) : due.includes(range?.[0] ?? expected),
      );
    const defects = machine.screen.defects.filter(isAboutFlaw);
    // If the line has taken a stray for the start of another reel, the button on the screen is Take reel off.
    if (isSurplus && defects.some(({ reel }) => reel)) await this.tap('take-off');
    else for (const { defect } of defects) await this.tap(isSurplus ? 'remove' : 'replace', { defect });
    machine.note(isSurplus ? 'peeled off' : 'repaired');
    for (const row of flaw) row.repair();
  }
}
