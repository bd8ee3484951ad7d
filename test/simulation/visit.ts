import { stateOf } from '../../src/line/state.ts';
import { attend } from './operator.ts';
import { BLAMED, insist } from './oracle.ts';

/** The operator's stay at a held machine: waits for it to stand, reworks, and leaves if anything else goes wrong. */
export class Visit {
  mended = 0;
  #world;
  #life;
  #work = null;

  static isCalledFor(world) {
    return world.life !== null && !world.isRunOutputOn && Visit.#isAtFreshWeb(world);
  }

  static #isAtFreshWeb({ web, place }) {
    return web[place - 1]?.isTrusted && !web[place]?.scan && !web[place]?.isPutIn;
  }

  constructor(world) {
    this.#world = world;
    this.#life = world.life;
  }

  /** False once the visit is over. */
  step() {
    const world = this.#world;
    const { controller } = this.#life.line;
    const { isAtRest } = controller.checkpoint.context;
    // A resume that was under way may have started the machine, if only for an instant.
    if (
      world.life !== this.#life ||
      world.isRunOutputOn ||
      controller.obstacle ||
      (this.#work && !isAtRest)
    ) {
      if (this.#work) world.oracle.doubt();
      return false;
    }
    if (this.#work) return !this.#work.next().done;
    if (!isAtRest) return true;
    if (!Visit.#isAtFreshWeb(world)) return false;
    this.#work = attend(this.#bench(), world.random);
    return true;
  }

  #bench() {
    const world = this.#world;
    const { web, oracle } = world;
    const { line, scanner } = this.#life;
    const bench = {
      web,
      lastRead: web[world.place - 1],
      get place() {
        return world.place;
      },
      state: () => stateOf(line.controller.checkpoint),
      wind(direction) {
        bench.lastRead = web[direction > 0 ? world.place++ : --world.place];
        bench.show(bench.lastRead.text);
      },
      show(text) {
        oracle.readAgain(text);
        scanner.read(text);
      },
      splice(at, count, ...stickers) {
        if (at < world.place) world.place += stickers.length - Math.min(count, world.place - at);
        web.splice(at, count, ...stickers);
      },
      act: (request) => {
        if (request.action !== 'accept') this.mended++;
        void line.commands.submit({ request, source: 'cli', role: 'quality' });
      },
      misled: (how) => insist(false, BLAMED, how),
    };
    return bench;
  }
}
