/**
 * The one judge of a sticker. It says what the sticker is and whether that stops the line, and it changes nothing. The
 * statechart then keeps the books by what was found here.
 */
import type { Reason } from '../job/reasons.ts';
import type { Sticker } from '../job/sticker.ts';
import { startOf } from '../rework/first-read.ts';
import { isBack } from '../rework/forward-pass.ts';
import { isReplacement } from '../rework/replace.ts';
import { isJoggedOn, isMissedMarker } from '../rework/standstill.ts';
import type { Context, Lane } from '../roll/context.ts';
import { isAwaited, listedOn, stopsFor } from '../roll/defects.ts';
import { opensNextRoll } from '../roll/next-roll.ts';
import { runningRoll } from '../roll/recent-rolls.ts';
import { beginBatch } from './batch.ts';
import type { Finding, WebPhase } from './findings.ts';
import { findOnRoll } from './on-roll.ts';

/** The statechart's states and its context, for one lane. */
export interface LaneView extends Lane {
  web: WebPhase;
}

/** After these findings, the sticker is still to be judged as part of its roll. */
const PRELIMINARY: readonly Finding['type'][] = [
  'read.joggedOn',
  'read.located',
  'read.changesRoll',
  'read.leavesBlock',
];

export function classify(lane: LaneView, sticker: Sticker): Finding {
  const { phase, web, context } = lane;
  if (web === 'atRest') return { type: findAtRest(context, sticker), sticker, stops: false };
  if (web === 'locating') return { type: findAfterResume(context, sticker), sticker, stops: false };
  const batch = web === 'advancing' && phase === 'enumeratedRun' ? beginBatch(context, sticker) : null;
  if (batch) return { type: 'stickers.good', batch, stops: false };
  if (isBack(context, sticker) || opensNextRoll(context, sticker))
    return { type: 'read.changesRoll', sticker, stops: false };
  return classifyOnRoll(lane, sticker);
}

/**
 * Continues with a sticker whose finding was only preliminary, once the statechart has taken that. For example, the first
 * number after a QC block first ends the block, and may then show a gap. Returns null if there is nothing more to say.
 */
export function classifyFurther(lane: LaneView, finding: Finding): Finding | null {
  const isPreliminary = 'sticker' in finding && PRELIMINARY.includes(finding.type);
  return isPreliminary ? classifyOnRoll(lane, finding.sticker) : null;
}

function findAtRest(
  context: Context,
  sticker: Sticker,
): 'read.replacement' | 'read.missedMarker' | 'read.joggedOn' | 'read.retraced' {
  if (isReplacement(context, sticker)) return 'read.replacement';
  if (isMissedMarker(context, sticker)) return 'read.missedMarker';
  return isJoggedOn(context, sticker) ? 'read.joggedOn' : 'read.retraced';
}

function findAfterResume(
  context: Context,
  sticker: Sticker,
): 'read.missedMarker' | 'read.retraced' | 'read.located' {
  if (isMissedMarker(context, sticker)) return 'read.missedMarker';
  return startOf(context, sticker)?.isRetraced ? 'read.retraced' : 'read.located';
}

function classifyOnRoll(lane: LaneView, sticker: Sticker): Finding {
  const { found, shows } = findOnRoll(lane, sticker);
  // A number without a marker opens a roll, so the next roll's job says what its defect leads to.
  const context =
    found.type === 'sticker.withoutMarker' ? { ...lane.context, roll: null, warning: null } : lane.context;
  const isStopFor = (reason: Reason): boolean =>
    stopsFor(context, runningRoll(context), { reason, scan: sticker.scan });
  return { ...found, sticker, stops: shows.some(isStopFor) && !mayBeOnRecord(lane) };
}

/**
 * When stickers are read a second time, a defect may be one that has been accepted, and must then not stop the line
 * again. Only the statechart's books can tell, so the run output follows the statechart there.
 */
function mayBeOnRecord({ web, context: { roll } }: LaneView): boolean {
  return web !== 'advancing' || (roll !== null && listedOn(roll).some(isAwaited));
}
