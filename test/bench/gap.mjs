// Compares the time from a gap's scan to the pin in Rollcall and in floor.mjs. They take turns at every stop, because
// the difference between them is smaller than the noise between two rounds.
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
