import { expect, it } from 'vitest';
import { bootWarning } from '../../../src/devices/pins/boot-level.ts';
import { english } from '../../../src/locales/english.ts';
import { gpioSchema } from '../../../src/settings/gpio-schema.ts';

function warningOf(run, more) {
  const warning = bootWarning(gpioSchema.parse({ driver: 'onoff', run, ...more }));
  return warning && english.say(warning);
}
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

it.each([
  [false, [...range(9, 13), ...range(16, 27)], '9 to 13 or 16 to 27'],
  [true, range(2, 8), '2 to 8'],
])('with activeLow %s, warns of every pin but those that it recommends', (activeLow, safe, advice) => {
  for (const pin of range(0, 27)) {
    const warning = expect.stringMatching(new RegExp(`pin ${pin} .*"run". Move .* from ${advice}.$`));
    expect(warningOf({ pin, activeLow })).toEqual(safe.includes(pin) ? null : warning);
  }
});

it.each([
  [1, "a HAT's memory"],
  [4, 'From power-on'],
  [15, 'the serial port'],
])('says what raises pin %i', (pin, cause) => {
  expect(warningOf({ pin })).toContain(cause);
});

it("speaks only of a Pi's own pins", () => {
  expect(warningOf({ pin: 14 }, { chip: 'pinctrl-rp1' })).toContain('pin 14');
  expect(warningOf({ pin: 14 }, { chip: '9030000.pl061' })).toBeNull();
  expect(warningOf({ pin: 14 }, { driver: 'simulated' })).toBeNull();
});
