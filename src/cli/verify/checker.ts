/** Checks the scans of a file by the rules of a live line. */

import type { Job } from '../../../machines/job/job.ts';
import type { Cause } from '../../../machines/job/reasons.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import type { RollSummary } from '../../../machines/ledger/verdict.ts';
import { message } from '../../../machines/message.ts';
import { isAboutRoll } from '../../../machines/roll/context.ts';
import { summarise } from '../../../machines/roll/summary.ts';
import { UserError } from '../../base/errors.ts';
import type { Scan } from '../../codes/scan.ts';
import { Engine, firstCheckpoint } from '../../line/engine.ts';
import type { News } from '../../line/outcomes.ts';

/** The findings are kept in memory, so there is a limit to them, though none to the scans. */
const MAX_FINDINGS = 200_000;

const SCANS_AT_A_TIME = 2500;

export interface Findings {
  scans: number;
  faults: number;
  stops: Cause[];
  /** What the job lets pass without a stop. */
  warnings: Cause[];
  rolls: RollSummary[];
}

/** Checks scans as a line would if somebody resumed it at once after every stop. */
export class Checker {
  readonly #engine: Engine;
  readonly #stops: Cause[] = [];
  readonly #warnings: Cause[] = [];
  readonly #rolls = new Map<number, RollSummary>();
  readonly #waiting: Scan[] = [];
  #faults = 0;

  constructor(job: Job) {
    this.#engine = new Engine(firstCheckpoint(job));
    this.#engine.send({ type: 'resume' });
  }

  /** Scans are checked many at a time, so that the engine can take stretches of good ones in one step. */
  scan(scan: Scan): void {
    this.#waiting.push(scan);
    if (this.#waiting.length >= SCANS_AT_A_TIME) this.checkWaiting();
  }

  /** Checks the scans that are still waiting. It throws once there are more findings than can be kept. */
  checkWaiting(): void {
    const scans = this.#waiting.splice(0);
    for (let at = 0; at < scans.length; ) {
      const outcomes = this.#engine.take(scans.slice(at), 0);
      at += outcomes.length;
      for (const { notices } of outcomes) if (notices.length > 0) this.#note(notices);
    }
  }

  #note(notices: News[]): void {
    // One sticker can give two causes, and the one that stopped the line is listed first. A defect comes in two notices, `fault`
    // and `stop`, so the set removes the repeat.
    const ordered = [...notices.filter(({ type }) => type === 'stop'), ...notices];
    const causes = new Set(ordered.flatMap((notice) => ('cause' in notice ? [notice.cause] : [])));
    for (const cause of causes) (cause.warned ? this.#warnings : this.#stops).push(cause);
    const { ledger } = this.#engine.checkpoint.context;
    for (const notice of notices) {
      if (notice.type === 'fault') this.#faults++;
      if (isAboutRoll(notice)) this.#rolls.set(notice.roll.id, summarise(notice.roll, ledger));
      if (notice.type === 'verdict-changed') this.#amend(notice.verdict);
    }
    if (causes.size > 0) this.#engine.send({ type: 'resume' });
    if (this.#stops.length + this.#warnings.length + this.#rolls.size > MAX_FINDINGS) {
      throw new UserError(message('cli.tooManyFindings', { max: MAX_FINDINGS }));
    }
  }

  #amend({ id, holds }: RollSummary): void {
    const summary = this.#rolls.get(id);
    if (summary) this.#rolls.set(id, { ...summary, holds });
  }

  findings(): Findings {
    this.checkWaiting();
    const { scans, context } = this.#engine.checkpoint;
    for (const { roll } of lanesOf(context))
      if (roll) this.#rolls.set(roll.id, summarise(roll, context.ledger));
    const [stops, warnings, rolls] = [this.#stops, this.#warnings, [...this.#rolls.values()]];
    return { scans, faults: this.#faults, stops, warnings, rolls };
  }
}
