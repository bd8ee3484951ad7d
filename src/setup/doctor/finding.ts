/** What a check of `rollcall doctor` has found. */
import type { Message } from '../../../machines/message.ts';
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

function findingOf(status: Finding['status'], description: Message): Finding {
  return { status, description, message: english.say(description) };
}

export const ok = (description: Message): Finding => findingOf('ok', description);
export const warning = (description: Message): Finding => findingOf('warning', description);
export const failed = (description: Message): Finding => findingOf('failed', description);
