// Runs the parts of the benchmark that the arguments name, or the comparison with Node-RED; "all" runs every part.
import { mkdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { SCRATCH } from './rig.mjs';

const parts = [
  'versus',
  'gap',
  'reasons',
  'dead-man',
  'load',
  'growth',
  'repairs',
  'decoders',
  'wear',
  'files',
  'plant',
  'lanes',
  'ledger',
  'backup',
];
const asked = process.argv.slice(2).flatMap((name) => (name === 'all' ? parts : name));
if (!asked.every((name) => parts.includes(name))) {
  console.error(`The parts are: ${parts.join(', ')}, and all.`);
  process.exit(2);
}
mkdirSync(SCRATCH, { recursive: true });
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of asked.length > 0 ? asked : ['versus']) {
  console.log(`\n== ${name}`);
  await Object.values(await import(`./${name}.mjs`))[0]();
}
process.exit(0);
