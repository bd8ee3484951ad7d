import type { Sticker } from '../job/sticker.ts';
import { isReplacement } from '../rework/replace.ts';
import type { Context, Lane } from '../roll/context.ts';
import { isAwaited, stopsFor } from '../roll/defects.ts';
import { opensNextRoll } from '../roll/next-roll.ts';
import { runningRoll } from '../roll/recent-rolls.ts';
import { startOf } from '../winding/first-read.ts';
import { isBack } from '../winding/forward-pass.ts';
import { isMissedMarker } from '../winding/missed-marker.ts';
import { placeFirstRead } from '../winding/other-reel.ts';
import { isJoggedOn } from '../winding/standstill.ts';
import { beginBatch } from './batch.ts';
import type { Classification, Finding, WebPhase } from './findings.ts';
import { findOnRoll } from './on-roll.ts';

/** The statechart's states and its context, for one lane. */
export interface LaneView extends Lane {
  web: WebPhase;
  /** See `awaitsKnownDefect`. It looks at every defect of the roll, so it is worked out before a scan arrives. */
  awaitsKnownDefect: boolean;
}

/** After these findings, the sticker is still to be judged as part of its roll. */
const PRELIMINARY: readonly Finding['type'][] = [
  'read.joggedOn',
  'read.located',
  'read.changesRoll',
  'read.leavesBlock',
  'read.otherReel',
  'read.afterStrays',
  'read.otherStart',
  'read.secondReel',
];

export function classify(lane: LaneView, sticker: Sticker): Classification {
  const { phase, web, context } = lane;
  if (web === 'atRest') return withoutStop({ type: findAtRest(context, sticker) });
  if (web === 'locating') {
    const type = findAfterResume(context, sticker);
    return { finding: { type }, stops: type === 'read.uncertain' };
  }
  const batch = web === 'advancing' && phase === 'enumeratedRun' ? beginBatch(context, sticker) : null;
  if (batch) return withoutStop({ type: 'stickers.good', batch });
  if (isBack(context, sticker) || opensNextRoll(context, sticker))
    return withoutStop({ type: 'read.changesRoll' });
  return classifyOnRoll(lane, sticker);
}

/**
 * Continues with a sticker whose finding was only preliminary, once the statechart has taken that. For example, the first
 * number after a QC block first ends the block, and may then show a gap. Returns null if there is nothing more to say.
 */
export function classifyFurther(lane: LaneView, sticker: Sticker, { type }: Finding): Classification | null {
  return PRELIMINARY.includes(type) ? classifyOnRoll(lane, sticker) : null;
}

function withoutStop(finding: Finding): Classification {
  return { finding, stops: false };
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
):
  | 'read.missedMarker'
  | 'read.retraced'
  | 'read.located'
  | 'read.otherReel'
  | 'read.uncertain'
  | 'read.afterStrays' {
  if (isMissedMarker(context, sticker)) return 'read.missedMarker';
  const reel = placeFirstRead(context, sticker);
  if (reel !== 'thisWeb') return `read.${reel}`;
  return startOf(context, sticker)?.isRetraced ? 'read.retraced' : 'read.located';
}

function classifyOnRoll(lane: LaneView, sticker: Sticker): Classification {
  const { finding, shows } = findOnRoll(lane, sticker);
  // When stickers are read a second time, a defect may be one that has been accepted, and must then not stop the line
  // again. Only the statechart's books can tell, so the run output follows the statechart there.
  if (lane.web !== 'advancing' || lane.awaitsKnownDefect) return withoutStop(finding);
  // A number without a marker opens a roll, so the next roll's job says what its defect leads to.
  const context =
    finding.type === 'sticker.withoutMarker' ? { ...lane.context, roll: null, warning: null } : lane.context;
  const roll = runningRoll(context);
  return { finding, stops: shows.some((reason) => stopsFor(context, roll, { reason, scan: sticker.scan })) };
}

/** Whether the roll has a defect that a forward pass was to meet again and has not met yet. */
export function awaitsKnownDefect({ roll }: Context): boolean {
  return roll !== null && (roll.open.some(isAwaited) || roll.closedDefects.some(isAwaited));
}
