import { setImmediate as settle } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { ManualClock } from '../../src/clock.ts';
import { settingsSchema } from '../../src/config/schema.ts';
import { Line } from '../../src/controller/line.ts';
import { Panel } from '../../src/gpio/panel.ts';
import { SimulatedPins } from '../../src/gpio/simulated.ts';
import { DirectDisk } from '../../src/journal/direct-disk.ts';
import { SimulatedScanner } from '../../src/simulator/scanner.ts';
import { scratch } from './scratch.ts';
import { codes } from './stickers.ts';

/** A whole controller in this process, on a real journal, with time in the test's hands. */
export async function startLine({ dataDir = scratch(), gpio, ...more } = {}) {
  const settings = settingsSchema.parse({
    line: 'line-1',
    scanner: { type: 'hid' },
    gpio: { driver: 'simulated', run: { pin: 17 }, ...gpio },
    ...more,
  });
  const [clock, pins, disk] = [new ManualClock(), new SimulatedPins(), new DirectDisk(dataDir)];
  const scanner = new SimulatedScanner('pos', clock);
  const log = { info() {}, warn() {}, error() {} };
  const line = new Line(settings, {
    pins,
    panel: new Panel(pins, settings.gpio),
    disk,
    connectScanner: scanner.connect,
    clock,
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
  async function finish(work) {
    await pass(50);
    return work;
  }
  let closed = null;
  const close = () => {
    closed ??= finish(line.journal.close());
    return closed;
  };
  onTestFinished(close);
  await finish(line.start());
  return {
    ...{ dataDir, clock, pins, disk, pass, close },
    state: () => states.at(-1),
    isRunning: () => pins.level(17),
    submit: (action, id) => line.commands.submit({ action, id, source: 'mqtt', role: 'operator' }),
    command: (action, id) => finish(line.commands.submit({ action, id, source: 'mqtt', role: 'operator' })),
    read: (text) => scanner.read(text),
    async scan(scans) {
      for (const text of codes(scans)) scanner.read(text);
      await pass(settings.journal.batchMs + 10);
    },
    /** A broker that takes everything at once. Returns what it is sent. */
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
