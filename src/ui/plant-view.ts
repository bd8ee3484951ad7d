/** What the monitor sends to the plant page. This file holds only types, because the page imports it too. */

import type * as z from 'zod';
import type { Message } from '../../machines/message.ts';
import type { eventSchema } from '../links/mqtt/contract.ts';

/** A roll's verdict. `status` is any text, because a newer controller may know further ones. */
export interface PublishedVerdict {
  id: number;
  marker: string | null;
  status: string;
  awaitingQuality: boolean;
  holds?: readonly string[] | undefined;
  isTakenOff?: boolean | undefined;
  good: number;
  count: number;
}

/** A finished roll that is on hold. `roll` is null if it is not on record. */
export interface PublishedHold {
  roll: number | null;
  uid: string;
  holds: string[];
  sharesWith: { roll: number | null; uid: string }[];
}

export interface Tile {
  line: string;
  isOnline: boolean;
  /**
   * The reasons for the stop, or null while the line runs. A newer controller may send reasons that are unknown here.
   */
  causes: string[] | null;
  /** The stop is part of the normal work, such as a QC block. */
  isRoutine: boolean;
  /** The latest roll that has closed. */
  verdict: PublishedVerdict | null;
  /** The oldest failed roll that nobody has acknowledged, and how many there are. */
  failed: PublishedVerdict | null;
  failedCount: number;
  /** The latest rolls that are on hold, and how many the line has listed. */
  onHold: PublishedHold[];
  onHoldCount: number;
  phase: string;
  job: string;
  good: number;
  count: number | null;
  order: { name: string | null; done: number; total: number } | null;
  /** Stickers a minute. */
  rate: number;
  /** How long the line has been stopped or offline, if that is known. */
  seconds: number | null;
  /** The hosts of the two controllers, if two use this line's name. Otherwise it is empty. */
  clashingHosts: string[];
}

export interface PlantView {
  /** Why there is no connection to the broker, if there is none. */
  problem: Message | null;
  counts: Record<'running' | 'stopped' | 'offline', number>;
  /** The lines that need attention come first. */
  tiles: Tile[];
}

export type PublishedEvent = z.output<typeof eventSchema>;

type WithDetailAsMessage<Event> = Event extends { remedy: string }
  ? Omit<Event, 'detail'> & { detail?: Message | undefined }
  : Event;

/** An event as a line has published it, except that the `detail` of a cause is a message. */
export type PlantEvent = WithDetailAsMessage<PublishedEvent>;

export interface LineDetails {
  /** The address of the line's own page. */
  page: string | null;
  version: string | null;
  /** The latest event comes first. */
  events: PlantEvent[];
}
