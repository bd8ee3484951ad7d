// Does what each page of the manual tells its reader to do. docs/testing.md says how a page must be written for that.
import { expect, it } from 'vitest';
import { examplesOf, manual } from '../../scripts/manual.mjs';
import { readersComputer } from './terminals.ts';

/** The commands that cannot be run here, each with the reason. */
const NOT_RUN = {
  'npm start': 'It may reinstall the packages. pictures.system.test.ts runs the demo that it starts.',
  'npm test': '.ci/run runs it.',
  'npx vitest run --project unit test/machines': 'It is a part of `npm test`.',
  'npm run format && npm run lint && npm run typecheck':
    '.ci/run runs the last two, and the first changes files.',
  'npm run contract': 'It changes files. manual.test.ts compares what it would write.',
  'npm run build:image': '`npm run test:image` runs it.',
  'sudo apt install': 'It changes the computer. .ci/run and `npm run test:image` install the same packages.',
  'sudo apt-mark hold rollcall': 'It needs the package to be installed.',
  'journalctl -u rollcall': 'It needs the service to run under systemd.',
};
const isRun = (command) => !Object.keys(NOT_RUN).some((start) => command.startsWith(start));

const PIN = '4711\n';
const PRACTICE = examplesOf('docs/settings-file.md').filter(
  ({ heading }) => heading === 'A line to practise on',
);

const commandsOf = ({ kind, text }) => (kind === 'sh' ? text.trim().split('\n') : []);
const patternOf = (text) =>
  text
    .trim()
    .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
    .replaceAll('…', '[^]*');
const withoutTimesAndUids = (json) =>
  JSON.parse(
    json.replace(/"\d{4}-\d\d-\d\dT[^"]+"/g, '"a time"').replace(/[0-9A-F]{12}-(?=\d+")/g, 'a uid-'),
  );

/** Follows the examples of one page. */
class Reader {
  /** The commands that run until Ctrl+C. */
  running = [];
  /** The latest command that has ended by itself. */
  ended = null;

  constructor(computer) {
    this.computer = computer;
  }

  async follow(examples) {
    for (const [index, example] of examples.entries()) {
      const { kind, file, lead, text } = example;
      if (kind === 'sh') {
        for (const command of commandsOf(example).filter(isRun)) await this.run(command, examples[index + 1]);
      } else if (file) this.computer.save(file, text);
      else if (lead.endsWith('type:')) this.running.at(-1).child.stdin.write(text);
      else if (lead.endsWith('It prints:')) this.expectLastOutput(example);
      else if (lead.endsWith('prints:')) await this.expectRunningOutput(example);
    }
  }

  async run(command, next) {
    if (command.includes('The controller must not be running')) await this.pressCtrlC();
    const terminal = this.computer.open(command);
    if (command.includes('It runs until you press Ctrl+C')) {
      this.running.push(terminal);
      // Unless the page says what to wait for, the command serves a page and prints its address.
      if (!next?.lead.endsWith('prints:')) await expect.poll(() => terminal.output).toMatch('http://');
      return;
    }
    // A command that does not ask for a PIN may have ended before it is written.
    terminal.child.stdin.on('error', () => {}).end(PIN);
    const codes = command.includes('exits with 1 if') ? [0, 1] : [command.includes('exits with 1') ? 1 : 0];
    expect(codes, command).toContain(await terminal.closed);
    this.ended = terminal;
  }

  expectLastOutput({ kind, text }) {
    const output = this.ended.output.trim();
    if (kind === 'json') expect(withoutTimesAndUids(output)).toEqual(withoutTimesAndUids(text));
    else expect(output).toMatch(new RegExp(`^${patternOf(text)}$`));
  }

  async expectRunningOutput({ kind, text }) {
    const lines = () => this.running.flatMap(({ output }) => output.split('\n'));
    const objects = () => lines().flatMap((line) => /\{.*\}$/.exec(line)?.map(withoutTimesAndUids) ?? []);
    if (kind === 'json') await expect.poll(objects).toContainEqual(withoutTimesAndUids(text));
    else await expect.poll(lines).toContainEqual(expect.stringMatching(`^${patternOf(text)}$`));
  }

  async pressCtrlC() {
    for (const terminal of this.running.splice(0)) {
      expect(terminal.isOpen(), terminal.command).toBe(true);
      await terminal.interrupt();
    }
  }
}

const pages = manual.filter((page) => examplesOf(page).flatMap(commandsOf).some(isRun));

it.each(pages)('runs the commands of %s as they are printed', async (page) => {
  const examples = examplesOf(page);
  const needsLine = examples.flatMap(commandsOf).some((command) => command.includes('line.yaml'));
  const hasLine = examples.some(({ file }) => file === 'line.yaml');
  const reader = new Reader(await readersComputer());
  if (needsLine && !hasLine) await reader.follow(PRACTICE);
  await reader.follow(examples);
  await reader.pressCtrlC();
});

it('makes no exception for a command that the manual does not have', () => {
  const commands = manual.flatMap(examplesOf).flatMap(commandsOf);
  const isUsed = (start) => commands.some((command) => command.startsWith(start));
  expect(Object.keys(NOT_RUN).filter((start) => !isUsed(start))).toEqual([]);
});
