/**
 * What the Set-up tab may ask of the controller, and what the set-up's code may ask of the line. The page imports this
 * file, so it holds only types.
 */

import type { Message } from '../../../machines/message.ts';
import type { LogLine } from '../../base/log.ts';
import type { VitalSigns } from '../../line/vitals.ts';
import type { Role } from '../../settings/roles.ts';
import type { BackupCalls } from './calls/backup.ts';
import type { BrokerCalls, DeviceCalls } from './calls/devices.ts';
import type { FirstRunCalls, OwnershipCalls } from './calls/first-run.ts';
import type { JobCalls } from './calls/jobs.ts';
import type { SettingsCalls } from './calls/settings.ts';
import type { StorageCalls } from './calls/storage.ts';
import type { TechnicianCalls } from './calls/technician.ts';

/**
 * The calls that use the scanner or the pins. The main thread answers them while no line runs. On a running line, the
 * set-up's thread answers the ownership calls, without a scan.
 */
export type NoLineCalls = OwnershipCalls & DeviceCalls;

export interface RestartCalls {
  /**
   * Restarts the controller with the machine stopped: either as the line, or with the scanner and the pins free for
   * testing.
   */
  restart(input: { into: NextStart }): null;
}

/** These are answered on the set-up's own thread. */
export type ThreadCalls = RestartCalls &
  FirstRunCalls &
  BrokerCalls &
  JobCalls &
  SettingsCalls &
  TechnicianCalls &
  BackupCalls &
  StorageCalls;

export type SetupCalls = NoLineCalls & ThreadCalls;

export type NextStart = 'line' | 'setup';

/** Why no line runs: it has no settings yet, a supervisor is testing its devices, or it could not start. */
export type NoLineReason = 'first-run' | 'asked' | 'failed';

/** Where the controller keeps its files and serves its page, and how it was started. */
export interface Places {
  /** The settings file, which need not exist yet. */
  config: string;
  /** The folder for notes that must be found even when the settings cannot be read. */
  stateDir: string;
  dataDir: string;
  noLine: NoLineReason | null;
  /** The text of the settings that the running line has. */
  startedWith?: string | null;
  /** Where the page is being served. */
  address: { host: string; port: number };
}

export interface Request {
  name: string;
  input: unknown;
  /** Null if nobody is signed in. */
  author: { name: string; role: Role } | null;
  /** The network address that the request came from. */
  sender: string;
}

/** A file that a call has made. It can be fetched once. */
export interface Download {
  id: string;
  name: string;
}

export interface SetupThreadApi {
  answer(request: Request): unknown;
  /** Adds a piece to an upload, and gives its id. The first piece comes without one. */
  receive(id: string | null, offset: number, bytes: Uint8Array): string;
  /** Gives the path of a download, or null if there is none. The caller deletes the file. */
  collect(id: string): string | null;
  /** Whether the thread has the outcome of a long call, which nobody has seen yet. */
  hasOutcome(): boolean;
}

/** What the set-up's code may ask of the controller. */
export interface SetupHost {
  /** Whether the line is stopped. */
  isStopped(): boolean;
  /** Moves the notes of changes that wait in `dataDir` into the journal. */
  recordChanges(): Promise<void>;
  restart(into: NextStart): Promise<void>;
  recentLog(): LogLine[];
  /** Null while no line runs. */
  vitals(): VitalSigns<Message> | null;
  /** Clears the notice that the controller went back to earlier settings, once a supervisor has seen it. */
  forgetFallBack(): void;
}
