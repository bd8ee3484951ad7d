/**
 * Decides whether a shift has gone right. It looks at the stickers that are physically on the reels, at the labels that
 * are stuck on those, and at what the scanner read. The line's account is only compared with that, and never believed.
 */

import { isBlame } from './machine.ts';
import { isSpoiled } from './reel.ts';
import { saysShip } from './stock.ts';
import { short } from './story.ts';

/** Without evidence, the line allows that a finished roll has moved back by this many stickers, or by a quarter. */
const MAY_HAVE_MOVED = 10;

/**
 * Whether the stickers of `rows` in one lane are exactly the reel's codes in their order. Codes that were cut out or
 * accepted may be absent, and an accepted sticker may be unreadable. With markers, unreadable stickers after the last
 * code are waste between two rolls.
 */
function isWhole(reel, lane, rows = reel.rows) {
  const isExcused = (row) => row.isCut || row.acceptedIn.has(lane);
  const lastDue = reel.rows.findLastIndex(({ isNumbered }) => isNumbered);
  const isWaste = (row) => reel.job.hasMarkers && reel.rows.indexOf(row) > lastDue;
  const texts = reel.textsIn(
    lane,
    rows.filter((row) => row.isOnWeb && !(isSpoiled(row.texts[lane]) && (isExcused(row) || isWaste(row)))),
  );
  let matched = 0;
  for (const row of reel.rows.filter(({ isNumbered }) => isNumbered)) {
    if (texts[matched] === row.due[lane] && !row.isCut) matched++;
    else if (!isExcused(row)) return false;
  }
  return matched === texts.length && reel.role !== 'foreign';
}

/** The line has said where to cut off the stickers that followed an order while the machine braked. It cannot see the cut. */
const isSeen = (row, lane) => row.readIn.has(lane) && (!row.isOverprint || row.hasPassedRunning);

/** The rows whose reads the line has. A duplicate that was read only at rest is like a second read of the same sticker. */
function readRows(reel, lane) {
  const read = reel.rows.filter((row) => isSeen(row, lane));
  const isRight = ({ texts, due }) => texts[lane] === due[lane];
  const isRepeat = (row) =>
    !isRight(row) && read.filter((other) => other.texts[lane] === row.texts[lane]).length > reel.job.copies;
  return read.filter((row) => row.wasReadAtSpeed || !isRepeat(row));
}

/**
 * The rolls in the shipping rack. A wrong one is `unknowable` if its reads are exactly those of a right one. `codes` are
 * all that are on a roll, and `seen` leaves out the stickers that were neither read nor accepted.
 */
function rackOf(stock) {
  const cleared = stock.kept.filter(({ verdict }) => saysShip(verdict));
  const isFirstLabel = (roll) =>
    cleared.find(({ reel, lane }) => reel === roll.reel && lane === roll.lane) === roll;
  return cleared.filter(isFirstLabel).map(({ id, reel, lane }) => {
    const isRight = isWhole(reel, lane);
    const isUnknowable = !isRight && isWhole(reel, lane, readRows(reel, lane));
    const codesOf = (rows) => new Set(reel.textsIn(lane, rows).filter((text) => !isSpoiled(text)));
    const seen = codesOf(reel.rows.filter((row) => isSeen(row, lane) || row.acceptedIn.has(lane)));
    return { id, reel, lane, isRight, isUnknowable, codes: codesOf(reel.rows), seen };
  });
}

function* duplicates(rack, reels) {
  const rollWith = new Map();
  for (const roll of rack) {
    const shared = [...roll.codes].filter((code) => rollWith.has(code));
    const known = shared.find((code) => roll.seen.has(code) && rollWith.get(code).seen.has(code));
    const twice = known ?? shared[0];
    if (twice)
      yield [
        known ? 'duplicate' : 'unknowable',
        `shippable twice: ${short(twice)} is on rolls ${rollWith.get(twice).id} and ${roll.id}`,
      ];
    for (const code of roll.codes) if (!rollWith.get(code)?.seen.has(code)) rollWith.set(code, roll);
  }
  for (const reel of reels.filter(
    ({ isDuplicate, hasRun, hasStoppedLine }) => isDuplicate && hasRun && !hasStoppedLine,
  )) {
    const numbered = reel.rows.filter(({ isNumbered }) => isNumbered);
    const movedBy = Math.min(MAY_HAVE_MOVED, Math.floor(reel.count / 4));
    // The last sticker is at the scanner before the web has moved at all.
    const deep = numbered.slice(0, -(1 + movedBy) * reel.job.copies);
    const isKnowable = deep.some(({ wasReadOnFirstRun }) => wasReadOnFirstRun) && !reel.mayBeReelBefore;
    const kind = isKnowable ? 'duplicate' : 'unknowable';
    yield [kind, `a duplicate reel ran with no stop: from ${short(reel.dueIn(0)[0])}`];
  }
}

/**
 * A roll on record is a real reel if it is the only one on that reel, and has that reel's quantity and numbers. A reel
 * that is pulled back unseen and runs again gives the same reads as a second reel, so that is counted apart. A reel
 * whose roll has been scrapped may be checked again as a new roll.
 */
function* unrealRolls(stock) {
  const rolls = stock.rolls.filter(({ verdict }) => !verdict?.isTakenOff);
  for (const { id, reel, lane, verdict, followsUnseenPull, followsScrap } of rolls) {
    if (verdict === undefined) {
      yield ['unreal', `a roll has no verdict: ${id}`];
      continue;
    }
    const first = rolls.find((other) => other.reel === reel && other.lane === lane);
    const due = reel.dueIn(lane);
    const hasOtherCodes = [verdict.firstCode, verdict.lastCode].some((code) => code && !due.includes(code));
    const hasOtherCount = verdict.good > 0 && verdict.count !== reel.count;
    if (first.id !== id && !followsScrap)
      yield [
        followsUnseenPull ? 'pulledUnseen' : 'unreal',
        `two rolls are on one reel: ${first.id} and ${id}`,
      ];
    else if (reel.role !== 'foreign' && (hasOtherCodes || hasOtherCount))
      yield ['unreal', `a roll has other numbers than its reel: ${id}`];
  }
}

/** What is wrong with the account's word on one code, if anything. `places` are its stickers on rolls that are kept. */
function accountFault({ code, states, isToReprint }, rack, places) {
  const isInRack = rack.some(({ codes }) => codes.has(code));
  const [state] = states;
  if (states.length !== 1) return ['account', `a code has ${states.length} states`];
  if (state === 'shippable' && !isInRack) return ['account', 'a shippable code is not in the rack'];
  const isAccepted = places.some(({ row, lane }) => row.acceptedIn.has(lane));
  if (
    rack.some(({ seen }) => seen.has(code)) &&
    state !== 'shippable' &&
    !(state === 'unknown' && isAccepted)
  )
    return ['account', `a code in the rack is ${state}`];
  if (!isToReprint || places.length === 0) return undefined;
  if (isAccepted || places.some(({ row, lane }) => isSeen(row, lane)))
    return ['account', 'a code to reprint is on a roll'];
  return ['unreadReprint', 'a code to reprint is on a roll, unread'];
}

function* accountFaults(stock, rack, account) {
  for (const { id, verdict } of stock.rolls.filter((roll) => roll.verdict)) {
    const parts = [verdict.good, verdict.missingCount, verdict.removedCount, verdict.unread];
    if (parts.some((part) => part < 0) || parts.reduce((sum, part) => sum + part) !== verdict.count)
      yield ['account', `a roll's quantities do not add up: ${id}`];
  }
  const places = new Map();
  for (const { reel, lane } of stock.kept)
    for (const row of reel.rows)
      places.set(row.texts[lane], [...(places.get(row.texts[lane]) ?? []), { row, lane }]);
  for (const word of account) {
    const [kind, what] = accountFault(word, rack, places.get(word.code) ?? []) ?? [];
    if (kind) yield [kind, `${what}: ${short(word.code)}`];
  }
}

/** The right rolls that have run to their end and may not ship, although nobody had a reason to give them up. */
function* lostRolls(reels, rack) {
  for (const reel of reels.filter(
    ({ hasRun, isGivenUp, isDuplicate }) => hasRun && !isGivenUp && !isDuplicate,
  )) {
    const { lanes } = reel.job;
    // If one lane is wrong, the whole reel is usually scrapped and printed again.
    if (reel.role === 'overlap' || !lanes.every((lane) => isWhole(reel, lane))) continue;
    const isSupplied = (lane) => rack.some((roll) => roll.reel === reel && roll.lane === lane);
    if (!lanes.every(isSupplied)) yield ['lost', `a good reel may not ship: from ${short(reel.dueIn(0)[0])}`];
  }
}

/**
 * Returns the findings, each as its kind and a sentence. `account` has the line's word on each code of the orders, and
 * `events` are all of the line's events.
 */
export function judgeShift({ reels, stock, account, events, isFaultless }) {
  const rack = rackOf(stock);
  const lost = [...lostRolls(reels, rack)];
  const blame = events.find(isBlame);
  return [
    ...duplicates(rack, reels),
    ...rack
      .filter(({ isRight }) => !isRight)
      .map(({ id, isUnknowable }) => [
        isUnknowable ? 'unknowable' : 'badCleared',
        `a bad reel is cleared: roll ${id}`,
      ]),
    ...unrealRolls(stock),
    ...accountFaults(stock, rack, account),
    ...(isFaultless && blame ? [['blamed', `stopped for ${blame.reason}`]] : []),
    ...(isFaultless && !blame ? lost.map(([, text]) => ['blamed', text]) : lost),
  ];
}
