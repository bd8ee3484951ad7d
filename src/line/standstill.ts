import { type Clock, Timer } from '../base/clock.ts';
import type { Input } from '../devices/pins/pins.ts';
import type { Controller } from './controller.ts';

/**
 * The machine-running input must stay off for this long, because a relay bounces and the last scan may still be coming.
 */
const SETTLE_MS = 100;

/**
 * Tells the controller when the machine has come to rest after a stop. It goes by the machine-running input if there is
 * one, and otherwise waits for `brakeMs`.
 */
export function watchStandstill(
  controller: Controller,
  brakeMs: number,
  clock: Clock,
  hasTable: boolean,
  running?: Input,
): void {
  const timer = new Timer(clock);
  function check(): void {
    if (controller.mayRun || controller.checkpoint.context.isAtRest || running?.read()) timer.clear();
    else if (!timer.isSet)
      timer.set(running ? SETTLE_MS : brakeMs, () => running?.read() || controller.standstill());
  }
  controller.on('decided', check);
  running?.watch(check);
  if (!hasTable) return;
  // On a line with a splice table, the run output drops some scans after the stop's event, and has no event of its own.
  controller.on('scanned', check);
  controller.on('braking', check);
}
