import type { Job } from '../../../machines/job/job.ts';
import { type Message, message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import type { Scan } from '../../codes/scan.ts';
import { Checker, type Findings } from './checker.ts';
import { Direction } from './direction.ts';
import { Reversal } from './reversal.ts';

/** Checks the scans that `read` gives. If they seem to be in reverse order, the hints say what to do about it. */
export async function checkLog(
  job: Job,
  isReversed: boolean,
  read: (onScan: (scan: Scan) => void) => Promise<void>,
): Promise<Findings & { hints: Message[] }> {
  const checker = new Checker(job);
  const direction = new Direction(job);
  const overflow: UserError[] = [];
  /** Without a scan, it checks those that the checker still has waiting. */
  function check(scan?: Scan): void {
    if (scan) direction.note(scan);
    if (overflow.length > 0) return;
    try {
      if (scan) checker.scan(scan);
      else checker.checkWaiting();
    } catch (error) {
      // A long log in reverse order has more defects than the checker can keep. It is still read to its end, because
      // the hint depends on both ends.
      if (!(error instanceof UserError && direction.isBackwards)) throw error;
      overflow.push(error);
    }
  }
  if (isReversed) {
    const reversal = new Reversal();
    await read((scan) => reversal.add(scan));
    for (const scan of reversal.lastToFirst()) check(scan);
  } else await read(check);
  check();
  const findings = checker.findings();
  const hints = findings.faults > 0 ? direction.hints(isReversed) : [];
  if (overflow[0]) throw new UserError(message('lines', { lines: [overflow[0].problem, ...hints] }));
  return { ...findings, hints };
}
