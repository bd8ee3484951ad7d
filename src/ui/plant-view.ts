/** What the plant page is told. Only types: the page imports this too. */
import type * as z from 'zod';
import type { eventSchema } from '../links/mqtt/contract.ts';

/** Its status is text, since a newer controller may have more. */
export interface ToldVerdict {
  id: number;
  marker: string | null;
  status: string;
  awaitingQuality: boolean;
  good: number;
  count: number;
}

export interface Tile {
  line: string;
  isOnline: boolean;
  /** Null while it runs. They are text, since a newer controller may have more reasons. */
  causes: string[] | null;
  /** The halt is part of the work. */
  isRoutine: boolean;
  /** The latest roll that has closed. */
  verdict: ToldVerdict | null;
  /** The oldest failed roll that nobody has acknowledged, and how many there are. */
  failed: ToldVerdict | null;
  failedCount: number;
  phase: string;
  job: string;
  good: number;
  count: number | null;
  order: { name: string | null; done: number; total: number } | null;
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
