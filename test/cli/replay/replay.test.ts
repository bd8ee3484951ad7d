import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { startLine } from '../../support/line.ts';
import { launch, MAIN, rollcall } from '../../support/program.ts';
import { playIncident } from '../../support/replay.ts';
import { scratchFile } from '../../support/scratch.ts';
import { codes } from '../../support/stickers.ts';

const INCIDENTS = 'test/fixtures/incidents';
const RESUME = { action: 'resume' };
const scans = (shorthand) => codes(shorthand).map((scan) => ({ scan }));

function replay(inputs, ...flags) {
  const lines = inputs.map((input) => (typeof input === 'string' ? input : JSON.stringify(input)));
  const { stdout, stderr, status } = rollcall(['replay', ...flags], lines.join('\n'));
  expect([status, stderr]).toEqual([0, '']);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

it('gives the state and the events that a line publishes', async () => {
  const line = await startLine();
  const sent = line.connectBroker();
  await line.command('resume');
  await line.scan('XX1 1 3 4');
  // A uid begins with an id that is random on a real line.
  const text = JSON.stringify(replay([RESUME, ...scans('XX1 1 3 4')]));
  const answers = JSON.parse(text.replaceAll('REPLAY1-1', line.state().roll.uid));
  const { state } = answers.at(-1);
  expect(line.state()).toEqual({ ...state, stop: { ...state.stop, id: expect.any(String) } });
  const published = sent.filter(({ topic }) => topic.startsWith('event')).map(({ message }) => message);
  expect(answers.flatMap(({ events }) => events)).toEqual(
    published.slice(1).map((event) => ({ ...event, time: '1970-01-01T00:00:00.000Z' })),
  );
});

it('answers the same each time, and never gives a stop id twice', () => {
  const inputs = [
    { standstill: true },
    { reset: true },
    { restart: true },
    RESUME,
    { scan: '' },
    { reset: true },
  ];
  const answers = replay(inputs);
  expect(replay(inputs)).toEqual(answers);
  const stops = answers.flatMap(({ state }) => state.stop ?? []);
  expect(stops.map(({ reason }) => reason)).toEqual(['startup', 'startup', 'startup', 'no-read', 'startup']);
  expect(new Set(stops.map(({ id }) => id)).size).toBe(5);
  expect(answers.map(({ state }) => state.web).slice(0, 2)).toEqual(['standing', 'braking']);
});

it('takes a repeated id once, also after a restart, and refuses a stale stop', () => {
  const first = { ...RESUME, id: 1 };
  const answers = replay([
    first,
    { action: 'stop' },
    first,
    { restart: true },
    first,
    { ...RESUME, stop: 'old' },
  ]);
  expect(answers.map(({ ok }) => ok)).toEqual([true, true, true, true, true, false]);
  expect(answers.slice(1).map(({ state }) => state.phase)).toEqual(Array(5).fill('halted'));
});

it('names what is wrong with a line, and changes nothing', () => {
  const bad = [
    ['NN0002', 'not a JSON object'],
    ['', 'not a JSON object'],
    [{ scna: 'NN0002' }, '"scna" is not known'],
    [{ scan: 'NN0002', reset: true }, 'reset: unknown key'],
    [{ scan: 2 }, 'scan:'],
    [{ reset: false }, 'must be true'],
    [{ action: 'fly' }, 'must be one of'],
    [{ action: 'replace' }, 'Stop the line'],
    [{ scan: 'N'.repeat(300_000) }, 'longer than 65536'],
    [{ job: { name: 'x' } }, 'job.'],
    [{ begin: { job: 'x' } }, '"job" line'],
    [{ entry: { id: 1, origin: 1, start: 1, step: 0, count: 5, verdict: {} } }, 'must not be 0'],
    [{ entry: { id: 1, origin: 1, start: 1, step: 1, count: 5, on: [[2, 6]], verdict: {} } }, 'count of 5'],
    [{ restart: true, start: 'a b' }, 'letters and digits'],
  ];
  const [, , before, ...answers] = replay([RESUME, ...scans('XX1 1'), ...bad.map(([input]) => input)]);
  expect(answers).toEqual(
    bad.map(([, error]) => ({
      ok: false,
      error: expect.stringContaining(error),
      state: before.state,
      events: [],
    })),
  );
});

it('finds other jobs beside its own', () => {
  const job = scratchFile('small.yaml', 'count: 2');
  scratchFile('large.yaml', 'count: 50', dirname(job));
  const select = (job) => ({ action: 'select-job', job });
  const answers = replay([select('none'), select('large'), ...scans('XX1'), { reset: true }], '--job', job);
  expect(answers[0].error).toContain('There is no job "none"');
  expect(answers[2].state.roll.count).toBe(50);
  expect(answers[3].state.job).toBe('small');
});

it('answers before the next line comes, and ends quietly when nobody reads', async () => {
  const running = launch(process.execPath, [MAIN, 'replay']);
  const { stdin, stdout } = running.child;
  stdin.write('{"action":"resume"}\r\n');
  await expect.poll(() => running.output).toContain('"ok":true');
  await once(stdout.destroy(), 'close');
  stdin.write('{"action":"stop"}\n');
  expect(await running.exited).toBe(0);
});

// To add an incident, put its .replay file in the folder, run this test with --update, and check the .txt file that
// appears.
it.each(readdirSync(INCIDENTS).filter((name) => name.endsWith('.replay')))(
  'judges %s as it should',
  async (name) => {
    const events = await playIncident(readFileSync(`${INCIDENTS}/${name}`, 'utf8'));
    const story = events
      .filter(({ type }) => ['fault', 'resolved', 'roll-closed', 'roll-amended'].includes(type))
      .map(({ roll, type, reason, how, status, code, good }) =>
        `roll ${roll} ${type}: ${reason ?? how ?? status} ${code ?? good ?? ''}`.trim(),
      );
    await expect(`${story.join('\n')}\n`).toMatchFileSnapshot(
      `../../../${INCIDENTS}/${name.replace(/replay$/, 'txt')}`,
    );
  },
);
