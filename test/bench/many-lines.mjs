// Runs simulated lines for plant.mjs. It prints the time of each stop. For each line of standard input, it prints how
// many scans and events there have been.
import { startManyLines } from '../../src/cli/simulator/many-lines.ts';

const [url, count] = process.argv.slice(2);
const names = Array.from({ length: Number(count) }, (_, index) => `line-${index + 1}`);
const tell = (news) => console.log(JSON.stringify(news));
const lines = await startManyLines({
  url,
  names,
  stickersPerSecond: 30,
  runsForS: 60,
  standsForS: 6,
  onStop: (line) => tell({ line, at: Date.now() }),
});
process.stdin.on('data', () =>
  tell({
    scans: lines.reduce((sum, { controller }) => sum + controller.checkpoint.scans, 0),
    events: Object.fromEntries(names.map((name, index) => [name, lines[index].journal.durableEvent])),
  }),
);
