/** Journals of format 1 do not say when the machine came to rest. A replay needs that, so it is worked out here. */
import { actions, isActionName } from '../../../machines/actions/table.ts';
import { type Step, standstillAt } from './steps.ts';

/** A scan gets one of these verdicts only if the web has been wound back or a sticker was shown by hand. */
const WOUND = ['retraced', 'found', 'replacement'];

const needsRest = (action: unknown): boolean => isActionName(action) && actions[action].needsRest === true;

/**
 * Adds a standstill to each stop that began before the event `recordedFrom`. It goes before the first scan or action that
 * is possible only at rest, or before the first step that comes `brakeMs` after the stop, whichever is sooner.
 */
export function* withStandstills(
  steps: Iterable<Step>,
  brakeMs: number,
  recordedFrom: number,
): Generator<Step> {
  let braking: { since: number; wasWound: boolean } | null = null;
  let isWound = false;
  for (const step of steps) {
    const isScan = 'verdict' in step;
    const showsRest = isScan
      ? !braking?.wasWound && WOUND.includes(step.verdict)
      : needsRest(step.input?.action);
    if (braking && (showsRest || step.time - braking.since >= brakeMs)) {
      braking = null;
      yield standstillAt(0);
    }
    yield step;
    if (isScan) isWound = WOUND.includes(step.verdict);
    else if (step.turn === 'resume' || step.order >= recordedFrom) braking = null;
    else if (step.turn === 'stop' || step.turn === 'restart')
      braking = { since: step.time, wasWound: isWound };
  }
}
