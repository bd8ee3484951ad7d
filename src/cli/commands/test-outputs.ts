/** `rollcall test-outputs`: switches on each output in turn, and asks the technician what happened. */

import { createInterface } from 'node:readline';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { openPins } from '../../devices/pins/open.ts';
import { OUTPUTS } from '../../devices/pins/panel.ts';
import { pulse } from '../../devices/pins/pulse.ts';
import { english } from '../../locales/english.ts';
import { lockDataDir } from '../../record/journal/lock.ts';
import { actAsService } from '../../service/service-user.ts';
import { loadSettings } from '../../settings/load.ts';

const FAILED = 1;

/**
 * Only one output is on at a time. The heartbeat is therefore off while the run output is on, and a machine that is
 * wired through a watchdog relay must not move.
 */
export async function testOutputs({ config }: { config: string }): Promise<void> {
  const { dataDir, gpio } = loadSettings(config);
  if (gpio.driver === 'simulated') throw new UserError(message('cli.outputsSimulated'));
  actAsService(dataDir);
  const lock = lockDataDir(dataDir);
  const pins = await openPins(gpio);
  const outputs = OUTPUTS.flatMap((name) =>
    gpio[name] ? [{ name, pin: gpio[name].pin, output: pins.output(gpio[name]) }] : [],
  );
  process.on('exit', () => {
    for (const { output } of outputs) output.write(false);
    lock.release();
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGTSTP'])
    process.on(signal, () => process.exit(FAILED));

  const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  async function ask(question: string): Promise<string> {
    process.stdout.write(`${question} `);
    const { value, done } = await lines.next();
    if (done) throw new UserError(message('cli.outputsNoAnswer'));
    return value.trim().toLowerCase();
  }
  const isYes = async (question: string): Promise<boolean> => /^y(es)?$/.test(await ask(`${question} [y/N]`));

  const faults: string[] = [];
  if (!(await isYes('Every output is off now. Are all relays released, and all lamps dark?')))
    faults.push('An output is on when it should be off. Change its activeLow before anything else.');
  // The outputs are tested in reverse order, so that the run output comes last.
  for (const { name, pin, output } of faults.length > 0 ? [] : outputs.toReversed()) {
    const what = `${english(`pinUse.${name}`)} (pin ${pin})`;
    const isWanted =
      name === 'run'
        ? (await ask(`THE MACHINE MAY START. Clear it of people, then type "run" to switch on ${what}:`)) ===
          'run'
        : await isYes(`Switch on ${what}?`);
    if (!isWanted) {
      console.log('Skipped.');
      continue;
    }
    await pulse(name, output, gpio);
    if (
      !(await isYes(
        `Did ${name === 'heartbeat' ? 'the watchdog relay' : 'it, and nothing else,'} come on and go off again?`,
      ))
    )
      faults.push(`Check ${what}: its wire, its module's supply, and that ${pin} is the BCM number.`);
  }
  console.log(faults.length > 0 ? faults.join('\n') : 'Each output that was tried works.');
  process.exit(faults.length > 0 ? FAILED : 0);
}
