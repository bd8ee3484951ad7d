/** Chooses the driver that the settings name. */
import type { GpioSettings } from '../../settings/gpio-schema.ts';
import type { Pins } from './pins.ts';

/**
 * With real pins, the run output is at "stop" when this resolves. A problem with any other pin is thrown when that pin
 * is first used.
 */
export async function openPins(settings: GpioSettings): Promise<Pins> {
  if (settings.driver === 'simulated') return new (await import('./simulated.ts')).SimulatedPins();
  return (await import('./onoff.ts')).OnoffPins.open(settings);
}
