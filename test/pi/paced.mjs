// Runs in the guest: writes numbered copies of one uhid event, which holds NN0000, to descriptor 3 by the clock.
import { readFileSync, writeSync } from 'node:fs';

const event = readFileSync(process.argv[2]);
const [count, perSecond] = process.argv.slice(3).map(Number);
const digitsAt = event.indexOf('NN0000') + 2;
const never = new Int32Array(new SharedArrayBuffer(4));
const startedAt = performance.now();
for (let number = 1; number <= count; number++) {
  // One that has fallen behind catches up no faster than USB polls.
  Atomics.wait(never, 0, 0, Math.max(1, startedAt + (number * 1000) / perSecond - performance.now()));
  event.write(String(number).padStart(4, '0'), digitsAt);
  writeSync(3, event);
}
console.log(`${count} reports at ${((count * 1000) / (performance.now() - startedAt)).toFixed(1)} a second`);
