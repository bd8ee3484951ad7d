import { expect, it } from 'vitest';
import { storedJobOf } from '../../../machines/job/job.ts';
import { savedJob } from '../../../src/record/checkpoint/saved-job.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';

const stored = (written = {}) => JSON.parse(JSON.stringify(storedJobOf(jobSchema.parse(written))));

it('opens a stored job that the limits for new jobs would refuse', () => {
  const job = { ...stored(), digits: 20, count: 0, suffix: 'a b', leadIn: 99_999, noRead: ['no read'] };
  expect(savedJob.parse(job)).toEqual(job);
});

it('gives the default to a key that is younger than the stored job', () => {
  const { case: _case, padded, copies, recheck, ...old } = stored();
  expect(savedJob.parse(old)).toMatchObject({ case: 'any', padded: true, copies: 1, recheck: 'optional' });
});

it.each([{ digits: undefined }, { prefixes: {} }, { first: -1 }, { copies: 0 }, { markers: 'sideways' }])(
  'refuses a stored job that is damaged: %o',
  (damage) => {
    expect(savedJob.safeParse({ ...stored(), ...damage }).success).toBe(false);
  },
);

// Incident files and the comparison of two jobs go by the JSON text.
it('keeps the released keys in their released order', () => {
  const released =
    `name case prefixes digits markerDigits alphabet suffix checkDigit padded gs1 codes first count step
    wrapTo copies total order record lanes lane continues markers endMarker recheck stopAtEnd leadIn noRead grade
    quality faults maxMarked rules`.split(/\s+/);
  expect(Object.keys(savedJob.shape).filter((key) => released.includes(key))).toEqual(released);
});
