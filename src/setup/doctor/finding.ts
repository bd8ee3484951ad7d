/** What a check of `rollcall doctor` has found. */
import type { Wording } from '../../../machines/message.ts';
import { english } from '../../locales/english.ts';
import type { CheckUpFinding } from '../../ui/setup/calls/technician.ts';

export type CheckName = CheckUpFinding['check'];

export interface Finding extends Omit<CheckUpFinding, 'check'> {
  /** The English sentence of `description`. */
  message: string;
}

/** A finding as `rollcall doctor --json` and the bug report give it. Other programs read these fields. */
export interface CheckedFinding extends Omit<Finding, 'description'> {
  check: CheckName;
}

function findingOf(status: Finding['status'], description: Wording): Finding {
  return { status, description, message: english.say(description) };
}

export const ok = (description: Wording): Finding => findingOf('ok', description);
export const warning = (description: Wording): Finding => findingOf('warning', description);
export const failed = (description: Wording): Finding => findingOf('failed', description);
