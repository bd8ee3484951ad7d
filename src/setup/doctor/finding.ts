/** The result of one check of `rollcall doctor`. */

import type { CheckedFinding } from '../../ui/setup/calls/technician.ts';

export type { CheckedFinding };
export type CheckName = CheckedFinding['check'];
export type Finding = Omit<CheckedFinding, 'check'>;

export const ok = (message: string): Finding => ({ status: 'ok', message });
export const warning = (message: string): Finding => ({ status: 'warning', message });
export const failed = (message: string): Finding => ({ status: 'failed', message });
