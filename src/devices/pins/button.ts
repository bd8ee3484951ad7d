import { type Clock, Timer } from '../../base/clock.ts';
import type { Input } from './pins.ts';

/** A button that is down for longer than this is stuck, or has something leaning on it. */
const LONGEST_PRESS_MS = 5000;

/**
 * Reports each clean press of a button, which must be down for `debounceMs` and then up for as long. `onDown` is called
 * when a press begins. It returns a function, which is called when that press is complete. A button that is already
 * down at the start does not count as pressed.
 */
export function watchButton(input: Input, debounceMs: number, clock: Clock, onDown: () => () => void): void {
  const settling = new Timer(clock);
  let isDown = input.read();
  let press: { at: number; complete: () => void } | null = null;

  // The level is read again here. If the event loop was delayed, a reported edge does not show how long the level
  // lasted.
  function settle(expected: boolean): void {
    if (input.read() !== expected || expected === isDown) return;
    isDown = expected;
    if (isDown) {
      press = { at: clock.now(), complete: onDown() };
      return;
    }
    if (press && clock.now() - press.at <= LONGEST_PRESS_MS) press.complete();
    press = null;
  }

  input.watch((down) => settling.set(debounceMs, () => settle(down)));
}
