/** The settings of the pins. */

import * as z from 'zod';
import { complainTo } from '../../machines/job/schema-messages.ts';
import { message } from '../../machines/message.ts';

/** The highest BCM number on the 40-pin header. Higher ones are wired to parts of the board. */
const LAST_HEADER_PIN = 27;

const pinShape = {
  pin: z.int().min(0).max(511).describe('The BCM number, 0 to 27; with chip, its line number.'),
  activeLow: z.boolean().default(false).describe('The module is on when the pin is low.'),
};
const pin = z.strictObject(pinShape);

export const markTiming = z.object({
  after: z.int().min(0).max(2000).default(0).describe('Stickers from the scanner to the marking device.'),
  pulseMs: z
    .int()
    .min(1)
    .max(2000)
    .default(30)
    .describe(
      "A pulse, and the least pause after it. At most half a sticker's time, for neighbours to be hit.",
    ),
});

const DEAD_MAN_MS = 500;
const guardMs = z
  .int()
  .min(50)
  .max(60_000)
  .default(DEAD_MAN_MS)
  .describe(
    'A controller that gives no sign of life for this long has its run output dropped by the dead-man process. The web runs unchecked meanwhile.',
  );

/** The outputs are apart from the inputs, because they are also read alone, to make a machine safe. */
export const outputsShape = {
  driver: z.enum(['onoff', 'simulated']).describe('With simulated, nothing is driven.'),
  chip: z
    .string()
    .min(1)
    .max(64)
    .optional()
    .describe("The label of a chip in /sys/class/gpio. By default a Pi's."),
  run: pin.describe('Output: the machine may run.'),
  heartbeat: z
    .strictObject({
      ...pinShape,
      intervalMs: z
        .int()
        .min(20)
        .max(1000)
        .default(100)
        .describe("The time between toggles. The relay's time-out should be a few of these."),
    })
    .optional()
    .describe('Output for a watchdog relay: it toggles while the controller is healthy.'),
  green: pin.optional().describe('Lamp: running.'),
  amber: pin
    .optional()
    .describe('Lamp: stopped only for a QC block, or the end of a roll that has not failed.'),
  red: pin.optional().describe('Lamp: stopped for any other reason.'),
  buzzer: pin.optional().describe('On while the line is stopped, except after start-up or a stop command.'),
  slow: pin.optional().describe('Output: on while a defect or QC block is brought to the splice table.'),
  mark: z
    .strictObject({
      ...pinShape,
      ...markTiming.shape,
    })
    .optional()
    .describe('Output: a pulse for each defect whose outcome is mark.'),
  // A wrong value falls back to the default here, so that the outputs can still be driven to "stop".
  // `gpioSchema` refuses it.
  guardMs: guardMs.catch(DEAD_MAN_MS),
};

const inputsShape = {
  resume: z
    .strictObject({
      ...pinShape,
      debounceMs: z
        .int()
        .min(5)
        .max(1000)
        .default(30)
        .describe('The shortest press that counts. The longest is 5 s.'),
    })
    .optional()
    .describe(
      'Input: the button, which acts as it is let go. A cause that comes while it is down is not acknowledged.',
    ),
  labelSensor: z
    .strictObject({
      ...pinShape,
      readWithinMs: z
        .int()
        .min(1)
        .max(5000)
        .default(20)
        .describe('A sticker that has left, and gets no read within this time, is a no-read.'),
    })
    .optional()
    .describe('Input: on while a sticker is where the scanner reads it.'),
  machineRunning: z
    .strictObject({
      ...pinShape,
      silenceMs: z
        .int()
        .min(100)
        .max(600_000)
        .default(3000)
        .describe('So long a motion with no scan is scanner-silent.'),
    })
    .optional()
    .describe('Input: on while the web moves. It says when the machine is at rest, in place of brakeMs.'),
};

export const pinNames = [
  'run',
  'heartbeat',
  'green',
  'amber',
  'red',
  'buzzer',
  'slow',
  'mark',
  'resume',
  'labelSensor',
  'machineRunning',
] as const;

export type PinName = (typeof pinNames)[number];

export const gpioSchema = z.strictObject({ ...outputsShape, ...inputsShape, guardMs }).superRefine(
  (gpio, context) => {
    const complain = complainTo(context);
    const usedPins = new Map<number, PinName>();
    for (const name of pinNames) {
      const pin = gpio[name]?.pin;
      if (pin === undefined) continue;
      const other = usedPins.get(pin);
      if (other)
        complain([name, 'pin'], message('settings.pinInUse', { pin, use: message(`pinUse.${other}`) }));
      else if (gpio.chip === undefined && pin > LAST_HEADER_PIN)
        complain([name, 'pin'], message('settings.pinNotOnHeader', { pin, last: LAST_HEADER_PIN }));
      else usedPins.set(pin, name);
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);

export type GpioSettings = z.output<typeof gpioSchema>;
export type PinSettings = z.output<typeof pin>;
