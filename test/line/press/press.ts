/**
 * A model of a machine for tests: a web of stickers, a scanner, a splice table and a marking device. It is wired to the
 * simulated pins of a real `Line`.
 */
import { ManualClock } from '../../../src/base/clock.ts';
import { MemoryJournal } from '../../../src/cli/replay/memory-journal.ts';
import { SimulatedScanner } from '../../../src/cli/simulator/scanner.ts';
import { Panel } from '../../../src/devices/pins/panel.ts';
import { SimulatedPins } from '../../../src/devices/pins/simulated.ts';
import { firstCheckpoint } from '../../../src/line/engine.ts';
import { Line } from '../../../src/line/line.ts';
import { publishedResult, publishedState } from '../../../src/line/published.ts';
import { stateOf } from '../../../src/line/state.ts';
import { parseSaved, saveCheckpoint, saveMemory } from '../../../src/record/checkpoint/saved-checkpoint.ts';
import { settingsSchema } from '../../../src/settings/schema.ts';
import { nextStepOf } from '../../../src/ui/guide/next-step.ts';
import { tasksOf } from '../../../src/ui/guide/tasks.ts';
import { codes } from '../../support/stickers.ts';

export const [RUN, SLOW, MARK] = [17, 23, 24];
export const STICKER_MS = 100;
export const BRAKE_MS = 1500;

/**
 * Makes a web from the stickers' shorthand. A sticker's `misses` is the number of times that the scanner will miss it.
 */
export const webOf = (shorthand) => codes(shorthand).map((text) => ({ text, misses: 0 }));

export class Press {
  clock = new ManualClock();
  pins = new SimulatedPins();
  /** The index of the sticker at the scanner. */
  position = -1;
  /** The stickers that the marking device has marked. */
  hit = [];
  events = [];

  constructor(web, { gpio, ...more }) {
    this.web = web;
    this.settings = settingsSchema.parse({
      line: 'press',
      scanner: { type: 'hid' },
      gpio: { driver: 'simulated', run: { pin: RUN }, slow: { pin: SLOW }, ...gpio },
      brakeMs: BRAKE_MS,
      ...more,
    });
    const { mark } = this.settings.gpio;
    if (mark) this.pins.input(mark).watch((on) => on && this.hit.push(this.web[this.position - mark.after]));
  }

  /**
   * Starts the line. A second start is like one after a power cut: the line knows only what its checkpoint has saved.
   */
  async start(deadMan) {
    const { settings, pins } = this;
    const saved = this.line?.controller.checkpoint;
    const checkpoint = saved
      ? parseSaved(saveCheckpoint(saved), saveMemory(saved.context)).load(new Map())
      : firstCheckpoint(settings.job);
    const clock = new ManualClock();
    const log = { info() {}, warn() {}, error() {} };
    this.clock = clock;
    this.scanner = new SimulatedScanner('pos', clock);
    this.line = new Line(settings, {
      pins,
      clock,
      log,
      deadMan,
      panel: new Panel(pins, settings.gpio),
      journal: new MemoryJournal(checkpoint),
      jobs: { lineJob: settings.job },
      connectScanner: this.scanner.connect,
    });
    this.line.controller.on('decided', (event) => this.events.push(event));
    await this.line.start();
    this.clock.advance(BRAKE_MS);
    return this;
  }

  get mayRun() {
    return this.pins.level(RUN);
  }

  get isSlow() {
    return this.pins.level(SLOW);
  }

  get state() {
    return publishedState(stateOf(this.line.controller.checkpoint));
  }

  /** What the page tells the operator. */
  get step() {
    return nextStepOf(this.state, tasksOf(this.line.controller.checkpoint.context));
  }

  get isAtEnd() {
    return this.position >= this.web.length - 1;
  }

  /** How many stickers to wind forward to have this one on the table. */
  offTable(sticker) {
    return this.web.indexOf(sticker) + this.settings.table.distance - this.position;
  }

  act(action, more) {
    return this.line.commands
      .submit({ request: { action, ...more }, source: 'cli', role: 'supervisor' })
      .then(publishedResult);
  }

  async show(text) {
    this.scanner.read(text);
    for (let part = 0; part < 2; part++) {
      this.clock.advance(STICKER_MS / 2);
      await null;
    }
  }

  /**
   * Moves the web forward by this many stickers, or back if the number is negative. Beyond its ends there are no
   * stickers.
   */
  async move(stickers) {
    for (let left = Math.abs(stickers); left > 0; left--) {
      this.position += Math.sign(stickers);
      const sticker = this.web[this.position];
      if (sticker === undefined || sticker.misses-- > 0) this.clock.advance(STICKER_MS);
      else await this.show(sticker.text);
    }
  }

  /** Runs until the run output drops or the web has run out, and returns how many stickers it has moved. */
  async run(most = Number.POSITIVE_INFINITY) {
    let count = 0;
    for (; this.mayRun && count < most && this.position < this.web.length + 100; count++) await this.move(1);
    return count;
  }

  async brake(stickers) {
    await this.move(stickers);
    this.clock.advance(BRAKE_MS);
  }

  /** Replaces `count` stickers by new ones. The sticker that is at the scanner stays there. */
  splice(index, count, texts = []) {
    this.web.splice(index, count, ...texts.map((text) => ({ text, misses: 0 })));
    if (index <= this.position) this.position += texts.length - count;
  }
}
