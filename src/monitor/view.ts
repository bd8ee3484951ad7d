/** What the plant page is told. Only types: the page imports this too. */
import type * as z from 'zod';
import type { eventSchema } from '../mqtt/contract.ts';

export interface Tile {
  line: string;
  isOnline: boolean;
  /** Null while it runs. They are text, since a newer controller may have more reasons. */
  causes: string[] | null;
  phase: string;
  job: string;
  good: number;
  count: number | null;
  /** Stickers a minute. */
  rate: number;
  /** How long it has stood or been offline, if that is known. */
  seconds: number | null;
  /** The hosts of controllers that share its name. */
  twins: string[];
}

export interface PlantView {
  /** Why there is no connection to the broker, if there is none. */
  problem: string | null;
  counts: Record<'running' | 'stopped' | 'offline', number>;
  /** Those that need attention first. */
  tiles: Tile[];
}

export type PlantEvent = z.output<typeof eventSchema>;

export interface LineDetails {
  page: string | null;
  version: string | null;
  /** The latest first. */
  events: PlantEvent[];
}
