import { setTimeout as sleep } from 'node:timers/promises';

/** How long the simulated operator looks at a machine that is at rest before resuming it. */
const LOOK_MS = 2000;

/** The simulated operator, who presses the resume button whenever the line has been waiting for a while. */
export async function operate(isWaiting: () => boolean, press: (isDown: boolean) => void): Promise<never> {
  for (;;) {
    await sleep(100);
    if (!isWaiting()) continue;
    await sleep(LOOK_MS);
    if (!isWaiting()) continue;
    press(true);
    await sleep(200);
    press(false);
    await sleep(500);
  }
}
