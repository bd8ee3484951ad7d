/** What the page's set-up may ask, and what the set-up may ask of the line. Only types: the page imports this too. */
import type { LogLine } from '../../base/log.ts';
import type { VitalSigns } from '../../line/vitals.ts';
import type { Language } from '../../locales/words.ts';
import type { Role } from '../../settings/roles.ts';
import type { BackupCalls } from './calls/backup.ts';
import type { BrokerCalls, DeviceCalls } from './calls/devices.ts';
import type { ClaimCalls, FirstRunCalls } from './calls/first-run.ts';
import type { JobCalls } from './calls/jobs.ts';
import type { SettingsCalls } from './calls/settings.ts';
import type { TechnicianCalls } from './calls/technician.ts';

/** These need the scanner or the pins, and so are answered while no line has them. Without a scan, a claim needs neither. */
export type NoLineCalls = ClaimCalls & DeviceCalls;

export interface RestartCalls {
  /** The controller starts again, with the machine held: as the line, or with its scanner and pins free for testing. */
  restart(input: { into: NextStart }): null;
}

/** These are answered on the set-up's own thread. */
export type ThreadCalls = RestartCalls &
  FirstRunCalls &
  BrokerCalls &
  JobCalls &
  SettingsCalls &
  TechnicianCalls &
  BackupCalls;

export type SetupCalls = NoLineCalls & ThreadCalls;

export type NextStart = 'line' | 'setup';

/** Why no line runs: it has no settings yet, a supervisor is testing its devices, or it could not start. */
export type NoLineReason = 'first-run' | 'asked' | 'failed';

export interface Places {
  /** The settings file, which need not exist yet. */
  config: string;
  /** For what must be found when the settings cannot be read. */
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
  language: Language;
  /** Null if nobody is signed in. */
  author: { name: string; role: Role } | null;
  /** The address that it came from. */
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
  receive(id: string | null, at: number, bytes: Uint8Array): string;
  /** Gives the file's path, or null. The caller deletes the file. */
  collect(id: string): string | null;
}

/** The controller, as the set-up reaches it. */
export interface SetupHost {
  /** Whether the machine is held. */
  isStopped(): boolean;
  /** Puts the changes that wait in `dataDir` on the record. */
  recordChanges(): Promise<void>;
  restart(into: NextStart): Promise<void>;
  recentLog(): LogLine[];
  /** Null while no line runs. */
  vitals(): VitalSigns | null;
  /** A supervisor has seen that the last settings that worked are back. */
  forgetFallBack(): void;
}
