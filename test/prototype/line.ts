/**
 * A line that keeps only what was seen and what was claimed, and answers the rewinder's model as the real line does.
 *
 * A forward pass replaces all that was seen from its first read on, and nothing before that. So a wrong sticker stays on
 * record until a pass begins before it, and no other rule is needed for a repair to be proved.
 */
import { isMarker, isQuality, isSpoiled } from '../rewinder/web.ts';
import { ROLL_SIZE } from '../rewinder/worlds.ts';
import { compare, Plan, rollAt } from './compare.ts';
import { FIRST_READS, isSame, positionAfter, startOf } from './locate.ts';

/** After so many stops for a repair that no forward pass has covered, the line runs on and the roll fails. */
const MAX_UNCHECKED = 5;

/** The scanner's position is followed this many stickers beyond the furthest one that was seen. */
const MAX_BY_HAND = 6;

const keyOf = ({ before }) => before.place;

export class PrototypeLine {
  constructor(job, recheck) {
    Object.assign(this, { job, needsProof: recheck === 'required', plan: new Plan(job) });
  }

  #reset() {
    /** The stickers in their order on the web. */
    this.seen = [];
    /** What people have said: `{ how, scan, places, wrong }`. */
    this.claims = [];
    /** The stops so far. Each has the `key` of its defect and its `scan`. */
    this.stops = [];
    this.scans = 0;
    this.stop = { causes: ['startup'], details: [] };
    /** From a standstill until the forward pass has been located: the web as it was known, and where the scanner is on it. */
    this.rest = null;
    this.opened = new Set();
  }

  async answer(input) {
    if (input.reset) this.#reset();
    else if (input.standstill) this.#comeToRest();
    else if (input.scan) this.#read(input.scan);
    else if (input.action === 'resume' && this.#isShort())
      return { ok: false, state: { stop: this.stop }, events: [] };
    else this.#act(input);
    const line = this;
    const state = {
      stop: this.stop,
      get defects() {
        return line.#defects().map((defect) => line.#shown(defect));
      },
    };
    return { ok: true, state, events: this.#events(input) };
  }

  #compare() {
    return compare(this.seen, this.plan, { isCut: this.#isCut, mayLack: this.#mayLack });
  }

  #isSaid = (how, place) => this.claims.some((claim) => claim.how === how && claim.places.includes(place));
  #isCut = (place) => this.#isSaid('cut', place);
  /** A number that was said to be removed is still due if the scanner has been shown it. */
  #mayLack = (place) => this.#isSaid('remove', place) && !this.#isSaid('shown', place);

  /** A repair has been claimed, and the web is not far enough back for a forward pass to see all of it. */
  #isShort() {
    const { known, position } = this.rest;
    const isPassed = ({ before }) => known.findIndex(({ scan }) => scan === before.scan) + 1 < position;
    const defects = this.claims.some(({ how, scan }) => how !== 'shown' && scan >= this.restedAt)
      ? this.#defects()
      : [];
    const isOfThisStop = (defect) =>
      this.stops.some(({ key, scan }) => key === keyOf(defect) && scan >= this.passBegan);
    return (
      this.needsProof &&
      defects.some((one) => one.before.at > 0 && isOfThisStop(one) && isPassed(one) && this.#mayAsk(one))
    );
  }

  #mayAsk(defect) {
    const stops = this.stops.filter(({ key }) => key === keyOf(defect));
    return stops.length <= MAX_UNCHECKED && !(defect.before.scan > stops.at(-1)?.scan);
  }

  /** Spoiled stickers between a roll's last number and the next marker are waste. */
  #isWaste({ before, after, wrong, missing }) {
    const isBetween =
      !this.plan.isNumber(before.place + 1) && (!after || rollAt(after.place) > rollAt(before.place));
    return isBetween && missing.length === 0 && wrong.every(isSpoiled) && !this.job.hasNoMarkers;
  }

  /** Whether everything that is wrong at a defect has been claimed as repaired since it was seen. */
  #isClaimed({ wrong, missing, after }) {
    const scan = Math.max(after?.scan ?? 0, ...wrong.map((sticker) => sticker.scan));
    const since = this.claims.filter((claim) => claim.scan >= scan);
    const isPutIn = (place) => since.some(({ how, places }) => how === 'shown' && places.includes(place));
    const isOff = (sticker) =>
      since.some(
        (claim) =>
          claim.wrong?.includes(sticker.scan) ||
          (claim.how === 'cut' && claim.places.includes(sticker.place)),
      );
    return missing.every(isPutIn) && wrong.every(isOff);
  }

  /** The open defects. A defect whose repair has been claimed stays open only if the job demands proof. */
  #defects(all = this.#compare().defects) {
    return all.filter((defect) => !this.#isWaste(defect) && (this.needsProof || !this.#isClaimed(defect)));
  }

  #shown(defect) {
    const { before, missing } = defect;
    const codes = missing.filter(this.plan.isNumber).map((place) => this.plan.codeAt(place));
    return {
      reason: missing.some((place) => this.plan.codeAt(place) === 'XX') ? 'no-roll' : 'gap',
      roll: rollAt(missing[0] ?? Math.max(0, before.place)) + 1,
      defect: keyOf(defect),
      expected: this.plan.codeAt(missing[0] ?? before.place + 1),
      range: codes.length > 0 ? [codes[0], codes.at(-1)] : undefined,
    };
  }

  #comeToRest() {
    // The codes that are missing or due are put in their places too, so that a read of one tells where the web is.
    const { good, defects } = this.#compare();
    const known = [...this.seen];
    const unseen = (place) => ({ text: this.plan.codeAt(place), place });
    for (const { before, after, missing } of defects.toReversed())
      if (after) known.splice(missing[0] === 0 ? before.at + 1 : after.at, 0, ...missing.map(unseen));
    const position = known.length;
    const due = Array.from({ length: MAX_BY_HAND }, (_, ahead) => (good.at(-1)?.place ?? -1) + 1 + ahead);
    known.push(...due.filter((place) => this.plan.isPrinted(place)).map(unseen));
    this.rest = { known, position, reads: null };
    this.restedAt = this.scans;
  }

  #read(text) {
    const { rest } = this;
    const sticker = { text, scan: ++this.scans };
    if (rest && !rest.reads) return this.#readByHand(sticker);
    if (rest) {
      rest.reads.push(sticker);
      const texts = rest.reads.map((read) => read.text);
      // If the web has not been touched, the sticker that was read last cannot come again, so its code is a duplicate.
      const isRepeat = !rest.isTouched && texts[0] === rest.known[rest.position - 1]?.text;
      const before = rest.known.slice(
        0,
        isRepeat ? rest.position : startOf(rest.known, rest.position, texts),
      );
      this.seen = [...before.filter(({ scan }) => scan), ...rest.reads];
      this.passBegan = rest.reads[0].scan;
      if (rest.reads.length === FIRST_READS) this.rest = null;
    } else this.seen.push(sticker);
    this.#stopIfNew(sticker);
  }

  #readByHand({ text, scan }) {
    const { rest } = this;
    rest.isTouched = true;
    const at = positionAfter(rest.known, rest.position, text);
    const { place } = rest.known[at] && isSame(rest.known[at], text) ? rest.known[at] : {};
    // A missing sticker may be in somebody's hand, so it says nothing about the position.
    if (place !== undefined) this.claims.push({ how: 'shown', scan, places: [place] });
    else rest.position = at;
  }

  #stopIfNew(sticker) {
    if (isQuality(sticker) && !this.stops.some(({ key }) => key === 'block'))
      this.#halt('quality-control', 'block');
    const lastClaim = this.claims.at(-1)?.scan ?? 0;
    for (const defect of this.#defects()) {
      const key = keyOf(defect);
      const stops = this.stops.filter((stop) => stop.key === key);
      const isWhole = defect.before.scan >= this.passBegan;
      const isSeenAgain = isWhole || defect.wrong.some(({ scan }) => scan >= this.passBegan);
      const isAttended = stops.length > 0 && stops.at(-1).scan < this.passBegan;
      if (stops.length === 0 || (isAttended && isSeenAgain && stops.at(-1).scan <= lastClaim))
        this.#halt('gap', key);
      else if (isAttended && !isWhole && this.needsProof && this.#mayAsk(defect))
        this.#halt('unchecked', key, this.seen.length - defect.before.at);
    }
  }

  #halt(reason, key, windBack = 0) {
    this.stops.push({ key, scan: this.scans });
    this.stop = {
      causes: [...(this.stop?.causes ?? []), reason],
      details: [],
      windBack: Math.max(windBack, this.stop?.windBack ?? 0),
    };
  }

  #act({ action, from, to, roll }) {
    const scan = this.scans;
    if (action === 'stop') this.#halt('operator');
    if (action === 'resume') {
      this.stop = null;
      this.rest.reads = [];
    }
    if (action !== 'replace' && action !== 'remove') return;
    if (from) {
      const [first, last] = [from, to].map((code) => this.plan.placeOf(code, roll - 1));
      const places = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
      const within = this.#defects().filter(
        ({ before, after }) => before.place <= last && (after?.place ?? Infinity) >= first,
      );
      return this.claims.push({
        how: 'cut',
        scan,
        places,
        wrong: within.flatMap(({ wrong }) => wrong.map((one) => one.scan)),
      });
    }
    const open = this.#defects();
    const isTaken = (defect) =>
      this.claims.some((claim) => claim.key === keyOf(defect) && claim.scan >= this.restedAt);
    const defect = open.find((one) => !isTaken(one)) ?? open.at(-1);
    if (!defect) return;
    // If a spoiled sticker lay where a number should have been, that one number is removed with it.
    const displaced = defect.after ? defect.missing.slice(0, 1) : [defect.before.place + 1];
    const lost = defect.wrong.length === 0 ? defect.missing : defect.wrong.every(isSpoiled) ? displaced : [];
    this.claims.push({
      how: action,
      scan,
      key: keyOf(defect),
      places: action === 'remove' ? lost : [],
      wrong: defect.wrong.map((one) => one.scan),
    });
  }

  /** The verdicts are worked out anew whenever the model could look at them. */
  #events(input) {
    const { good, defects } = this.#compare();
    const open = this.#defects(defects);
    const reach = good.at(-1)?.place ?? -1;
    const events = [];
    for (let roll = 0; reach >= 0 && roll <= Math.min(rollAt(reach), this.job.rolls); roll++) {
      const about = {
        roll: roll + 1,
        marker: good.find((one) => isMarker(one) && rollAt(one.place) === roll)?.text,
      };
      const isOwn = (place) => rollAt(place) === roll && this.plan.isNumber(place);
      const said = (place) => this.#isCut(place) || this.#mayLack(place);
      let next = reach + 1;
      while (rollAt(next) === roll && (!this.plan.isPrinted(next) || said(next))) next++;
      const isOver = rollAt(next) > roll;
      if (!this.opened.has(roll)) events.push({ type: 'roll-opened', ...about });
      this.opened.add(roll);
      if (!isOver && input.action !== 'close-roll' && !this.opened.has(`closed ${roll}`)) continue;
      this.opened.add(`closed ${roll}`);
      const concerns = ({ before, after, missing, wrong }) =>
        missing.some((place) => rollAt(place) === roll) ||
        (wrong.length > 0 &&
          (rollAt(Math.max(0, before.place)) === roll ||
            (this.job.hasNoMarkers && after && rollAt(after.place) === roll)));
      const trusted = defects.filter((defect) => !open.includes(defect)).flatMap(({ missing }) => missing);
      const count = [...good.map(({ place }) => place), ...trusted].filter(isOwn).length;
      const status = !isOver || open.some(concerns) ? 'fail' : 'reworked';
      const none = {
        removedCount: 0,
        unread: 0,
        defects: 0,
        openDefects: 0,
        replaced: 0,
        splices: 0,
        strayCount: 0,
      };
      events.push({
        type: 'roll-closed',
        ...about,
        status,
        count: ROLL_SIZE,
        good: count,
        missingCount: ROLL_SIZE - count,
        ...none,
      });
    }
    return events;
  }
}
