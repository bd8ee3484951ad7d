import { Checker } from '../../src/cli/verify/checker.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';

export const code = (prefix, number) => prefix + String(number).padStart(4, '0');
export const nn = (number) => code('NN', number);

/** Spells out a shorthand: a number is an NN code, `3-5` three of them, and `QC1-4` or `XX2` keeps its prefix. */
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

export function check(scans, job = {}) {
  const checker = new Checker(jobSchema.parse(job));
  for (const text of typeof scans === 'string' ? codes(scans) : scans) checker.scan({ text });
  return checker.findings();
}
