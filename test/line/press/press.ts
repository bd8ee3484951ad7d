/** A machine with stickers really on its web, a scanner, a splice table and a marker head, wired to a real line's pins. */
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

/** `misses` is how many of a sticker's next reads fail. */
export const webOf = (shorthand) => codes(shorthand).map((text) => ({ text, misses: 0 }));

export class Press {
  clock = new ManualClock();
  pins = new SimulatedPins();
  /** The index of the sticker at the scanner. */
  at = -1;
  /** The stickers that the marker head has hit. */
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
    if (mark) this.pins.input(mark).watch((on) => on && this.hit.push(this.web[this.at - mark.after]));
  }

  /** A second start is one after a power cut: it has only what was saved. */
  async start(guard) {
    const { settings, pins } = this;
    const was = this.line?.controller.checkpoint;
    const checkpoint = was
      ? parseSaved(saveCheckpoint(was), saveMemory(was.context)).load(new Map())
      : firstCheckpoint(settings.job);
    const clock = new ManualClock();
    const log = { info() {}, warn() {}, error() {} };
    this.clock = clock;
    this.scanner = new SimulatedScanner('pos', clock);
    this.line = new Line(settings, {
      ...{ pins, clock, log, guard },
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
    return this.at >= this.web.length - 1;
  }

  /** Stickers to wind forward to have this one on the table. */
  offTable(sticker) {
    return this.web.indexOf(sticker) + this.settings.table.distance - this.at;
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

  /** Moves the web by so many stickers. Beyond its ends lies blank liner. */
  async move(stickers) {
    for (let left = Math.abs(stickers); left > 0; left--) {
      this.at += Math.sign(stickers);
      const sticker = this.web[this.at];
      if (sticker === undefined || sticker.misses-- > 0) this.clock.advance(STICKER_MS);
      else await this.show(sticker.text);
    }
  }

  /** Runs while the run output is up, or until the web is through. Gives how far. */
  async run(most = Number.POSITIVE_INFINITY) {
    let count = 0;
    for (; this.mayRun && count < most && this.at < this.web.length + 100; count++) await this.move(1);
    return count;
  }

  async brake(stickers) {
    await this.move(stickers);
    this.clock.advance(BRAKE_MS);
  }

  /** Puts stickers in the place of so many. The web at the scanner stays where it is. */
  splice(index, count, texts = []) {
    this.web.splice(index, count, ...texts.map((text) => ({ text, misses: 0 })));
    if (index <= this.at) this.at += texts.length - count;
  }
}
