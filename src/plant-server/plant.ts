import type { Clock } from '../base/clock.ts';
import { LINE_NAME } from '../settings/schema.ts';
import type { LineDetails, PlantView, Tile } from '../ui/plant-view.ts';
import { WatchedLine } from './watched-line.ts';

const MAX_LINES = 10_000;
const MAX_TILES = 600;

export const watchedTopics = ['availability', 'state', 'health', 'event'] as const;

const byName = new Intl.Collator('en', { numeric: true }).compare;
const groupOf = ({ isOnline, causes }: Tile): keyof PlantView['counts'] =>
  !isOnline ? 'offline' : causes ? 'stopped' : 'running';

/** All lines, as the broker's topics tell of them. */
export class Plant {
  readonly #clock: Clock;
  readonly #lines = new Map<string, WatchedLine>();
  #names: string[] | null = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** `topic` is without the prefix. */
  hear(topic: string, payload: Buffer, isRetained: boolean): void {
    const [name = '', last] = topic.split('/');
    const kind = watchedTopics.find((one) => one === last);
    if (kind === undefined || !LINE_NAME.test(name)) return;
    // Clearing its retained availability is how a line is retired.
    if (kind === 'availability' && payload.length === 0) {
      if (this.#lines.delete(name)) this.#names = null;
      return;
    }
    const known = this.#lines.get(name);
    const line = known ?? new WatchedLine(this.#clock);
    if (!line[kind](payload, isRetained) || known || this.#lines.size >= MAX_LINES) return;
    this.#lines.set(name, line);
    this.#names = null;
  }

  doubt(): void {
    for (const line of this.#lines.values()) line.doubt();
  }

  details(name: string): LineDetails | undefined {
    return this.#lines.get(name)?.details;
  }

  view(problem: string | null): PlantView {
    this.#names ??= [...this.#lines.keys()].sort(byName);
    const groups: Record<keyof PlantView['counts'], Tile[]> = { stopped: [], offline: [], running: [] };
    for (const name of this.#names) {
      const tile = this.#lines.get(name)?.tile(name);
      if (tile) groups[groupOf(tile)].push(tile);
    }
    const { stopped, offline, running } = groups;
    running.sort(
      (one, other) => other.failedCount - one.failedCount || other.twins.length - one.twins.length,
    );
    return {
      problem,
      counts: { running: running.length, stopped: stopped.length, offline: offline.length },
      tiles: [...stopped, ...offline, ...running].slice(0, MAX_TILES),
    };
  }
}
