/** Tells why the numbers of a log run against the job. A remedy is named only after it has been tried on the log's ends. */
import { counterText, DECIMAL } from '../../../machines/job/codes.ts';
import { type Job, roomFrom } from '../../../machines/job/job.ts';
import type { Sticker } from '../../../machines/job/sticker.ts';
import { stickersIn } from '../../codes/row.ts';
import type { Scan } from '../../codes/scan.ts';
import { Checker } from './checker.ts';

/** So many scans are kept from each end of the log. */
const KEPT = 1000;

function faultsIn(scans: Scan[], job: Job): number {
  const checker = new Checker(job);
  for (const scan of scans) checker.scan(scan);
  return checker.findings().faults;
}

const isNumbered = ({ kind }: Sticker): boolean => kind === 'enumerated';

export class Direction {
  readonly #job: Job;
  readonly #first: Scan[] = [];
  /** A ring. */
  readonly #last: Scan[] = [];
  #count = 0;

  constructor(job: Job) {
    this.#job = job;
  }

  note(scan: Scan): void {
    if (this.#count < KEPT) this.#first.push(scan);
    this.#last[this.#count++ % KEPT] = scan;
  }

  get isBackwards(): boolean {
    const numbers = this.#stickersOf(this.#first)
      .filter(isNumbered)
      .map(({ number }) => number);
    const moves = numbers.slice(1).map((number, index) => (number - (numbers[index] ?? 0)) / this.#job.step);
    // One step back is a swap.
    const back = moves.filter((move) => move === -1).length;
    return back > 1 && back > 2 * moves.filter((move) => move > 0).length;
  }

  /** `isReversed` says that the scans were noted with --reverse. */
  hints(isReversed: boolean): string[] {
    if (!this.isBackwards) return [];
    const job = this.#job;
    const split = this.#count % KEPT;
    const turned = [...this.#last.slice(split), ...this.#last.slice(0, split)].reverse();
    const first = this.#stickersOf(this.#first).find(isNumbered)?.number ?? job.first;
    const step = -job.step;
    const count = Math.min(job.count, roomFrom({ ...job, step }, first));
    const shown = job.codes || job.alphabet === DECIMAL ? first : `"${counterText(first, job)}"`;
    const keys = `step: ${step}${count < job.count ? `, count: ${count}` : ''} and first: ${shown}`;
    const remedies = [
      {
        hasMarker: this.#opensWithMarker(turned),
        faults: faultsIn(turned, job),
        hint: isReversed
          ? 'The log seems to have the oldest scan first. If so, leave out --reverse.'
          : 'The log seems to have the newest scan first. If so, add --reverse.',
      },
      {
        hasMarker: this.#opensWithMarker(this.#first),
        faults: faultsIn(this.#first, { ...job, step, first, count }),
        hint: `The roll seems to count ${step < 0 ? 'down' : 'up'}, and the job counts ${step < 0 ? 'up' : 'down'}. If the roll is right, set ${keys} in the job.`,
      },
    ];
    const asItIs = faultsIn(this.#first, job);
    // A roll begins with its marker, which shows the end that is the oldest.
    const marked = remedies.filter(({ hasMarker }) => hasMarker);
    const helpful = (marked.length > 0 ? marked : remedies).filter(({ faults }) => faults < asItIs);
    const fewest = Math.min(...helpful.map(({ faults }) => faults));
    return helpful.filter(({ faults }) => faults === fewest).map(({ hint }) => hint);
  }

  /** Of a row, the first lane's. */
  #stickersOf(scans: Scan[]): Sticker[] {
    const way = Math.sign(this.#job.lanes?.offset ?? 1);
    return scans.flatMap((scan) =>
      stickersIn(scan, this.#job)
        .sort((one, other) => way * (one.number - other.number))
        .slice(0, 1),
    );
  }

  #opensWithMarker(scans: Scan[]): boolean {
    return (
      this.#stickersOf(scans).find((one) => isNumbered(one) || one.kind === 'newRoll')?.kind === 'newRoll'
    );
  }
}
