import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { ManualClock } from '../../../src/base/clock.ts';
import { findChip } from '../../../src/devices/pins/chip.ts';
import { Panel } from '../../../src/devices/pins/panel.ts';
import { SimulatedPins } from '../../../src/devices/pins/simulated.ts';
import { watchHealth } from '../../../src/line/heartbeat.ts';
import { gpioSchema } from '../../../src/settings/gpio-schema.ts';
import { scratch } from '../../support/scratch.ts';

function sysfs(chips) {
  const root = scratch();
  for (const [label, base] of Object.entries(chips)) {
    mkdirSync(join(root, `gpiochip${base}`));
    for (const [name, value] of Object.entries({ label, base, ngpio: 54 }))
      writeFileSync(join(root, `gpiochip${base}`, name), `${value}\n`);
  }
  return root;
}

it.each([
  ['a Pi 3', { 'pinctrl-bcm2835': 512, 'raspberrypi-exp-gpio': 566 }, 512],
  ['a Pi 4 on an old kernel', { 'pinctrl-bcm2711': 0, 'raspberrypi-exp-gpio': 504 }, 0],
  ['a Pi 5', { 'gpio-brcmstb@107d508500': 512, 'pinctrl-rp1': 571 }, 571],
])('finds the header of %s', (_, chips, base) => {
  expect(findChip(undefined, sysfs(chips)).base).toBe(base);
});

it('takes another chip only by its label', () => {
  const root = sysfs({ other: 512 });
  expect(() => findChip(undefined, root)).toThrow('Set gpio.chip to one of: other.');
  expect(findChip('other', root).base).toBe(512);
});

function panel() {
  const pins = new SimulatedPins();
  const settings = gpioSchema.parse({
    driver: 'simulated',
    run: { pin: 17 },
    heartbeat: { pin: 27 },
    red: { pin: 5 },
  });
  return { pins, panel: new Panel(pins, settings) };
}

it('never raises the run output or beats again once it has been latched', () => {
  const { pins, panel: outputs } = panel();
  outputs.latch();
  outputs.show({ run: true, lamp: 'green', buzzer: false });
  outputs.beat();
  expect([17, 27, 5].map((pin) => pins.level(pin))).toEqual([false, false, true]);
});

it('beats only while the run pin is at the level that was written', () => {
  const { pins, panel: outputs } = panel();
  const clock = new ManualClock();
  const levels = [];
  const onHealthy = vi.fn(() => levels.push(pins.level(27)));
  watchHealth(outputs, clock, onHealthy);
  clock.advance(300);
  pins.drive(17, true);
  expect(() => clock.advance(100)).toThrow('The run pin is not at the level');
  clock.advance(1000);
  expect(levels).toEqual([true, false, true, false]);
});
