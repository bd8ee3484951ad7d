/** Plays one short shift on a simulated line, with random commands, failures and crashes. */
import { Visit } from './visit.ts';
import { STEP_MS, World } from './world.ts';

const SHIFT_MS = 20_000;

/** The things that can happen in a step, each with how often it happens per second on average. */
const happenings = [
  [1.2, (world, shift) => world.isRunOutputOn || shift.visit || world.pressButton()],
  [1.2, (world, shift) => world.isRunOutputOn || shift.visit || shift.resumes.push(world.command('resume'))],
  [6.0, (_world, shift) => shift.callOperator()],
  [0.1, (world) => world.command('stop')],
  [0.5, (_world, shift) => shift.repeatResume()],
  [0.2, (world) => world.command('resume', { isRetained: true })],
  [0.15, (world) => world.disconnect()],
  [1.0, (world) => world.connect()],
  [0.05, (world) => world.setPluggedIn(false)],
  [1.0, (world) => world.setPluggedIn(true)],
  [0.15, (world, shift) => shift.setCard({ syncMs: world.random.pick([100, 500, 3000]) })],
  [0.06, (_world, shift) => shift.setCard({ isFailing: true })],
  [0.7, (_world, shift) => shift.setCard({ syncMs: 5, isFailing: false })],
  [0.1, (world) => Object.assign(world.clock, { epoch: world.random.between(0, 2e12) })],
  [0.12, (_world, shift) => shift.crash()],
  [1.5, (_world, shift) => shift.restart()],
];

class Shift {
  resumes = [];
  crashes = 0;
  repaired = 0;
  /** The operator's current visit to the machine. While it lasts, nobody else resumes the line. */
  visit = null;
  #world;
  #windBackTo = null;

  constructor(world) {
    this.#world = world;
  }

  callOperator() {
    if (this.visit === null && Visit.canBegin(this.#world)) this.visit = new Visit(this.#world);
  }

  letOperatorWork() {
    if (this.visit === null || this.visit.step()) return;
    this.repaired += this.visit.repaired;
    this.visit = null;
  }

  setCard(condition) {
    Object.assign(this.#world.instance?.card ?? {}, condition);
  }

  /**
   * Repeats a resume command that is already in the journal. The line must recognise its id, and not act on it again.
   */
  repeatResume() {
    const id = this.#world.random.pick(this.resumes);
    if (id !== undefined && this.#world.oracle.hasStored(id)) this.#world.command('resume', { id });
  }

  async crash() {
    if (this.#world.instance === null) return;
    this.crashes++;
    this.#windBackTo = await this.#world.crash();
    this.letOperatorWork();
  }

  async restart() {
    const world = this.#world;
    if (world.instance !== null) return;
    if (!world.press.isMoving && world.random.chance(0.6))
      world.position = Math.min(world.position, this.#windBackTo);
    await world.boot();
  }
}

/** Plays one seed through, and throws a `Violation` as soon as a promise is broken. */
export async function simulate(seed) {
  const world = new World(seed);
  const shift = new Shift(world);
  try {
    await world.boot();
    while (world.clock.now() < SHIFT_MS) {
      for (const [perSecond, happen] of happenings) {
        if (world.random.chance((perSecond * STEP_MS) / 1000)) await happen(world, shift);
      }
      shift.letOperatorWork();
      await world.step();
    }
    world.isPressPaused = true;
    await shift.restart();
    shift.setCard({ syncMs: 5, isFailing: false });
    world.connect();
    while (world.clock.now() < SHIFT_MS + 12_000) await world.step();
    world.oracle.checkEnd();
    return {
      scans: world.oracle.scans.length,
      stops: world.oracle.faults,
      crashes: shift.crashes,
      repaired: shift.repaired,
    };
  } catch (error) {
    error.message += `\nAt ${world.clock.now()} ms. Replay it with: SEEDS=${seed} npm run simulate`;
    throw error;
  } finally {
    await world.close();
  }
}
