import { setImmediate as settle } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { ManualClock } from '../../src/base/clock.ts';
import { SimulatedScanner } from '../../src/cli/simulator/scanner.ts';
import { Panel } from '../../src/devices/pins/panel.ts';
import { SimulatedPins } from '../../src/devices/pins/simulated.ts';
import { publishedResult } from '../../src/line/published.ts';
import { DirectDisk } from '../../src/record/journal/direct-disk.ts';
import { assembleLine } from '../../src/service/assemble.ts';
import { JobLibrary, prepare } from '../../src/settings/jobs/library.ts';
import { loadSettings } from '../../src/settings/load.ts';
import { scratch, scratchFile } from './scratch.ts';
import { codes } from './stickers.ts';

/** Starts a whole controller in this process, with a real journal, simulated devices and a clock that the test advances. */
export async function startLine({
  dataDir = scratch(),
  folder = scratch(),
  epoch = 0,
  gpio,
  timeSync,
  ...more
} = {}) {
  const written = {
    line: 'line-1',
    dataDir,
    scanner: { type: 'hid' },
    gpio: { driver: 'simulated', run: { pin: 17 }, ...gpio },
    ...more,
  };
  const settings = loadSettings(scratchFile('line.json', JSON.stringify(written), folder));
  const jobs = new JobLibrary(settings, await prepare(settings.job));
  const [clock, pins, disk] = [new ManualClock(), new SimulatedPins(), new DirectDisk(dataDir)];
  clock.epoch = epoch;
  const scanner = new SimulatedScanner('pos', clock);
  const log = { info() {}, warn() {}, error() {} };
  const line = assembleLine(settings, {
    pins,
    panel: new Panel(pins, settings.gpio),
    disk,
    jobs,
    connectScanner: scanner.connect,
    clock,
    timeSync,
    log,
  });
  const states = [];
  line.controller.on('state', (state) => states.push(state));

  async function pass(ms) {
    for (let left = ms; left > 0; left -= 10) {
      clock.advance(Math.min(10, left));
      await settle();
    }
  }
  /** Advances the clock far enough for the journal to write, and then waits for the work. */
  async function finish(work) {
    let isDone = false;
    void work.finally(() => {
      isDone = true;
    });
    await pass(50);
    // Reading a file takes real time, so the clock stands still while that goes on.
    while (!isDone) {
      clock.advance(0);
      await settle();
    }
    return work;
  }
  const submit = (command) => line.commands.submit(command).then(publishedResult);
  let closed = null;
  const close = () => {
    closed ??= finish(line.journal.close());
    return closed;
  };
  onTestFinished(close);
  await finish(line.start());
  return {
    ...{ dataDir, folder, clock, pins, disk, scanner, pass, close },
    ...{ whole: line, settings, log },
    controller: line.controller,
    state: () => states.at(-1),
    isRunning: () => pins.level(17),
    submit: (action, id) => submit({ request: { action }, id, source: 'mqtt', role: 'operator' }),
    command: (action, id) => finish(submit({ request: { action }, id, source: 'mqtt', role: 'operator' })),
    act: (request, role = 'supervisor', id = undefined) =>
      finish(submit({ request, id, source: 'mqtt', role })),
    read: (text) => scanner.read(text),
    async scan(scans) {
      for (const text of codes(scans)) scanner.read(text);
      await pass(settings.journal.batchMs + 10);
    },
    /** Connects a broker that acknowledges everything at once. It returns the list to which each message is added. */
    connectBroker() {
      const sent = [];
      line.reporter.connected((topic) => (payload, onAcknowledged) => {
        sent.push({
          topic,
          at: clock.now(),
          message: topic === 'availability' ? payload : JSON.parse(payload),
        });
        queueMicrotask(onAcknowledged);
      });
      return sent;
    },
  };
}
