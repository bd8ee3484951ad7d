import { stepsTo } from '../../../machines/job/job.ts';
import { laneJobsOf } from '../../../machines/job/lanes.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { namedSticker } from '../../codes/sticker.ts';
import type { Controller } from '../../line/controller.ts';
import type { EventBody } from '../../line/events.ts';
import { type LineState, stateOf } from '../../line/state.ts';
import { type NextStep, nextStepOf, toTableOf } from '../../ui/guide/next-step.ts';
import { type Task, tasksOf } from '../../ui/guide/tasks.ts';
import { type WrongReel, wrongReels } from './reel-rack.ts';
import type { SimulatedScanner } from './scanner.ts';
import { type FaultName, type Printed, plantsFor, StickerWeb } from './sticker-web.ts';

const WIND_MS = 150;
const UNPLUGGED_MS = 4000;

/**
 * While nobody has the page open, the demo plants these faults, each that many stickers after the one before. It then
 * starts again.
 */
const SCRIPT: [after: number, FaultName | WrongReel][] = [
  [12, 'quality-control'],
  [50, 'gap'],
  [40, 'duplicate'],
  [40, 'bad-code'],
  [40, 'short-roll'],
  [1, 'reel-twice'],
];

/**
 * The demo's web under its scanner. It also does the work of an operator's hands: it winds the web, makes repairs, and
 * takes off the stickers that somebody removes on the page.
 */
export class DemoWeb {
  readonly #controller: Controller;
  readonly #scanner: SimulatedScanner;
  readonly #clock: Clock;
  #web: StickerWeb;
  readonly #winding: Timer;
  /** A Remove takes stickers off the simulated web. This has a function for each Remove of the present stop, which puts them back. */
  #removals: (() => void)[] = [];
  /** The sticker that showed each open defect. */
  readonly #defectiveStickers = new Map<number | undefined, Printed | undefined>();
  /** For each roll id of the controller, the number that the simulated web gives to that roll. */
  readonly #rolls = new Map<number | undefined, number | undefined>();
  /** The ids of the rolls that have been scrapped or taken off. */
  readonly #givenUp = new Set<number | undefined>();
  /** The defects that have been repaired on the web during this stop. */
  readonly #repaired = new Set<number>();
  #script = { step: 0, stickers: 0 };

  constructor(controller: Controller, scanner: SimulatedScanner, clock: Clock) {
    this.#controller = controller;
    this.#scanner = scanner;
    this.#clock = clock;
    this.#web = new StickerWeb(controller.checkpoint.context.job);
    this.#winding = new Timer(clock);
    controller.on('decided', (event) => this.#follow(event));
  }

  /** The press has moved the web on by one sticker. */
  advance(isScripted: boolean): void {
    const [after = 0, name = 'gap'] = SCRIPT[this.#script.step] ?? [];
    if (isScripted && ++this.#script.stickers >= after) {
      this.control(name);
      this.#script = { step: (this.#script.step + 1) % SCRIPT.length, stickers: 0 };
    }
    this.#wind(1);
  }

  /** The faults that the page's side panel can plant. */
  get plants(): string[] {
    return [...plantsFor(this.#web.job), 'scanner-lost'];
  }

  /** The wrong reels that the side panel lists, and whether each can be mounted now. Only an order has any. */
  get reels(): [WrongReel, boolean][] {
    return this.#web.job.order ? wrongReels.map((name) => [name, this.#web.canMount(name)]) : [];
  }

  /** The reel on the machine has the numbers of another roll. */
  get hasDuplicateReel(): boolean {
    return this.#step?.is === 'duplicateReel';
  }

  /** What the page's side panel can do to the web at this moment. */
  get hands(): string[] {
    if (this.#state.web !== 'standing' || this.#winding.isSet) return [];
    return ['back', 'forward', ...(this.#toWind !== 0 ? ['rewind'] : []), ...(this.#task ? ['repair'] : [])];
  }

  /**
   * Plants a fault, mounts a reel or works on the web, by one of the names in `plants`, `reels` or `hands`. Returns
   * whether that was possible.
   */
  control(name: string): boolean {
    if (name === 'scanner-lost') {
      this.#scanner.setPluggedIn(false);
      this.#clock.after(UNPLUGGED_MS, () => this.#scanner.setPluggedIn(true));
    } else if (this.plants.includes(name)) return this.#web.plant(name as FaultName);
    else if (this.reels.some(([reel]) => reel === name)) return this.#web.mount(name as WrongReel);
    else if (!this.hands.includes(name)) return false;
    else if (name === 'repair') this.#repair();
    else if (name === 'rewind') this.#rewind();
    else this.#wind(name === 'back' ? -1 : 1);
    return true;
  }

  get #state(): LineState {
    return stateOf(this.#controller.checkpoint);
  }

  get #step(): NextStep | null {
    return nextStepOf(this.#state, tasksOf(this.#controller.checkpoint.context));
  }

  /** How many stickers the page asks to wind back. A negative number means forward. */
  get #toWind(): number {
    const step = this.#step;
    const toTable = step ? toTableOf(step) : undefined;
    if (toTable !== undefined) return step?.is === 'repair' ? 0 : -toTable;
    return step?.is === 'windBack'
      ? step.stickers
      : step?.is === 'remedy'
        ? Math.max(0, step.cause.distance ?? 0)
        : 0;
  }

  /** The repair that the page asks for, or the one that the operator has said they are making. */
  get #task(): Task | undefined {
    const step = this.#step;
    const wanted = [this.#state.replacing?.defect, step?.is === 'repair' && step.task.defect];
    return tasksOf(this.#controller.checkpoint.context).find(
      ({ defect }) => wanted.includes(defect) && !this.#repaired.has(defect),
    );
  }

  #wind(direction: 1 | -1): void {
    const sticker = this.#web.wind(direction);
    if (sticker === undefined) return;
    sticker.scan ??= this.#controller.checkpoint.scans + 1;
    this.#scanner.read(sticker.text);
  }

  #rewind(left = Math.abs(this.#toWind) + 2): void {
    if (left === 0 || this.#toWind === 0) return;
    this.#wind(this.#toWind > 0 ? -1 : 1);
    this.#winding.set(WIND_MS, () => this.#rewind(left - 1));
  }

  #indexOf(code: string, lane = 1): number {
    const { job } = this.#web;
    return stepsTo(laneJobsOf(job)[lane - 1] ?? job, namedSticker(code, job).number);
  }

  #repair(): void {
    const task = this.#task;
    const { roll: id, lane } = this.#state.defects.find(({ defect }) => defect === task?.defect) ?? {};
    const roll = this.#rolls.get(id);
    if (!task || !roll) return;
    this.#repaired.add(task.defect);
    const defective = this.#defectiveStickers.get(task.defect);
    const [from = 0, to = -1] = task.range?.map((code) => this.#indexOf(code, lane)) ?? [];
    if (task.work !== 'putIn' && task.work !== 'sort') this.#web.peel(defective, lane);
    for (let index = from; index <= to; index++) this.#web.stickOn(roll, index, lane);
  }

  /** Whether no roll of this reel is left. With lanes, that takes one action for each lane. */
  #isGivenUp(reel: number): boolean {
    return [...this.#rolls].every(([id, other]) => other !== reel || this.#givenUp.has(id));
  }

  #follow(event: EventBody): void {
    if (event.type === 'roll-opened') this.#rolls.set(event.roll, this.#web.current?.roll);
    else if (event.type === 'resume') {
      this.#repaired.clear();
      this.#removals = [];
    } else if (event.type === 'action' && event.undone === 'remove') {
      this.#removals.pop()?.();
      this.#repaired.clear();
    } else if (event.type === 'fault') this.#defectiveStickers.set(event.defect, this.#web.find(event.scan));
    else if (event.type === 'action' && event.action === 'start-order') {
      this.#web = new StickerWeb(this.#controller.checkpoint.context.job);
      this.#rolls.clear();
      this.#givenUp.clear();
    } else if (event.type === 'action') {
      const roll = this.#rolls.get(event.roll);
      const [from = 0, to = -1] = event.range?.map((code) => this.#indexOf(code, event.lane)) ?? [];
      const isOver = (): boolean => (this.#state.lanes ?? []).every((lane) => lane.roll === null);
      if (event.action === 'take-off' || event.action === 'scrap-roll') this.#givenUp.add(event.roll);
      if (event.action === 'remove') this.#removals.push(this.#web.remember());
      if (roll && this.#web.job.order && (event.action === 'take-off' || this.#isGivenUp(roll)))
        this.#web.withdraw(roll);
      else if (event.action === 'remove' && !event.range)
        this.#web.peel(this.#defectiveStickers.get(event.defect), event.lane);
      else if (event.action === 'remove')
        this.#web.cutOut(
          (sticker) => sticker.roll === roll && sticker.index >= from && sticker.index < to + 1,
        );
      // The rest of a roll that is closed or scrapped comes off the machine, unless other lanes go on beside it.
      else if (event.action === 'close-roll' || (event.action === 'scrap-roll' && isOver()))
        this.#web.cutOut((sticker) => sticker.roll === roll);
    }
  }
}
