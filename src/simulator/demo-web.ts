import { codeAt, formatCode } from '../../machines/codes.ts';
import type { Job } from '../../machines/job.ts';

/** What is done to a roll's run, roll by roll and then again from the top. */
const plans: ((run: string[], block: string[]) => string[])[] = [
  (run, block) => run.toSpliced(15, 0, ...block),
  (run) => run.toSpliced(35, 0, ...run.slice(34, 35)).toSpliced(11, 1),
  (run) => run.with(14, 'N#0?15').slice(0, 38),
  (run) => run,
];

/** An endless web of stickers, with a QC block, a gap, a duplicate, a misprint and a short roll in it. */
export function* demoWeb(job: Job): Generator<string, never> {
  const run = Array.from({ length: job.count }, (_, place) => codeAt(job, place));
  const block = Array.from({ length: job.quality.size }, (_, index) => formatCode(job, 'quality', index + 1));
  for (let roll = 0; ; ) {
    for (const plan of plans) {
      roll = (roll % (10 ** job.digits - 1)) + 1;
      yield* [formatCode(job, 'newRoll', roll), ...plan(run, block), formatCode(job, 'endRoll', roll)];
    }
  }
}
