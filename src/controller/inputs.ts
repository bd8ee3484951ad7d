import type { Clock } from '../clock.ts';
import type { Settings } from '../config/schema.ts';
import { watchButton } from '../gpio/button.ts';
import { LabelSensor } from '../gpio/label-sensor.ts';
import { MotionWatch } from '../gpio/motion.ts';
import type { Pins } from '../gpio/pins.ts';
import type { Log } from '../log.ts';
import type { Commands } from './commands.ts';
import type { Controller } from './controller.ts';
import { watchStandstill } from './standstill.ts';

interface Parts {
  pins: Pins;
  controller: Controller;
  commands: Commands;
  clock: Clock;
  log: Log;
}

/** Joins whichever inputs the settings name to the controller. */
export function connectInputs(
  { gpio, brakeMs }: Settings,
  { pins, controller, commands, clock, log }: Parts,
): void {
  const { resume, labelSensor, machineRunning } = gpio;
  if (resume) {
    watchButton(pins.input(resume), resume.debounceMs, clock, () => {
      const seenCauses = controller.causeCount;
      return async () => {
        const result = await commands.submit({
          request: { action: 'resume' },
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
    controller.on('scanned', ({ sticker }) => sticker.text !== '' && sensor.read());
  }
  const running = machineRunning && pins.input(machineRunning);
  watchStandstill(controller, brakeMs, clock, running);
  if (machineRunning && running) {
    // A held machine may be jogged, or threaded with blank web.
    const onSilence = (): unknown => controller.position.halted || controller.halt('scanner-silent');
    const motion = new MotionWatch(running, machineRunning.silenceMs, clock, onSilence);
    controller.on('scanned', () => motion.restart());
    controller.on('decided', ({ type }) => type === 'resume' && motion.restart());
  }
}
