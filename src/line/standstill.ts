import { type Clock, Timer } from '../base/clock.ts';
import type { Input } from '../devices/pins/pins.ts';
import type { Controller } from './controller.ts';

/** The machine-running input must stay off for this long: a relay bounces, and the last read may still be on its way. */
const SETTLE_MS = 100;

/** Tells the controller when a held machine has come to rest: by its running signal if there is one, else by `brakeMs`. */
export function watchStandstill(
  controller: Controller,
  brakeMs: number,
  clock: Clock,
  hasTable: boolean,
  running?: Input,
): void {
  const timer = new Timer(clock);
  function look(): void {
    if (controller.mayRun || controller.checkpoint.context.isAtRest || running?.read()) timer.clear();
    else if (!timer.isSet)
      timer.set(running ? SETTLE_MS : brakeMs, () => running?.read() || controller.standstill());
  }
  controller.on('decided', look);
  running?.watch(look);
  if (!hasTable) return;
  // On the way to the table, the permit falls with no event.
  controller.on('scanned', look);
  controller.on('braking', look);
}
