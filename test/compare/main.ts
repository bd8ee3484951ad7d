/**
 * `npm run compare -- FOLDER` gives the same inputs to this checkout and to another one that is built, and requires the
 * same output from `rollcall replay`, line for line, and from `rollcall verify`. It shows that a change of the code has
 * changed no behaviour. It exits with 1 if anything differs.
 *
 * The inputs are the physical model's rolls, every example, and random shifts with every kind of job. SEEDS says how many
 * seeds each job is played with, by default 20, and FIRST_SEED where they begin. ONLY chooses `model`, `examples` or `random`.
 */
import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parse } from 'yaml';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { play, seedsFrom } from '../rewinder/play.ts';
import { jobs, listed, ROLL_SIZE, worlds } from '../rewinder/worlds.ts';
import { jobKinds } from '../support/job-kinds.ts';
import { seededRandom } from '../support/random.ts';
import { randomShift } from './random-shift.ts';

const EXAMPLES = 'deploy/examples';
const [other] = process.argv.slice(2);
if (other === undefined) throw new Error('Name the folder of the other checkout.');
const firstSeed = Number(process.env.FIRST_SEED ?? 1);
const seeds = seedsFrom(firstSeed, firstSeed + Number(process.env.SEEDS ?? 20) - 1);
const scratch = mkdtempSync(join(tmpdir(), 'rollcall-compare-'));

function fileWith(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** A version without the ledger has no `uid` and no `holds`, so those fields are left out of the JSON. */
async function* comparableLines(lines) {
  for await (const line of lines) {
    const rest = line.replace(/"uid": ?"[^"]*",?|"holds": ?\[[^\]]*\],?/g, '');
    if (rest === line) yield line;
    else if (rest.trim() !== '') yield rest.replaceAll(',}', '}');
  }
}

function outputOf(checkout, args, input) {
  const child = spawn(process.execPath, [resolve(checkout, 'dist/main.js'), ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  child.stdin.end(input);
  return comparableLines(createInterface({ input: child.stdout })[Symbol.asyncIterator]());
}

/** Returns the number of lines of output. Prints the first line that differs, with the inputs that led to it. */
async function compare(name, args, inputs = []) {
  const input = inputs.map((fields) => `${JSON.stringify(fields)}\n`).join('');
  const outputs = ['.', other].map((checkout) => outputOf(checkout, args, input));
  let hasDiffered = false;
  for (let line = 0; ; line++) {
    const [own, theirs] = await Promise.all(outputs.map((output) => output.next()));
    if (own.done && theirs.done) {
      if (line < Math.max(1, inputs.length)) throw new Error(`${name}: there is too little output.`);
      return line;
    }
    if (hasDiffered || own.value === theirs.value) continue;
    hasDiffered = true;
    process.exitCode = 1;
    const before = inputs.slice(0, line + 1);
    const story = before.slice(
      Math.max(
        0,
        before.findLastIndex(({ reset }) => reset),
      ),
    );
    console.log(`${name} differs in line ${line + 1}, after ${JSON.stringify(story)}`);
    console.log(`  here:  ${own.value}\n  there: ${theirs.value}`);
  }
}

/** `verify` takes good scans in batches, which `replay` does not. */
async function compareBoth(name, jobFile, inputs) {
  const scans = inputs.flatMap(({ scan }) => (scan ? [`${scan}\n`] : []));
  await compare(name, ['verify', '--json', '--job', jobFile, fileWith('scans.txt', scans.join(''))]);
  return compare(name, ['replay', '--job', jobFile], inputs);
}

const parts = {
  async *model() {
    const list = { file: fileWith('codes.txt', listed.join('\n')) };
    for (const [job, { settings, hasList }] of Object.entries(jobs))
      for (const recheck of ['required', 'optional']) {
        const inputs = [];
        for (const world of Object.keys(worlds))
          await play({ world, recheck, job, seeds, onInput: (input) => inputs.push(input) });
        const written = { count: ROLL_SIZE, recheck, ...settings, ...(hasList && { list }) };
        yield compareBoth(
          `${job}, recheck ${recheck},`,
          fileWith('job.yaml', JSON.stringify(written)),
          inputs,
        );
      }
  },

  async *examples() {
    for (const log of readdirSync(`${EXAMPLES}/logs`)) {
      const [name, logFile] = [log.split('.')[0], `${EXAMPLES}/logs/${log}`];
      const verify = ['verify', '--config', `${EXAMPLES}/line.yaml`, '--job', name, logFile];
      await compare(log, verify);
      await compare(log, [...verify, '--json']);
      // `replay` reads no settings, so the job is given the keys that it would take from the line.
      const [site, line, own] = ['site', 'line', `jobs/${name}`].map((file) =>
        parse(readFileSync(`${EXAMPLES}/${file}.yaml`, 'utf8')),
      );
      const list = own.list && { ...own.list, file: resolve(EXAMPLES, 'jobs', own.list.file) };
      const jobFile = fileWith('job.yaml', JSON.stringify({ ...site.job, ...line.job, ...own, list }));
      const scans = readFileSync(logFile, 'utf8').trim().split(/\r?\n/);
      // Of a CSV log, the scanner has sent the columns after the time.
      const sent = log.endsWith('.csv') ? scans.slice(1).map((row) => row.replace(/^[^,;]*[,;]/, '')) : scans;
      yield compare(
        log,
        ['replay', '--job', jobFile],
        sent.flatMap((scan) => [{ action: 'resume' }, { scan }]),
      );
    }
    for (const name of readdirSync('test/fixtures/incidents').filter((file) => file.endsWith('.replay'))) {
      const lines = readFileSync(`test/fixtures/incidents/${name}`, 'utf8').trim().split('\n');
      yield compare(
        name,
        ['replay'],
        lines.map((line) => JSON.parse(line)),
      );
    }
  },

  async *random() {
    for (const written of jobKinds) {
      const job = jobSchema.parse(written);
      const inputs = seeds.flatMap((seed) => [...randomShift(job, seededRandom(seed))]);
      yield compareBoth(JSON.stringify(written), fileWith('job.yaml', JSON.stringify(written)), inputs);
    }
  },
};

for (const name of process.env.ONLY?.split(',') ?? Object.keys(parts)) {
  let lines = 0;
  for await (const more of parts[name]()) lines += more;
  console.log(`${name}: ${lines} lines of replay compared`);
}
rmSync(scratch, { recursive: true });
console.log(process.exitCode ? 'The two checkouts differ.' : 'The two checkouts give the same output.');
