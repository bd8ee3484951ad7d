import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as settle } from 'node:timers/promises';
import { ManualClock } from '../../src/base/clock.ts';
import { Press } from '../../src/cli/simulator/press.ts';
import { SimulatedScanner } from '../../src/cli/simulator/scanner.ts';
import { Panel } from '../../src/devices/pins/panel.ts';
import { SimulatedPins } from '../../src/devices/pins/simulated.ts';
import { assembleLine } from '../../src/service/assemble.ts';
import { JobLibrary } from '../../src/settings/jobs/library.ts';
import { settingsSchema } from '../../src/settings/schema.ts';
import { seededRandom } from '../support/random.ts';
import { Card } from './card.ts';
import { Oracle } from './oracle.ts';
import { JOB, printWeb } from './web.ts';

export const STEP_MS = 10;
/** After this long without a read, the line may have concluded that the machine is at rest. */
const REST_MS = 100;
/** The line allows for a web that was pulled back unread by up to this many stickers. */
const NEAR = 20;
const RUN = 17;
const BUTTON = 22;
const MAX_LAG_MS = 1500;

const settings = settingsSchema.parse({
  line: 'simulated',
  scanner: { type: 'hid' },
  gpio: { driver: 'simulated', run: { pin: RUN }, resume: { pin: BUTTON } },
  mqtt: { url: 'mqtt://127.0.0.1', commandRole: 'operator' },
  brakeMs: 900,
  journal: { maxLagMs: MAX_LAG_MS },
  job: JOB,
});
const silence = { info() {}, warn() {}, error() {} };

/** Runs the real controller, decoder, journal and outbox with a simulated press, card, broker and clock. */
export class World {
  clock = new ManualClock();
  pins = new SimulatedPins();
  // The folder is in memory if possible. The real disk's speed does not matter, since `Card` simulates the delays.
  dataDir = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'rollcall-simulation-'));
  /** The running controller with its card and scanner. It is null between a crash and the next boot. */
  instance = null;
  session = null;
  /** The position of the next sticker to reach the scanner. */
  position = 0;
  isPluggedIn = true;
  isPressPaused = false;
  #readAt = 0;
  #firstReadAt = 0;
  #requests = new Map();
  #failure = null;

  constructor(seed) {
    this.random = seededRandom(seed);
    this.web = printWeb(this.random, 20, 0.15);
    this.oracle = new Oracle(this.web, this.dataDir);
    // The watchdog relay stops the press when the controller is dead.
    const mayRun = () => this.instance !== null && this.isRunOutputOn && !this.isPressPaused;
    const onSticker = () => this.#passSticker();
    this.press = new Press(
      { stickersPerSecond: 33, brakeMs: this.random.between(100, 800), mayRun, onSticker },
      this.clock,
    );
  }

  get isRunOutputOn() {
    return this.pins.level(RUN);
  }

  async step() {
    this.clock.advance(STEP_MS);
    await settle();
    if (this.#failure) throw this.#failure;
    if (this.instance === null) return;
    this.oracle.checkRunOutput(this.isRunOutputOn);
    const lagMs = this.clock.now() - (this.instance.card.writingSince ?? this.clock.now());
    this.oracle.checkLag(this.isRunOutputOn, lagMs, MAX_LAG_MS + STEP_MS);
  }

  async boot() {
    const instance = { isAlive: true };
    // A dead process has no timers.
    const clock = {
      now: () => this.clock.now(),
      wall: () => this.clock.wall(),
      after: (ms, action) => this.clock.after(ms, () => instance.isAlive && action()),
    };
    instance.card = new Card(this, clock);
    instance.scanner = new SimulatedScanner(this.random.pick(['keyboard', 'pos']), clock);
    instance.scanner.setPluggedIn(this.isPluggedIn);
    instance.isReading = false;
    const connectScanner = async (link) => {
      const connection = await instance.scanner.connect(link);
      instance.isReading = true;
      return connection;
    };
    const panel = new Panel(this.pins, settings.gpio);
    instance.line = assembleLine(settings, {
      pins: this.pins,
      panel,
      disk: instance.card,
      jobs: new JobLibrary({ ...settings, dataDir: this.dataDir }, settings.job),
      connectScanner,
      clock,
      log: silence,
    });
    this.instance = instance;
    void instance.line.start();
    await settle();
  }

  /**
   * Kills the controller. Returns the position after the last recorded sticker, to which the operator should wind back.
   */
  async crash() {
    const { instance } = this;
    this.disconnect();
    this.instance = null;
    instance.isAlive = false;
    this.pins.close();
    await instance.card.close();
    return this.oracle.crashed();
  }

  setPluggedIn(isPluggedIn) {
    this.isPluggedIn = isPluggedIn;
    if (this.instance === null) return;
    if (!isPluggedIn && this.instance.isReading) this.oracle.stopIsDue('a lost scanner');
    if (!isPluggedIn) this.instance.isReading = false;
    this.instance.scanner.setPluggedIn(isPluggedIn);
  }

  connect() {
    if (this.instance === null || this.session !== null) return;
    const session = { busyUntil: 0 };
    this.session = session;
    const later = (action) => {
      session.busyUntil = Math.max(session.busyUntil, this.clock.now() + this.random.between(0, 60));
      this.clock.after(session.busyUntil - this.clock.now(), () => this.session === session && action());
    };
    this.instance.line.reporter.connected((topic) => (payload, onAcknowledged) => {
      if (this.session !== session) return;
      this.#watch(() => this.oracle.published(topic, payload));
      later(() => {
        if (topic === 'event') this.oracle.received(payload);
        later(onAcknowledged);
      });
      if (topic === 'response') this.#requests.get(JSON.parse(payload).id)?.();
    });
  }

  disconnect() {
    this.session = null;
    this.instance?.line.reporter.disconnected();
  }

  /** Sends an MQTT command. One that is repeated or retained does not count as a person's request. */
  command(action, { id = this.#requests.size, isRetained = false } = {}) {
    if (this.session === null) return;
    if (!this.#requests.has(id)) {
      this.#requests.set(id, action === 'resume' && !isRetained ? this.oracle.resumeRequested() : null);
      if (action === 'stop') this.oracle.stopIsDue('a stop command');
    }
    void this.instance.line.reporter.command(Buffer.from(JSON.stringify({ id, action })), isRetained);
    this.oracle.checkRunOutput(this.isRunOutputOn);
    return id;
  }

  pressButton() {
    if (this.instance === null || this.pins.level(BUTTON)) return;
    this.pins.drive(BUTTON, true);
    // The button counts as pressed only once its contacts have stopped bouncing.
    this.clock.after(30, () => this.instance && this.oracle.resumeRequested());
    this.clock.after(this.random.between(50, 300), () => this.pins.drive(BUTTON, false));
  }

  async close() {
    await this.instance?.card.close();
    this.oracle.close();
    rmSync(this.dataDir, { recursive: true });
  }

  #passSticker() {
    if (this.position >= this.web.length) return;
    const position = this.position++;
    if (!this.instance?.isReading) {
      // If a sticker that is on record passes unread the second time, the line is right to report it as missing.
      if (this.web[position].scan || this.web[position].isPutIn) this.oracle.doubt();
      return;
    }
    if (this.#isAmbiguous(position)) this.oracle.doubt();
    this.#readAt = this.clock.now();
    if (!this.web[position].scan && !this.web[position].isPutIn) this.#firstReadAt = this.#readAt;
    this.oracle.read(position);
    this.instance.scanner.read(this.web[position].text);
    this.oracle.checkRunOutput(this.isRunOutputOn);
  }

  /** Whether this sticker has two explanations because the machine has been at rest. web.ts lists the cases. */
  #isAmbiguous(position) {
    const { text, needsMotion, comesAgain, endsEarly } = this.web[position];
    const hasRestedSince = (time) => this.clock.now() - time > REST_MS;
    if (endsEarly) return hasRestedSince(this.#firstReadAt);
    const hasEqualNearby =
      comesAgain &&
      this.web.slice(Math.max(0, position - NEAR), position).some((sticker) => sticker.text === text);
    return (needsMotion || hasEqualNearby) && hasRestedSince(this.#readAt);
  }

  /**
   * Runs a check from within one of the controller's calls. An exception there would be swallowed or would kill the
   * controller, so it is kept and thrown at the next step.
   */
  #watch(check) {
    try {
      check();
    } catch (error) {
      this.#failure ??= error;
    }
  }
}
