/** The calls that read, test and save the pins. */

import * as z from 'zod';
import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { bootWarning } from '../../devices/pins/boot-level.ts';
import { findChip, PI_LABELS } from '../../devices/pins/chip.ts';
import { OUTPUTS, Panel } from '../../devices/pins/panel.ts';
import { pulse } from '../../devices/pins/pulse.ts';
import {
  type GpioSettings,
  gpioSchema,
  markTiming,
  type PinSettings,
  pinNames,
} from '../../settings/gpio-schema.ts';
import { tableSchema } from '../../settings/table-schema.ts';
import type { DeviceCalls, PinChoices } from '../../ui/setup/calls/devices.ts';
import type { Context, Handlers } from '../calls.ts';
import { complaintsOf } from '../problems.ts';
import { editsFor } from './edits.ts';
import type { PinBench } from './pin-bench.ts';

/** During a test, the dead-man process waits no longer than this, even if `gpio.guardMs` allows the line more. */
const MAX_DEAD_MAN_MS = 1000;

type PinCalls = Pick<
  DeviceCalls,
  `devices.${'pins' | 'runsAtBoot' | 'testOutput' | 'readInput' | 'savePins'}`
>;

const onePin = z.object({ pin: z.int().min(0).max(511), activeLow: z.boolean() });

const choicesOf = (gpio: GpioSettings): PinChoices =>
  Object.fromEntries(pinNames.flatMap((name) => (gpio[name] ? [[name, onePin.parse(gpio[name])]] : [])));

function checked(gpio: unknown): GpioSettings {
  const { data, error } = gpioSchema.safeParse(gpio);
  if (error) throw new UserError(message('lines', { lines: complaintsOf(error, ['gpio']) }));
  return data;
}

/** Settings that have only this one pin, as their run output. Checking them refuses a pin that is not on the header. */
function withOnlyPin({ chip, guardMs }: GpioSettings, run: PinSettings): GpioSettings {
  return checked({ driver: 'onoff', chip, run, guardMs: Math.min(guardMs, MAX_DEAD_MAN_MS) });
}

function chipProblemOf({ chip }: GpioSettings): Message | null {
  try {
    findChip(chip);
    return null;
  } catch (error) {
    return problemOf(error);
  }
}

export function pinHandlers(bench: PinBench): Handlers<PinCalls> {
  /** The pins that have been driven as the run output since the last save. Any of them may be wired to the machine. */
  const possibleRunPins = new Set<number>();
  let isTesting = false;

  /**
   * Whether the settings name real pins that somebody chose. In the first run they begin as a proposal, which does not
   * count.
   */
  const isDriven = ({ driver }: GpioSettings, { places }: Context): boolean =>
    driver === 'onoff' && places.noLine !== 'first-run';

  /**
   * Refuses a test that could start the machine without a warning. That would happen if the run output's pin were
   * tested as a lamp, read as an input, or driven with the opposite polarity.
   */
  function protectRunOutput(
    asRun: boolean,
    { pin, activeLow }: PinSettings,
    gpio: GpioSettings,
    context: Context,
  ): void {
    const isSaved = isDriven(gpio, context) && gpio.run.pin === pin;
    if (asRun ? isSaved && gpio.run.activeLow !== activeLow : isSaved || possibleRunPins.has(pin))
      context.refuse(message('setup.pins.isRunOutput', { pin }));
  }

  /** Switches off each output whose pin the new settings do not use for it any more, so that no lamp stays lit. */
  async function switchOffUnusedOutputs(was: GpioSettings, is: GpioSettings): Promise<void> {
    for (const name of OUTPUTS) {
      const old = was[name];
      if (old === undefined || (is.driver === 'onoff' && [is[name]?.pin, is.run.pin].includes(old.pin)))
        continue;
      // A failure is ignored, since a broken pin may be the very reason why another was chosen.
      await bench.use(was.chip, old.pin, (pins) => pins.output(old)).catch(() => {});
    }
  }

  return {
    'devices.pins': {
      input: z.object({}),
      answer(_, { settings }) {
        const { gpio, table = null } = settings.load();
        return {
          driver: gpio.driver,
          pins: choicesOf(gpio),
          marker: markTiming.parse(gpio.mark ?? {}),
          table,
          uses: pinNames.map((name) => ({ name, isOutput: OUTPUTS.some((output) => output === name) })),
          chipProblem: chipProblemOf(gpio),
          hasHeader: gpio.chip === undefined || PI_LABELS.includes(gpio.chip),
        };
      },
    },
    'devices.runsAtBoot': {
      input: onePin,
      answer: (run, { settings }) => bootWarning({ ...settings.load().gpio, driver: 'onoff', run }) !== null,
    },
    'devices.testOutput': {
      input: onePin.extend({ name: z.enum(OUTPUTS), isMachineClear: z.boolean().optional() }),
      async answer({ name, isMachineClear, ...pin }, context) {
        const { gpio } = context.settings.load();
        if (name === 'run' && !isMachineClear) context.refuse(message('setup.pins.confirmClear'));
        protectRunOutput(name === 'run', pin, gpio, context);
        // A second test is refused and not queued. It could otherwise start the machine long after the person confirmed
        // that it is clear.
        if (isTesting) context.refuse(message('setup.pins.testRunning'));
        const { intervalMs = 100 } = gpio.heartbeat ?? {};
        const timing = { ...withOnlyPin(gpio, pin), heartbeat: { ...pin, intervalMs } };
        isTesting = true;
        try {
          await context.change('test-output', { output: name, ...pin }, () =>
            bench.use(gpio.chip, pin.pin, (pins) => {
              if (name === 'run') possibleRunPins.add(pin.pin);
              return pulse(name, pins.output(pin), timing);
            }),
          );
        } finally {
          isTesting = false;
        }
        return null;
      },
    },
    'devices.readInput': {
      input: onePin,
      answer(pin, context) {
        const { gpio } = context.settings.load();
        return bench.use(withOnlyPin(gpio, pin).chip, pin.pin, (pins) => {
          protectRunOutput(false, pin, gpio, context);
          return pins.sense(pin);
        });
      },
    },
    'devices.savePins': {
      input: z.object({
        driver: z.enum(['onoff', 'simulated']),
        pins: z.partialRecord(z.enum(pinNames), onePin),
        marker: markTiming.optional(),
        table: tableSchema.nullish(),
      }),
      writes: true,
      async answer({ driver, pins: chosen, marker, table }, context) {
        const { settings, change } = context;
        const present = settings.load();
        const was = present.gpio;
        const kept = pinNames.map((name) => [
          name,
          chosen[name] && { ...was[name], ...chosen[name], ...(name === 'mark' && marker) },
        ]);
        const given = JSON.parse(JSON.stringify({ ...was, driver, ...Object.fromEntries(kept) }));
        const gpio = checked(given);
        const edits = editsFor(present, 'gpio', given, gpio);
        if (table !== undefined)
          edits.push(...editsFor(present, 'table', table ?? undefined, table ?? undefined));
        const save = async (): Promise<void> => {
          if (edits.length > 0) await settings.edit(edits);
        };
        await change(
          'pins',
          { driver, ...chosen, ...(chosen.mark && { marker }), ...(table && { table }) },
          async () => {
            if (driver === 'simulated') await save();
            else
              await bench.use(gpio.chip, gpio.run.pin, async (pins) => {
                await save();
                // Making a panel sets the new run output to "stop". It also notes that pin and level for the script
                // that stops the machine after a crash.
                new Panel(pins, withOnlyPin(gpio, gpio.run));
              });
            if (isDriven(was, context)) await switchOffUnusedOutputs(was, gpio);
          },
        );
        possibleRunPins.clear();
        if (driver === 'onoff') possibleRunPins.add(gpio.run.pin);
        return null;
      },
    },
  };
}
