/** The rows and the calls that pass between the controller's thread and the thread that writes the journal. */

import type { Entry } from '../../../machines/ledger/entry.ts';
import type { PastCommand, TakenCommand } from '../../line/line-journal.ts';
import type { RestoreTraces } from '../restore/traces.ts';

export type ScanRow = [
  seq: number,
  time: number,
  text: string,
  quality: number | null,
  kind: string,
  verdict: string,
  roll: number | null,
];

export type LaneReadRow = [
  seq: number,
  lane: number,
  text: string,
  quality: number | null,
  kind: string,
  verdict: string,
  roll: number | null,
];

/**
 * When something happened. A Pi's wall clock can jump, so durations are measured by `uptime` unless the controller
 * restarted in between.
 */
export interface Moment {
  time: number;
  /**
   * Identifies the start of the controller that `uptime` counts from. It is the number of the last event before that
   * start.
   */
  run: number;
  uptime: number;
}

export interface EventRow extends Moment {
  seq: number;
  type: string;
  roll: number | null;
  /** The JSON that is published. */
  payload: string;
}

export interface OpenedRoll {
  id: number;
  marker: string | null;
  /** The roll's job, as JSON. */
  job: string;
  openedAt: number;
  firstScan: number;
  firstEvent: number;
}

export interface ClosedRoll {
  id: number;
  status: string;
  closedAt: number;
  /** The roll's verdict, as JSON. */
  summary: string;
  /** The verdict is the ledger's, whose lists are cut off. It amends the stored one, and does not replace it. */
  isFromLedger: boolean;
}

export interface CommandRow extends TakenCommand, Pick<PastCommand, 'ok'> {
  /** Why it was refused, in English. */
  error: string | null;
  seq: number;
  time: number;
  /** The number of the last event before the command, which shows where it belongs among the events. */
  afterEvent: number;
}

/** A row together with the JSON of the message behind its English: an event's `detail`, or a command's `error`. */
export type WithMessage<Row> = Row & { message: string | null };

/** The settings as they were last recorded, as JSON. */
export type SettingsRow = [scope: string, value: string];

/**
 * Says after which scan a command, an event or a standstill came, so that a roll can be replayed in the right order.
 * `key` is the number of the command or the event. For a standstill, it is the number of the last event before it.
 */
export type StepRow = [kind: 'command' | 'event' | 'standstill', key: number, afterScan: number];

export interface Rows {
  steps: StepRow[];
  scans: ScanRow[];
  /** It is present only if some of the scans are rows across lanes. */
  laneReads?: LaneReadRow[];
  events: WithMessage<EventRow>[];
  opened: OpenedRoll[];
  closed: ClosedRoll[];
  commands: WithMessage<CommandRow>[];
  settings: SettingsRow[];
}

/** What is written in one transaction. Writing it twice does no harm. */
export interface Batch extends Rows {
  checkpoint: string;
  /** The part of the checkpoint that seldom changes. It is null if it has not changed since the last batch. */
  memory: string | null;
  /** The entries of the ledger that have changed since the last batch. */
  entries: Entry[];
  /** The entries that good stickers have changed since. They are stored with the checkpoint, and are not sealed. */
  openEntries: Entry[];
  lastEvent: number;
  sentEvent: number;
}

export interface LedgerPages {
  jobs: { id: number; book: number; series: string; format: string; value: string }[];
  /** The digests of the lists that those jobs use. */
  lists: string[];
  /** Each page is a JSON list of rows of the `ledger` table. */
  pages: string[];
}

/** What the journal holds when it is opened. */
export interface Recovered {
  /** The two parts of the stored checkpoint. Both are null in a new journal. */
  checkpoint: string | null;
  memory: string | null;
  lastEvent: number;
  sentEvent: number;
  ledger: LedgerPages;
  lastCommand: number;
  /** Roll ids up to here may have been used by a journal that this one replaced. */
  rollFloor: number;
  restores?: RestoreTraces;
  /** The latest commands that have an id, the oldest first. */
  commands: WithMessage<CommandRow>[];
  settings: SettingsRow[];
}

export interface Retention {
  retainMb: number;
  /** It is true if the line has a broker. An event is then kept until the broker has acknowledged it. */
  keepsUnsent: boolean;
}

export interface Disk {
  open(): Promise<Recovered>;
  write(batch: Batch): Promise<void>;
  eventsAfter(seq: number, limit: number): Promise<EventRow[]>;
  /** Does a little of the background work: it deletes old rolls, and reads part of the journal to find damage. */
  tidy(retention: Retention): Promise<void>;
  close(): Promise<void>;
}
