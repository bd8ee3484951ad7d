import { type Clock, Timer } from '../base/clock.ts';
import type { Log } from '../base/log.ts';
import { watchButton } from '../devices/pins/button.ts';
import { LabelSensor } from '../devices/pins/label-sensor.ts';
import { MotionWatch } from '../devices/pins/motion.ts';
import type { Pins } from '../devices/pins/pins.ts';
import { english } from '../locales/english.ts';
import type { Settings } from '../settings/schema.ts';
import type { Commands } from './commands/commands.ts';
import type { Controller } from './controller.ts';
import { watchStandstill } from './standstill.ts';

interface Parts {
  pins: Pins;
  controller: Controller;
  commands: Commands;
  clock: Clock;
  log: Log;
}

const WARN_EVERY_MS = 60_000;

/** Warns at once, and then sums up each minute: a bad cable would fill the card with a line for every pulse. */
function sparingly(log: Log, clock: Clock): (message: string) => void {
  const pause = new Timer(clock);
  let held = { count: 0, latest: '' };
  function say(message: string): void {
    log.warn(message);
    held = { count: 0, latest: '' };
    pause.set(WARN_EVERY_MS, () => {
      if (held.count > 0) say(`${held.latest} Times in the last minute: ${held.count}.`);
    });
  }
  return (message) => {
    if (pause.isSet) held = { count: held.count + 1, latest: message };
    else say(message);
  };
}

/** Joins whichever inputs the settings name to the controller. */
export function connectInputs(
  { gpio, brakeMs, table }: Settings,
  { pins, controller, commands, clock, log }: Parts,
): void {
  const { resume, labelSensor, machineRunning } = gpio;
  if (resume) {
    watchButton(pins.input(resume), resume.debounceMs, clock, () => {
      // A press that begins on the way to the table is not for the stop that follows.
      const seenCauses = controller.checkpoint.table?.isBringing ? -1 : controller.causeCount;
      return async () => {
        const result = await commands.submit({
          request: { action: 'resume' },
          source: 'button',
          role: 'operator',
          seenCauses,
        });
        if (!result.ok) log.warn(`The resume button was pressed. ${english.say(result.error)}`);
      };
    });
  }
  if (labelSensor) {
    const [unwatched, interference] = [sparingly(log, clock), sparingly(log, clock)];
    const sensor = new LabelSensor(pins.input(labelSensor), labelSensor.readWithinMs, clock, {
      unread: () => controller.unread(),
      unwatched: (forMs) =>
        unwatched(
          `The label sensor changed while the controller was held up for ${Math.round(forMs)} ms. If it hid an unread sticker, that shows only as a gap.`,
        ),
      interference: () =>
        interference(
          "The label sensor gave a pulse too short for a sticker, which was not counted. Check the sensor's setting and its cable.",
        ),
    });
    controller.on('scanned', ({ sticker }) => sticker.text !== '' && sensor.read());
  }
  const running = machineRunning && pins.input(machineRunning);
  watchStandstill(controller, brakeMs, clock, table !== undefined, running);
  if (machineRunning && running) {
    // A held machine may be jogged, or threaded with blank web.
    const onSilence = (): unknown => controller.mayRun && controller.halt('scanner-silent');
    const motion = new MotionWatch(running, machineRunning.silenceMs, clock, onSilence);
    controller.on('scanned', () => motion.restart());
    controller.on('decided', ({ type }) => type === 'resume' && motion.restart());
  }
}
