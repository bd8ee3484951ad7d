/** Connects the input pins to the controller: the resume button, the label sensor and the machine-running signal. */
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

/**
 * Logs the first warning at once, and then one summary a minute. Otherwise a bad cable would fill the card with a log
 * line for every pulse.
 */
function throttledWarnings(log: Log, clock: Clock): (message: string) => void {
  const pause = new Timer(clock);
  let skipped = { count: 0, latest: '' };
  function warn(message: string): void {
    log.warn(message);
    skipped = { count: 0, latest: '' };
    pause.set(WARN_EVERY_MS, () => {
      if (skipped.count > 0) warn(`${skipped.latest} Times in the last minute: ${skipped.count}.`);
    });
  }
  return (message) => {
    if (pause.isSet) skipped = { count: skipped.count + 1, latest: message };
    else warn(message);
  };
}

export function connectInputs(
  { gpio, brakeMs, table }: Settings,
  { pins, controller, commands, clock, log }: Parts,
): void {
  const { resume, labelSensor, machineRunning } = gpio;
  if (resume) {
    watchButton(pins.input(resume), resume.debounceMs, clock, () => {
      // This runs when the button goes down, and the function that it returns runs when the button is released. A press
      // that begins while a defect is being brought to the table must not resume the stop that follows, so it gets a
      // count of causes that never matches.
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
    const [unwatched, interference] = [throttledWarnings(log, clock), throttledWarnings(log, clock)];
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
    // Silence is a fault only while the line runs. A stopped machine may be jogged, or threaded with blank web.
    const onSilence = (): unknown => controller.mayRun && controller.halt('scanner-silent');
    const motion = new MotionWatch(running, machineRunning.silenceMs, clock, onSilence);
    controller.on('scanned', () => motion.restart());
    controller.on('decided', ({ type }) => type === 'resume' && motion.restart());
  }
}
