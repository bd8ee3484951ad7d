import { setTimeout as sleep } from 'node:timers/promises';

/** How long the simulated operator looks at a standing machine. */
const LOOK_MS = 2000;

/** Presses the resume button each time that the line has waited a while. */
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
