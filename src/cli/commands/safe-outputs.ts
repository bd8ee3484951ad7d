import { openPins } from '../../devices/pins/open.ts';
import { Panel } from '../../devices/pins/panel.ts';
import { loadOutputs } from '../../settings/load.ts';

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
