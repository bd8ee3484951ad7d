// A gap's time to the pin beside the bare loop's, stop by stop: they differ by less than one round does from the next.
import { controllers } from './controllers.mjs';
import { judge, median, shown, sized } from './figures.mjs';
import { webOf } from './rig.mjs';
import { inTurns } from './turns.mjs';

const [ROUNDS, STOPS] = [sized('ROUNDS', 5), sized('STOPS', 200)];

export async function gap() {
  const times = { floor: [], Rollcall: [] };
  for (let turn = 0; turn < ROUNDS; turn++) {
    const pair = Object.keys(times).map((name) => [name, { make: controllers[name], web: webOf() }]);
    const lines = await inTurns(Object.fromEntries(pair), STOPS);
    for (const name in times) times[name].push(...lines[name].times);
  }
  const [floor, own] = Object.values(times).map(median);
  judge(`stop by stop, median ${shown(own)} µs, to the floor's ${shown(floor)}`, own / floor, {
    atMost: 1.35,
  });
}
