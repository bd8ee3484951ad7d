import { expect, it } from 'vitest';
import { storedJobOf } from '../../machines/job/job.ts';
import { loadSavedJob, savedJob } from '../../src/record/checkpoint/saved-job.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { check } from '../support/stickers.ts';

const GRADES = [0.4, 0.5, 1.4, 1.5, 1.9, 2.4, 2.5, 3.4, 3.5];
const grade = { scale: '0-4', separator: ';' };
const rules = (operator, value) => [
  { code: 'R', when: { field: 'quality', operator, value }, reason: 'Look.' },
];
const stopped = (job) => GRADES.filter((value) => check([`XX0001;${value}`], job).stops.length > 0);

it.each([
  ['below', 'C', [0.4, 0.5, 1.4]],
  ['atMost', 'D', [0.4, 0.5, 1.4]],
  ['equals', 'c', [1.5, 1.9, 2.4]],
  ['notEquals', 'C', [0.4, 0.5, 1.4, 2.5, 3.4, 3.5]],
  ['above', 'C', [2.5, 3.4, 3.5]],
  ['atLeast', 'A', [3.5]],
  ['in', ['F', 1.9, 'B'], [0.4, 1.9, 2.5, 3.4]],
  ['below', 2, [0.4, 0.5, 1.4, 1.5, 1.9]],
])('on the scale 0-4, %s %j holds for %j', (operator, value, grades) => {
  expect(stopped({ grade, rules: rules(operator, value) })).toEqual(grades);
});

it.each([
  ['C', [0.4, 0.5, 1.4]],
  ['F', []],
  [2, [0.4, 0.5, 1.4, 1.5, 1.9]],
])('on the scale 0-4, the least grade %s refuses %j', (min, grades) => {
  expect(stopped({ grade: { ...grade, min } })).toEqual(grades);
});

it('has no bands on the scale 0-100', () => {
  expect(stopped({ grade: { ...grade, scale: '0-100' }, rules: rules('below', 'C') })).toContain(1.9);
  expect(() => jobSchema.parse({ grade: { scale: '0-100', min: 'C' } })).toThrow('no grade on the scale');
});

it('keeps a band, and the case, through a restart', () => {
  const job = jobSchema.parse({ case: 'exact', grade, rules: rules('below', 'C') });
  expect(loadSavedJob(savedJob.parse(JSON.parse(JSON.stringify(storedJobOf(job)))), new Map())).toEqual(job);
});
