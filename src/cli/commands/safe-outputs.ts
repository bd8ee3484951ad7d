/** `rollcall safe-outputs`: sets every output to "stop", and ends. */

import { openPins } from '../../devices/pins/open.ts';
import { Panel } from '../../devices/pins/panel.ts';
import { loadOutputs } from '../../settings/load.ts';

export async function safeOutputs({ config }: { config: string }): Promise<void> {
  const gpio = loadOutputs(config);
  // A new panel sets its outputs to "stop", and the pins keep their levels after this process has ended.
  new Panel(await openPins(gpio), gpio);
  console.log(
    gpio.driver === 'simulated'
      ? 'The pins are simulated: nothing was driven.'
      : 'The outputs are at "stop".',
  );
}
