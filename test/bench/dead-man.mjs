// Measures how soon the dead-man process drops the run output when the controller is killed or frozen, and how much
// memory it uses.
import { setTimeout as sleep } from 'node:timers/promises';
import { deadManProcessesOf } from '../support/system/dead-man.mjs';
import { bringUp, resume, rollcall } from './controllers.mjs';
import { judge, median, shown, sized } from './figures.mjs';
import { megabytes, promptly, setUp, until, webOf } from './rig.mjs';

const ROUNDS = sized('ROUNDS', 30);
const GUARD_MS = 500;

/** The milliseconds from a signal until the pin's file is written. */
async function timeDrop(rig, controller, child, signal) {
  await resume(rig, controller);
  // Wait a random time, so that the signal comes at a different point between two of the controller's signs of life.
  await sleep(100 + Math.random() * 50);
  const written = rig.pinWritten();
  const sentAt = performance.now();
  child.kill(signal);
  await written;
  const tookMs = performance.now() - sentAt;
  if (rig.isRunning()) throw new Error('The pin was written, but is still up.');
  return tookMs;
}

export async function deadMan() {
  const rig = await setUp();
  const controller = rollcall(rig);
  const web = webOf();
  const [frozen, killed, memory] = [[], [], []];
  while (killed.length < ROUNDS) {
    const { child } = await bringUp(rig, controller);
    await resume(rig, controller);
    rig.send(web.take(100));
    await promptly(async () => {
      frozen.push(await timeDrop(rig, controller, child, 'SIGSTOP'));
      child.kill('SIGCONT');
      await until(() => rig.state().stop?.reason === 'stalled');
      memory.push(megabytes({ pid: deadManProcessesOf(child.pid)[0] }, 'VmHWM'));
      killed.push(await timeDrop(rig, controller, child, 'SIGKILL'));
    });
    await until(() => rig.heard.availability === 'offline');
  }
  await rig.close();
  const row = (values) => ({ median: shown(median(values)), most: shown(Math.max(...values)) });
  console.log(`${ROUNDS} rounds, with gpio.guardMs at ${GUARD_MS}:`);
  console.table({ 'SIGKILL, ms': row(killed), 'SIGSTOP, ms': row(frozen), 'peak MB': row(memory) });
  judge('the slowest drop after SIGKILL, in ms', Math.max(...killed), { atMost: 100 });
  judge('the slowest drop after SIGSTOP, in ms', Math.max(...frozen), { atMost: GUARD_MS + 100 });
  judge('its memory, in MB', Math.max(...memory), { atMost: 5 });
}
