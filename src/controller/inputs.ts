import type { Clock } from '../clock.ts';
import type { GpioSettings } from '../config/gpio-schema.ts';
import { watchButton } from '../gpio/button.ts';
import { LabelSensor } from '../gpio/label-sensor.ts';
import { MotionWatch } from '../gpio/motion.ts';
import type { Pins } from '../gpio/pins.ts';
import type { Log } from '../log.ts';
import type { Commands } from './commands.ts';
import type { Controller } from './controller.ts';

interface Parts {
  pins: Pins;
  controller: Controller;
  commands: Commands;
  clock: Clock;
  log: Log;
}

/** Joins whichever inputs the settings name to the controller. */
export function connectInputs(
  settings: GpioSettings,
  { pins, controller, commands, clock, log }: Parts,
): void {
  const { resume, labelSensor, machineRunning } = settings;
  if (resume) {
    watchButton(pins.input(resume), resume.debounceMs, clock, () => {
      const seenCauses = controller.causeCount;
      return async () => {
        const result = await commands.submit({
          action: 'resume',
          source: 'button',
          role: 'operator',
          seenCauses,
        });
        if (!result.ok) log.warn(`The resume button was pressed. ${result.error}`);
      };
    });
  }
  if (labelSensor) {
    const sensor = new LabelSensor(pins.input(labelSensor), labelSensor.readWithinMs, clock, () =>
      controller.unread(),
    );
    controller.on('scanned', ({ verdict }) => verdict !== 'no-read' && sensor.read());
  }
  if (machineRunning) {
    // A held machine may be jogged, or threaded with blank web.
    const onSilence = (): unknown => controller.position.halted || controller.halt('scanner-silent');
    const motion = new MotionWatch(pins.input(machineRunning), machineRunning.silenceMs, clock, onSilence);
    controller.on('scanned', () => motion.restart());
    controller.on('decided', ({ type }) => type === 'resume' && motion.restart());
  }
}
