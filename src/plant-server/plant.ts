/** Keeps what the broker's topics say about every line, and makes the view that the plant page shows. */
import type { Message } from '../../machines/message.ts';
import type { Clock } from '../base/clock.ts';
import { LINE_NAME } from '../settings/schema.ts';
import type { LineDetails, PlantView, Tile } from '../ui/plant-view.ts';
import { WatchedLine } from './watched-line.ts';

/** Anyone who can publish can invent line names, so the number of lines in memory needs a limit. */
const MAX_LINES = 10_000;
const MAX_TILES = 600;

export const watchedTopics = ['availability', 'state', 'health', 'event'] as const;

const byName = new Intl.Collator('en', { numeric: true }).compare;
const groupOf = ({ isOnline, causes }: Tile): keyof PlantView['counts'] =>
  !isOnline ? 'offline' : causes ? 'stopped' : 'running';

export class Plant {
  readonly #clock: Clock;
  readonly #lines = new Map<string, WatchedLine>();
  /** The lines' names in order. It is null when a line has come or gone, until the next view sorts them again. */
  #sortedNames: string[] | null = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** `topic` comes without the prefix, as in `line-1/state`. */
  receive(topic: string, payload: Buffer, isRetained: boolean): void {
    const [name = '', last] = topic.split('/');
    const kind = watchedTopics.find((watched) => watched === last);
    if (kind === undefined || !LINE_NAME.test(name)) return;
    // A line that has been taken out of service is removed by clearing its retained availability.
    if (kind === 'availability' && payload.length === 0) {
      if (this.#lines.delete(name)) this.#sortedNames = null;
      return;
    }
    const known = this.#lines.get(name);
    const line = known ?? new WatchedLine(this.#clock);
    const isValid = line[kind](payload, isRetained);
    if (!isValid || known || this.#lines.size >= MAX_LINES) return;
    this.#lines.set(name, line);
    this.#sortedNames = null;
  }

  /** The monitor has lost the broker. Each line counts as offline until the broker says otherwise. */
  markAllOffline(): void {
    for (const line of this.#lines.values()) line.markOffline();
  }

  details(name: string): LineDetails | undefined {
    return this.#lines.get(name)?.details;
  }

  view(problem: Message | null): PlantView {
    this.#sortedNames ??= [...this.#lines.keys()].sort(byName);
    const groups: Record<keyof PlantView['counts'], Tile[]> = { stopped: [], offline: [], running: [] };
    for (const name of this.#sortedNames) {
      const tile = this.#lines.get(name)?.tile(name);
      if (tile) groups[groupOf(tile)].push(tile);
    }
    const { stopped, offline, running } = groups;
    running.sort(
      (a, b) =>
        b.failedCount - a.failedCount ||
        b.onHoldCount - a.onHoldCount ||
        b.clashingHosts.length - a.clashingHosts.length,
    );
    return {
      problem,
      counts: { running: running.length, stopped: stopped.length, offline: offline.length },
      tiles: [...stopped, ...offline, ...running].slice(0, MAX_TILES),
    };
  }
}
