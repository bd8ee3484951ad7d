/**
 * Warns of a run output whose pin could be at "run" between power-on and the moment that Rollcall takes control of it.
 */

import { type Message, message } from '../../../machines/message.ts';
import type { GpioSettings } from '../../settings/gpio-schema.ts';
import { PI_LABELS } from './chip.ts';

/** From power-on, a Pi pulls pins 0 to 8 high and all the others low. */
const LAST_PULLED_UP = 8;

/** Pins that go both high and low while a Pi boots, each with the message that says what drives it. */
const DRIVEN_AT_BOOT: Record<number, 'gpio.drivenByHatSearch' | 'gpio.drivenBySerialPort'> = {
  0: 'gpio.drivenByHatSearch',
  1: 'gpio.drivenByHatSearch',
  14: 'gpio.drivenBySerialPort',
  15: 'gpio.drivenBySerialPort',
};

/** A warning with its remedy if the machine could run while the Pi boots, and otherwise null. */
export function bootWarning({ driver, chip, run: { pin, activeLow } }: GpioSettings): Message | null {
  if (driver === 'simulated' || (chip !== undefined && !PI_LABELS.includes(chip))) return null;
  const remedy = message(activeLow ? 'gpio.moveToPulledUpPin' : 'gpio.moveToPulledDownPin');
  const driven = DRIVEN_AT_BOOT[pin];
  if (driven) return message(driven, { pin, remedy });
  const isPulledUp = pin <= LAST_PULLED_UP;
  return activeLow === isPulledUp ? null : message('gpio.pulledToRun', { pin, remedy });
}
