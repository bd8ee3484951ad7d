/**
 * The web and the rewinder for jobs with lanes. Whole rows are misprinted, wound and spliced in the same way as the
 * stickers of a single lane. In addition, single labels within a row are misprinted. Each lane is also kept as a `Web`
 * of its own, so that its roll can be judged like any other.
 */

import { Rewinder } from './rewinder.ts';
import { isSpoiled, Web } from './web.ts';
import { numbered } from './worlds.ts';

const NO_READ = 'NOREAD';
const isNumber = (text) => /^NN\d+$/.test(text ?? '');

/** The code that `lane` has in the row where the first lane has `text`. Lanes count from 0 here. */
function inLane(text, lane, job) {
  return isNumber(text) ? numbered(Number(text.slice(2)) + lane * job.settings.lanes.offset) : text;
}

/** The ways to misprint one label. Each returns the text that is printed instead of `code`. */
const misprints = {
  garbled: (code) => `${code.slice(0, 3)}?${code.slice(4)}`,
  blank: () => null,
  ownLane: (_code, lane, near, job) => inLane(near, lane, job),
  otherLane: (_code, lane, near, job, random) =>
    inLane(near, (lane + random.between(1, job.lanes - 1)) % job.lanes, job),
};

/** Its `stickers` are whole rows, each named by the first lane's code. `lanes` holds the single labels. */
export class WideWeb extends Web {
  constructor(printed, job, random) {
    super(printed);
    this.job = job;
    this.lanes = Array.from({ length: job.lanes }, (_, lane) => {
      const plans = this.plans.map(({ marker, codes }) => ({
        marker,
        codes: codes.map((code) => inLane(code, lane, job)),
        gone: new Set(),
        removedBySlip: new Set(),
      }));
      const stickers = this.stickers.map((row) => ({ ...row, text: inLane(row.text, lane, job) }));
      return new Web({ plans, stickers });
    });
    for (let roll = 0; roll < job.rolls; roll++) {
      const rows = this.stickers.filter((row) => row.roll === roll && isNumber(row.text));
      for (let left = random.between(1, 3); left > 0; left--) {
        const index = random.chance(0.15)
          ? random.pick([0, rows.length - 1])
          : random.between(0, rows.length - 1);
        const lane = random.between(0, job.lanes - 1);
        const near = (rows[index + random.between(-4, 4)] ?? random.pick(rows)).text;
        const misprint = random.pick(Object.values(misprints));
        this.labelAt(rows[index], lane).text = misprint(
          this.codeAt(rows[index], lane),
          lane,
          near,
          job,
          random,
        );
      }
    }
  }

  labelAt({ x }, lane) {
    return this.lanes[lane].stickers.find((label) => label.x === x);
  }

  codeAt({ text }, lane) {
    return inLane(text, lane, this.job);
  }

  /** The first lane's code in the row where `lane` has `code`. */
  rowCodeOf(code, lane) {
    return inLane(code, -lane, this.job);
  }

  /** The flaws of whole rows, followed by each wrong label in a row that is otherwise correct. */
  flaws() {
    const rowFlaws = super.flaws();
    const labelFlaws = this.stickers.flatMap((row, index) => {
      if (!isNumber(row.text) || rowFlaws.some(({ wrongStickers }) => wrongStickers.includes(row))) return [];
      const [before, after] = [this.stickers[index - 1], this.stickers[index + 1]];
      return this.lanes.flatMap(({ plans }, lane) => {
        const code = this.codeAt(row, lane);
        const due = plans[row.roll].gone.has(code) ? undefined : code;
        const isRight = this.labelAt(row, lane)?.text === due;
        return isRight
          ? []
          : { roll: row.roll, before, after, wrongStickers: [], missing: [], label: { row, lane, code } };
      });
    });
    return [...rowFlaws, ...labelFlaws];
  }

  /** Copies the removals that the operator has declared for whole rows into each lane's plan. */
  copyRemovalsToLanes() {
    for (const [lane, { plans }] of this.lanes.entries())
      for (const [roll, plan] of this.plans.entries()) {
        for (const key of ['gone', 'removedBySlip'])
          for (const code of plan[key]) plans[roll][key].add(inLane(code, lane, this.job));
        plans[roll].hadRemoval ||= plan.hadRemoval;
      }
  }

  peel(row) {
    if (this.stickers.includes(row))
      for (const [lane, web] of this.lanes.entries()) web.peel(this.labelAt(row, lane));
    super.peel(row);
  }

  stickOn(wantedIndex, text) {
    const before = new Set(this.stickers);
    super.stickOn(wantedIndex, text);
    const row = this.stickers.find((candidate) => !before.has(candidate));
    for (const lane of this.lanes.keys()) this.putLabel(row, lane, this.codeAt(row, lane));
  }

  /** Sticks a label into one lane of a row, and peels off any label that was there. */
  putLabel(row, lane, text) {
    const web = this.lanes[lane];
    web.peel(this.labelAt(row, lane));
    const index = web.indexAt(row.x);
    web.stickers.splice(index, 0, { text, roll: row.roll, x: row.x, isInDoubt: true });
    if (this.stickers.indexOf(row) < this.passed) web.passed++;
    if (web.stickers[index + 1]) web.stickers[index + 1].isInDoubt = true;
  }

  isSpoiledAt(row, lane) {
    const label = this.labelAt(row, lane);
    return label !== undefined && isSpoiled(label);
  }
}

/**
 * Has one `Rewinder` for each lane, so that each label is read or missed independently. It collects their reads, and
 * sends each row to the line as one scan.
 */
export class WideRewinder {
  log = [];
  furthestX = -1;
  #reads = [];

  constructor(line, web, world, job, random) {
    Object.assign(this, { line, web, world, job, random });
    const reader = {
      answer: async ({ scan }) => {
        if (scan !== undefined) this.#reads.push(scan);
        return { ok: true, events: [] };
      },
    };
    this.lanes = web.lanes.map((lane) => new Rewinder(reader, lane, world, job, random));
    for (const lane of this.lanes) lane.readsAgain = this.lanes[0].readsAgain;
    // Some readers leave a failed read out of the row. Others send NOREAD at its end.
    this.reportsFailedReads = random.chance(0.5);
    this.breaches = this.lanes[0].breaches;
    for (const lane of this.lanes) lane.breaches = this.breaches;
  }

  get hasRunOut() {
    return this.web.passed === this.web.stickers.length;
  }

  get rollOf() {
    return new Map(this.lanes.flatMap(({ rollOf }) => [...rollOf]));
  }

  get verdicts() {
    return new Map(this.lanes.flatMap(({ verdicts }) => [...verdicts]));
  }

  /** The line's state, with each defect's codes changed to the first lane's, because the operator looks for rows. */
  get state() {
    const { web, screen } = this;
    return {
      get stop() {
        return screen.stop;
      },
      get defects() {
        return screen.defects.map(({ lane, expected, range, ...defect }) => ({
          ...defect,
          lane,
          expected: web.rowCodeOf(expected, lane - 1),
          range: range?.map((code) => web.rowCodeOf(code, lane - 1)),
        }));
      },
    };
  }

  async send(input, how) {
    const answer = await this.line.answer(input);
    this.screen = answer.state;
    this.log.push({ input, how, ok: answer.ok, error: answer.error, events: answer.events });
    for (const event of answer.events) this.lanes[event.lane - 1]?.noteEvent(event);
    return answer;
  }

  /** Calls `move` for each lane that has a label in the row, and sends their reads as one scan in a random order. */
  async #inEachLane(row, how, move) {
    this.web.copyRemovalsToLanes();
    this.furthestX = Math.max(this.furthestX, row?.x ?? -1);
    for (const [laneIndex, lane] of this.lanes.entries())
      if (!row || this.web.labelAt(row, laneIndex)) await move(lane, laneIndex);
    const codes = [];
    for (const code of this.#reads.splice(0)) codes.splice(this.random.between(0, codes.length), 0, code);
    if (codes.length === 0) return;
    const failures = this.reportsFailedReads ? Array(this.lanes.length - codes.length).fill(NO_READ) : [];
    await this.send({ scan: [...codes, ...failures].join() }, how);
  }

  advance() {
    return this.#inEachLane(this.web.stickers[this.web.passed++], 'forward', (lane) => lane.advance());
  }

  /** Holds a new row up to the scanner. With `onlyLane`, only that lane's label is shown. */
  show(text, roll, onlyLane) {
    return this.#inEachLane(
      null,
      'shown',
      (lane, laneIndex) =>
        (onlyLane ?? laneIndex) === laneIndex && lane.show(this.web.codeAt({ text }, laneIndex), roll),
    );
  }

  async brake() {
    for (let left = this.random.between(0, 8); left > 0 && !this.hasRunOut; left--) await this.advance();
    await this.send({ standstill: true });
  }

  async wind(rows, options) {
    const { web } = this;
    for (let left = Math.abs(rows); left > 0; left--) {
      const isBeyondEnd = rows > 0 ? this.hasRunOut : web.passed === 0;
      const row = isBeyondEnd ? null : web.stickers[rows > 0 ? web.passed++ : --web.passed];
      await this.#inEachLane(row, 'hand', (lane) => lane.wind(Math.sign(rows), options));
      if (isBeyondEnd) return;
    }
  }

  async resume() {
    const { ok } = await this.send({ action: 'resume' });
    if (ok) for (const lane of this.lanes) await lane.resume();
    return ok;
  }
}
