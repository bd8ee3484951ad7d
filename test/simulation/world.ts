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
/** A machine that has read nothing for this long may have been taken to stand. */
const REST_MS = 100;
/** So many stickers may have been pulled back unread. */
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

/** The real controller, decoder, journal and outbox, amid a simulated press, card, broker and time. */
export class World {
  clock = new ManualClock();
  pins = new SimulatedPins();
  // In memory where there is such a place: what is simulated is the card's time.
  dataDir = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'rollcall-simulation-'));
  /** The running controller and what belongs to it; null while it is dead. */
  life = null;
  session = null;
  /** The next sticker to come to the scanner. */
  place = 0;
  isPluggedIn = true;
  isWebHeld = false;
  #readAt = 0;
  #firstReadAt = 0;
  #requests = new Map();
  #failure = null;

  constructor(seed) {
    this.random = seededRandom(seed);
    this.web = printWeb(this.random, 20, 0.15);
    this.oracle = new Oracle(this.web, this.dataDir);
    // The watchdog relay stops the press when the controller is dead.
    const mayRun = () => this.life !== null && this.isRunOutputOn && !this.isWebHeld;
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
    if (this.life === null) return;
    this.oracle.checkRunOutput(this.isRunOutputOn);
    const lagMs = this.clock.now() - (this.life.card.writingSince ?? this.clock.now());
    this.oracle.checkLag(this.isRunOutputOn, lagMs, MAX_LAG_MS + STEP_MS);
  }

  async boot() {
    const life = { isAlive: true };
    // A dead process has no timers.
    const clock = {
      now: () => this.clock.now(),
      wall: () => this.clock.wall(),
      after: (ms, action) => this.clock.after(ms, () => life.isAlive && action()),
    };
    life.card = new Card(this, clock);
    life.scanner = new SimulatedScanner(this.random.pick(['keyboard', 'pos']), clock);
    life.scanner.setPluggedIn(this.isPluggedIn);
    life.isReading = false;
    const connectScanner = async (link) => {
      const connection = await life.scanner.connect(link);
      life.isReading = true;
      return connection;
    };
    const panel = new Panel(this.pins, settings.gpio);
    life.line = assembleLine(settings, {
      pins: this.pins,
      panel,
      disk: life.card,
      jobs: new JobLibrary({ ...settings, dataDir: this.dataDir }, settings.job),
      connectScanner,
      clock,
      log: silence,
    });
    this.life = life;
    void life.line.start();
    await settle();
  }

  /** Returns the place that the operator would wind back to. */
  async crash() {
    const { life } = this;
    this.disconnect();
    this.life = null;
    life.isAlive = false;
    this.pins.close();
    await life.card.close();
    return this.oracle.crashed();
  }

  setPluggedIn(isPluggedIn) {
    this.isPluggedIn = isPluggedIn;
    if (this.life === null) return;
    if (!isPluggedIn && this.life.isReading) this.oracle.stopIsDue('a lost scanner');
    if (!isPluggedIn) this.life.isReading = false;
    this.life.scanner.setPluggedIn(isPluggedIn);
  }

  connect() {
    if (this.life === null || this.session !== null) return;
    const session = { busyUntil: 0 };
    this.session = session;
    const later = (action) => {
      session.busyUntil = Math.max(session.busyUntil, this.clock.now() + this.random.between(0, 60));
      this.clock.after(session.busyUntil - this.clock.now(), () => this.session === session && action());
    };
    this.life.line.reporter.connected((topic) => (payload, onAcknowledged) => {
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
    this.life?.line.reporter.disconnected();
  }

  /** An MQTT command. Only one that is sent for the first time, and live, counts as somebody's wish. */
  command(action, { id = this.#requests.size, isRetained = false } = {}) {
    if (this.session === null) return;
    if (!this.#requests.has(id)) {
      this.#requests.set(id, action === 'resume' && !isRetained ? this.oracle.resumeRequested() : null);
      if (action === 'stop') this.oracle.stopIsDue('a stop command');
    }
    void this.life.line.reporter.command(Buffer.from(JSON.stringify({ id, action })), isRetained);
    this.oracle.checkRunOutput(this.isRunOutputOn);
    return id;
  }

  pressButton() {
    if (this.life === null || this.pins.level(BUTTON)) return;
    this.pins.drive(BUTTON, true);
    // The press counts from when the button has settled.
    this.clock.after(30, () => this.life && this.oracle.resumeRequested());
    this.clock.after(this.random.between(50, 300), () => this.pins.drive(BUTTON, false));
  }

  async close() {
    await this.life?.card.close();
    this.oracle.close();
    rmSync(this.dataDir, { recursive: true });
  }

  #passSticker() {
    if (this.place >= this.web.length) return;
    const place = this.place++;
    if (!this.life?.isReading) {
      // A sticker that passes unread on the second pass is rightly missed.
      if (this.web[place].scan || this.web[place].isPutIn) this.oracle.doubt();
      return;
    }
    if (this.#cannotBeTold(place)) this.oracle.doubt();
    this.#readAt = this.clock.now();
    if (!this.web[place].scan && !this.web[place].isPutIn) this.#firstReadAt = this.#readAt;
    this.oracle.read(place);
    this.life.scanner.read(this.web[place].text);
    this.oracle.checkRunOutput(this.isRunOutputOn);
  }

  #cannotBeTold(place) {
    const { text, needsMotion, comesAgain, endsEarly } = this.web[place];
    const hasRestedSince = (time) => this.clock.now() - time > REST_MS;
    if (endsEarly) return hasRestedSince(this.#firstReadAt);
    const hasLike =
      comesAgain && this.web.slice(Math.max(0, place - NEAR), place).some((one) => one.text === text);
    return (needsMotion || hasLike) && hasRestedSince(this.#readAt);
  }

  /** The controller would swallow, or die of, an exception that is thrown inside its call. */
  #watch(check) {
    try {
      check();
    } catch (error) {
      this.#failure ??= error;
    }
  }
}
