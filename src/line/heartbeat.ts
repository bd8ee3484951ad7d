/** Decides whether the controller is well, for the heartbeat pin and systemd's watchdog. */

import { type Clock, Timer } from '../base/clock.ts';
import type { Panel } from '../devices/pins/panel.ts';

const DEFAULT_INTERVAL_MS = 100;

/**
 * The one source of "the controller is well": the decision loop is turning, and the permit's pin is at the level
 * that the statechart asks for. A held line is a healthy one, also when its disk or scanner has failed: it is
 * doing its job, and has to stay up to say why.
 */
export function watchHealth(
  panel: Panel,
  clock: Clock,
  onHealthy: () => void,
  intervalMs = DEFAULT_INTERVAL_MS,
): () => void {
  const timer = new Timer(clock);
  function check(doubted = 0): void {
    const doubts = panel.isRunOutputIntact() ? 0 : doubted + 1;
    // A permit that is down may be the guard's doing, and its word may still be on the way.
    if (doubts > (panel.isRunOutputOn ? 1 : 0)) {
      throw new Error(
        'The run pin is not at the level that was written to it. Something else drives it, or it is shorted.',
      );
    }
    panel.beat();
    onHealthy();
    timer.set(intervalMs, () => check(doubts));
  }
  check();
  return () => timer.clear();
}
