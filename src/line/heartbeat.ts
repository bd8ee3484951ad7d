/** Decides whether the controller is well, for the heartbeat pin and systemd's watchdog. */

import { type Clock, Timer } from '../base/clock.ts';
import type { Panel } from '../devices/pins/panel.ts';

const DEFAULT_INTERVAL_MS = 100;

/**
 * Calls `onHealthy` and pulses the heartbeat pin for as long as the controller is healthy. It is healthy when the event
 * loop is running and the run output is at the level that was written to it. A stopped line is healthy too, even if its
 * disk or scanner has failed: it is doing its job, and has to stay up to say why.
 *
 * Returns a function that ends the watch.
 */
export function watchHealth(
  panel: Panel,
  clock: Clock,
  onHealthy: () => void,
  intervalMs = DEFAULT_INTERVAL_MS,
): () => void {
  const timer = new Timer(clock);
  function check(earlierMismatches = 0): void {
    const mismatches = panel.isRunOutputIntact() ? 0 : earlierMismatches + 1;
    // If the output should be on but is off, allow one more interval. The dead-man process may have dropped it, and its
    // report of that may not have arrived yet.
    if (mismatches > (panel.isRunOutputOn ? 1 : 0)) {
      throw new Error(
        'The run pin is not at the level that was written to it. Something else drives it, or it is shorted.',
      );
    }
    panel.beat();
    onHealthy();
    timer.set(intervalMs, () => check(mismatches));
  }
  check();
  return () => timer.clear();
}
