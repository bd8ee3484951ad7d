/** The calls behind the technician's screens: users, check-up, scans, log and clock. */

import type { Message } from '../../../../machines/message.ts';
import type { LogLine } from '../../../base/log.ts';
import type { Outcome } from '../../../line/outcomes.ts';
import type { Role } from '../../../settings/roles.ts';

/** One result of the check-up, which is what the page calls `rollcall doctor`. */
export interface CheckUpFinding {
  check: 'settings' | 'gpio' | 'scanner' | 'broker' | 'clock' | 'disk' | 'sync';
  status: 'ok' | 'warning' | 'failed';
  /** What was found. For a warning or a failure, it ends with what to do about it. */
  description: Message;
}

export interface RecentScan {
  seq: number;
  time: number;
  /** The scanned text, with its control characters spelled out. */
  text: string;
  verdict: Outcome['verdict'];
}

export interface TechnicianCalls {
  'users.list'(input: object): { name: string; role: Role; isLockedOut: boolean; lacksPin: boolean }[];
  'users.add'(input: { name: string; role: Role; pin: string }): null;
  /** What is left out stays as it is. If the role or the PIN is refused, neither is saved. */
  'users.change'(input: { name: string; role?: Role | undefined; pin?: string | undefined }): null;
  'users.unlock'(input: { name: string }): null;
  'users.remove'(input: { name: string }): null;
  'checkup.run'(input: object): { version: string; findings: CheckUpFinding[] };
  'checkup.report'(input: object): { id: string; name: string };
  /** The newest scan comes first, as does the newest line of `log.recent`. */
  'scans.recent'(input: object): RecentScan[];
  'log.recent'(input: object): LogLine[];
  'clock.read'(input: object): { time: number; timeZone: string; isSynchronised: boolean; canSet: boolean };
  'clock.set'(input: { time: number }): null;
}
