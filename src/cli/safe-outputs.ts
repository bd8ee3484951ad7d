import { loadOutputs } from '../config/load.ts';
import { Panel } from '../gpio/panel.ts';
import { openPins } from '../gpio/pins.ts';

export async function safeOutputs({ config }: { config: string }): Promise<void> {
  const gpio = loadOutputs(config);
  // A panel starts at "stop", and its pins keep their levels when the process ends.
  new Panel(await openPins(gpio), gpio);
  console.log(
    gpio.driver === 'simulated'
      ? 'The pins are simulated: nothing was driven.'
      : 'The outputs are at "stop".',
  );
}
