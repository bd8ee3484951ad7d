import { stateOf } from '../../src/line/state.ts';
import { attend } from './operator.ts';
import { BLAMED, insist } from './oracle.ts';

/**
 * One visit of the operator to a stopped line. They wait until the machine is at rest, and repair the defects. They
 * leave early if the controller crashes, the machine starts or the line cannot take commands.
 */
export class Visit {
  repaired = 0;
  #world;
  #instance;
  #work = null;

  static canBegin(world) {
    return world.instance !== null && !world.isRunOutputOn && Visit.#isAtUnreadWeb(world);
  }

  static #isAtUnreadWeb({ web, position }) {
    return web[position - 1]?.isTrusted && !web[position]?.scan && !web[position]?.isPutIn;
  }

  constructor(world) {
    this.#world = world;
    this.#instance = world.instance;
  }

  /** Lets the operator do one thing. Returns false once the visit is over. */
  step() {
    const world = this.#world;
    const { controller } = this.#instance.line;
    const { isAtRest } = controller.checkpoint.context;
    // A resume that was sent before the visit may have started the machine, even if only for an instant.
    if (
      world.instance !== this.#instance ||
      world.isRunOutputOn ||
      controller.obstacle ||
      (this.#work && !isAtRest)
    ) {
      if (this.#work) world.oracle.doubt();
      return false;
    }
    if (this.#work) return !this.#work.next().done;
    if (!isAtRest) return true;
    if (!Visit.#isAtUnreadWeb(world)) return false;
    this.#work = attend(this.#bench(), world.random);
    return true;
  }

  #bench() {
    const world = this.#world;
    const { web, oracle } = world;
    const { line, scanner } = this.#instance;
    const bench = {
      web,
      lastRead: web[world.position - 1],
      get position() {
        return world.position;
      },
      state: () => stateOf(line.controller.checkpoint),
      wind(direction) {
        bench.lastRead = web[direction > 0 ? world.position++ : --world.position];
        bench.show(bench.lastRead.text);
      },
      show(text) {
        oracle.readAgain(text);
        scanner.read(text);
      },
      splice(index, count, ...stickers) {
        if (index < world.position)
          world.position += stickers.length - Math.min(count, world.position - index);
        web.splice(index, count, ...stickers);
      },
      act: (request) => {
        if (request.action !== 'accept') this.repaired++;
        void line.commands.submit({ request, source: 'cli', role: 'quality' });
      },
      reportMisled: (how) => insist(false, BLAMED, how),
    };
    return bench;
  }
}
