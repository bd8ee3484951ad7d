import { Checker } from '../../src/cli/verify/checker.ts';
import { english } from '../../src/locales/english.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';

export const code = (prefix, number) => prefix + String(number).padStart(4, '0');
export const nn = (number) => code('NN', number);

/**
 * Expands a shorthand for scans. "XX1 3-4 QC1-2" gives XX0001, NN0003, NN0004, QC0001 and QC0002. Any other word stays
 * as it is.
 */
export function codes(shorthand) {
  return shorthand
    .split(' ')
    .filter(Boolean)
    .flatMap((word) => {
      const [, prefix = 'NN', from, to = from] = /^(XX|QC|EE)?(\d+)(?:-(\d+))?$/.exec(word) ?? [];
      if (from === undefined) return [word];
      return Array.from({ length: to - from + 1 }, (_, index) => code(prefix, Number(from) + index));
    });
}

/** Checks scans as `verify` does. They may be given as an array, or in the shorthand of `codes`. */
export function check(scans, job = {}) {
  const checker = new Checker(jobSchema.parse(job));
  for (const text of typeof scans === 'string' ? codes(scans) : scans) checker.scan({ text });
  return checker.findings();
}

/** The scan with its problem, if it has one, as an English sentence. */
export function withEnglishProblem(scan) {
  return scan.problem ? { ...scan, problem: english.say(scan.problem) } : scan;
}
