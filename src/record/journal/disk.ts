/** What passes between the decision thread and the journal's own. */
import type { PastCommand, TakenCommand } from '../../line/line-journal.ts';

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

/** When something happened. Within one run of the controller, durations go by `uptime`: a Pi's clock can jump. */
export interface Moment {
  time: number;
  /** The last event before the controller started. */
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
  /** JSON. */
  job: string;
  openedAt: number;
  firstScan: number;
  firstEvent: number;
}

export interface ClosedRoll {
  id: number;
  status: string;
  closedAt: number;
  /** JSON. */
  summary: string;
}

export interface CommandRow extends TakenCommand, Pick<PastCommand, 'ok'> {
  /** Why it was refused, in English. */
  error: string | null;
  seq: number;
  time: number;
  /** The last event before it, which places it in the record. */
  afterEvent: number;
}

/** A row together with the JSON of the message behind its English: an event's `detail`, or a command's `error`. */
export type WithMessage<Row> = Row & { message: string | null };

/** The settings as they were last recorded, as JSON. */
export type SettingsRow = [scope: string, value: string];

/**
 * Where among the scans something came that was no scan, so that a roll can be replayed in its order. `key` is the
 * command or the event; for a standstill it is the last event before it.
 */
export type StepRow = [kind: 'command' | 'event' | 'standstill', key: number, afterScan: number];

export interface Rows {
  steps: StepRow[];
  scans: ScanRow[];
  /** Only where some of the scans are rows across lanes. */
  laneReads?: LaneReadRow[];
  events: WithMessage<EventRow>[];
  opened: OpenedRoll[];
  closed: ClosedRoll[];
  commands: WithMessage<CommandRow>[];
  settings: SettingsRow[];
}

/** One transaction. Writing it twice does no harm. */
export interface Batch extends Rows {
  checkpoint: string;
  /** The part of the position that seldom changes; null if it has not. */
  memory: string | null;
  lastEvent: number;
  sentEvent: number;
}

export interface Recovered {
  position: string | null;
  memory: string | null;
  lastEvent: number;
  sentEvent: number;
  lastCommand: number;
  /** Roll ids up to here may have been used by a journal that this one replaced. */
  rollFloor: number;
  /** The latest with an id, oldest first. */
  commands: WithMessage<CommandRow>[];
  settings: SettingsRow[];
}

export interface Retention {
  retainMb: number;
  /** With a broker, an event stays until the broker has it. */
  keepsUnsent: boolean;
}

export interface Disk {
  open(): Promise<Recovered>;
  write(batch: Batch): Promise<void>;
  eventsAfter(seq: number, limit: number): Promise<EventRow[]>;
  /** A bounded step of retention, and of the search for damage. */
  tidy(retention: Retention): Promise<void>;
  close(): Promise<void>;
}
