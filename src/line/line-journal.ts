/** What the line needs from a journal. `src/record` implements it with SQLite, and `rollcall replay` in memory. */

import type { Job } from '../../machines/job/job.ts';
import type { Message } from '../../machines/message.ts';
import type { EventBody } from './events.ts';
import type { Checkpoint, News, Outcome } from './outcomes.ts';

/** How many command ids are remembered, so that a command that is sent twice acts only once. */
export const REMEMBERED_COMMANDS = 10_000;

export type NumberedEvent = { seq: number; time: string } & EventBody;

/** Gives an event its number and its time. This is the form in which it is stored and published. */
export function numbered(body: EventBody, seq: number, time: number): NumberedEvent {
  return { seq, time: new Date(time).toISOString(), ...body };
}

/** What one step of the controller has produced. `outcome` is null unless the step was a scan. */
export interface Entry {
  outcome: Outcome | null;
  notices: News[];
  /** One event for each notice, in the same order. A step without notices may still have events, such as `marked`. */
  events: EventBody[];
  checkpoint: Checkpoint;
  /** The step has changed the phase, so its checkpoint is worth publishing even if another follows at once. */
  changesPhase: boolean;
  /** The machine has come to rest. That makes no event, but a replay needs to know when it happened. */
  isStandstill: boolean;
}

export interface TakenCommand {
  source: string;
  /** The id that the sender gave the command. It is stored as JSON, because 1 and "1" are different ids. */
  id: string | null;
  action: string;
  role: string | null;
  user: string | null;
  /** The command's other fields, as JSON. */
  details: string;
}

/** A command from before the restart, with its result. */
export interface PastCommand extends Pick<TakenCommand, 'id' | 'action'> {
  /** 1 if the command was carried out, and 0 if it was refused. It is null if the controller ended before either. */
  ok: 0 | 1 | null;
  error: Message | null;
}

/** Records how a command ended: with the reason why it was refused, or with null if it was carried out. */
export type FinishCommand = (error: Message | null) => void;

export interface Recovery {
  checkpoint: Checkpoint;
  /** Something that the operator should know before resuming, such as that the job's file could not be read. */
  note?: Message;
}

export interface JournalListener {
  opened(recovery: Recovery, commands: PastCommand[]): void;
  /** The journal calls this for the current checkpoint whenever it begins to write. */
  checkpoint(): Checkpoint;
  /** These checkpoints are on disk, so they may be published. The oldest comes first. */
  durable(checkpoints: Checkpoint[]): void;
  failed(problem: Message): void;
  recovered(): void;
}

/** No method blocks. Each hands its rows to a backlog, which is written to the disk later. */
export interface LineJournal {
  /**
   * Resolves when the first attempt to open the journal has succeeded, has failed or has taken too long. After a
   * failure that may pass, the journal keeps trying.
   */
  open(listener: JournalListener): Promise<void>;
  /**
   * Whether there is room to record one more scan. If there is not, the listener has already been told of the failure.
   */
  canRecord(): boolean;
  record(entry: Entry): void;
  /** Records that a command was taken. The returned function records how it ended. */
  recordCommand(command: TakenCommand): FinishCommand;
  /**
   * Records how these settings differ from the last ones on record for the same scope, such as `line` or `job default`.
   */
  recordSettings(scope: string, settings: object): void;
  recordJob(job: Job): void;
  /** Resolves true once everything so far is on disk, or false as soon as the disk has failed. */
  flush(): Promise<boolean>;
  /** The age of the oldest row that is not yet on disk. */
  readonly lagMs: number;
  /** The number of the last event that is on disk. */
  readonly durableEvent: number;
  /** The broker has acknowledged every event up to this number. */
  readonly sentEvent: number;
  /** How many events the broker lacks. Their numbers do not tell, because those jump at a restore. */
  readonly unsentEvents: number;
}
