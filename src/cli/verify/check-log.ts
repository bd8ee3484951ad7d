import type { Job } from '../../../machines/job/job.ts';
import { UserError } from '../../base/errors.ts';
import type { Scan } from '../../codes/scan.ts';
import { Checker, type Findings } from './checker.ts';
import { Direction } from './direction.ts';
import { Reversal } from './reversal.ts';

/** Checks the scans that `read` gives, and says so if they seem to come the wrong way round. */
export async function checkLog(
  job: Job,
  isReversed: boolean,
  read: (onScan: (scan: Scan) => void) => Promise<void>,
): Promise<Findings & { hints: string[] }> {
  const checker = new Checker(job);
  const direction = new Direction(job);
  const overflow: UserError[] = [];
  function check(scan: Scan): void {
    direction.note(scan);
    try {
      if (overflow.length === 0) checker.scan(scan);
    } catch (error) {
      // A long log the wrong way round has too many faults to keep, and only its end shows the remedy.
      if (!(error instanceof UserError && direction.isBackwards)) throw error;
      overflow.push(error);
    }
  }
  if (isReversed) {
    const reversal = new Reversal();
    await read((scan) => reversal.add(scan));
    for (const scan of reversal.lastToFirst()) check(scan);
  } else await read(check);
  const findings = checker.findings();
  const hints = findings.faults > 0 ? direction.hints(isReversed) : [];
  if (overflow[0]) throw new UserError([overflow[0].message, ...hints].join('\n'));
  return { ...findings, hints };
}
