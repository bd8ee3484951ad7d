/** What the line needs of a journal. */

import type { Job } from '../../machines/job/job.ts';
import type { Message, Wording } from '../../machines/message.ts';
import type { Checkpoint, News, Outcome } from './engine.ts';
import type { EventBody } from './events.ts';

/** How many command ids are remembered, so that a repeated one acts once. */
export const REMEMBERED_COMMANDS = 10_000;

export type NumberedEvent = { seq: number; time: string } & EventBody;

/** An event as it is stored and published. */
export function numbered(body: EventBody, seq: number, time: number): NumberedEvent {
  return { seq, time: new Date(time).toISOString(), ...body };
}

/** One turn of the controller's loop. */
export interface Entry {
  outcome: Outcome | null;
  notices: News[];
  /** The notices, as they are published. */
  events: EventBody[];
  checkpoint: Checkpoint;
  /** The phase has changed. */
  isTurn: boolean;
  /** The machine has come to rest, which makes no event. */
  isStandstill: boolean;
}

export interface TakenCommand {
  source: string;
  /** The sender's id as JSON, since 1 and "1" are different ids. */
  id: string | null;
  action: string;
  role: string | null;
  user: string | null;
  /** The rest of what it said, as JSON. */
  details: string;
}

export interface PastCommand extends Pick<TakenCommand, 'id' | 'action'> {
  /** Null from when the command is taken until it has been carried out or refused. */
  ok: 0 | 1 | null;
  error: Wording | null;
}

/** Records how a command ended: with the reason why it was refused, or with null if it was carried out. */
export type FinishCommand = { finish(error: Wording | null): void }['finish']; // TRANSITIONAL: a method's type also admits `(error: string | null) => void`.

export interface Recovery {
  checkpoint: Checkpoint;
  /** What the worker should know before resuming. */
  note?: string;
}

export interface JournalListener {
  opened(recovery: Recovery, commands: PastCommand[]): void;
  checkpoint(): Checkpoint;
  /** These positions are on disk. */
  durable(checkpoints: Checkpoint[]): void;
  failed(problem: Message): void;
  recovered(): void;
}

/** No call waits for the disk. */
export interface LineJournal {
  /** Resolves when the first attempt has ended either way, or has taken too long. Attempts go on after that. */
  open(listener: JournalListener): Promise<void>;
  /** Whether there is room to record one more scan. If not, the listener has been told. */
  canRecord(): boolean;
  record(entry: Entry): void;
  /** Records that a command was taken. The returned function records how it ended. */
  recordCommand(command: TakenCommand): FinishCommand;
  /** Puts any change in a set of settings on the record. */
  recordSettings(scope: string, settings: object): void;
  recordJob(job: Job): void;
  /** Resolves true once everything so far is on disk, or false as soon as the disk has failed. */
  flush(): Promise<boolean>;
  /** The age of the oldest row that is not yet on disk. */
  readonly lagMs: number;
  /** The last event that is on disk. */
  readonly durableEvent: number;
  /** The broker has every event up to this one. */
  readonly sentEvent: number;
}
