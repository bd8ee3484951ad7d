import { expect, it } from 'vitest';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { startLine } from '../support/line.ts';
import { scratch, scratchFile } from '../support/scratch.ts';
import { check, nn } from '../support/stickers.ts';

const job = { markers: 'none', count: 5 };
const order = { action: 'start-order', order: 'A-17', customer: 'Müller', first: 101, total: 8, count: 3 };

it('runs an order that an operator starts, through a restart, and names it on each roll', async () => {
  const first = await startLine({ job });
  expect(await first.act(order, 'operator')).toEqual({ ok: true });
  await first.command('resume');
  await first.scan('101-104');
  expect(await first.act({ ...order, first: 500 })).toMatchObject({
    error: expect.stringContaining('between rolls'),
  });
  await first.close();

  const line = await startLine({ job, dataDir: first.dataDir });
  const sent = line.connectBroker();
  expect(line.state().order).toEqual({
    ...{ name: 'A-17', customer: 'Müller', first: nn(101), last: nn(108), next: nn(109) },
    ...{ total: 8, done: 4, isComplete: false },
  });
  await line.command('resume');
  await line.scan('105-108');
  expect(line.state()).toMatchObject({
    order: { done: 8, isComplete: true },
    stop: { reason: 'order-complete', isRoutine: true },
  });
  const events = sent.filter(({ topic }) => topic === 'event').map(({ message }) => message);
  expect(events.filter(({ type }) => type === 'fault')).toEqual([]);
  expect(events.filter(({ type }) => type === 'roll-closed')).toMatchObject(
    [3, 3, 2].map((count) => ({ count, status: 'pass', order: 'A-17', customer: 'Müller' })),
  );

  const { count, ...next } = { ...order, order: 'A-18', first: 107 };
  expect((await line.act(next)).error).toContain(
    `2 of its numbers are on record, from ${nn(107)} to ${nn(108)}`,
  );
  expect(await line.act({ ...next, first: nn(109) })).toEqual({ ok: true });
  expect(line.state().order).toMatchObject({ name: 'A-18', done: 0 });
  await line.scan('109');
  expect(line.state().roll).toMatchObject({ count: 5, order: 'A-18' });
});

it('takes another job with the order, and refuses an order that the job cannot hold', async () => {
  const folder = scratch();
  scratchFile('tags.yaml', '{ markers: none, prefixes: { enumerated: TK }, count: 2 }', folder);
  const line = await startLine({ folder, jobsDir: '.' });
  expect((await line.act({ ...order, first: 9995 })).error).toContain('only 5 numbers');
  expect((await line.act({ ...order, first: 'ZZ1' })).error).toContain("none of the job's codes");
  expect((await line.act({ ...order, job: 'lost' })).ok).toBe(false);
  expect(await line.act({ ...order, job: 'tags', first: 'TK0007' })).toEqual({ ok: true });
  expect(line.state()).toMatchObject({ job: 'tags', order: { first: 'TK0007', last: 'TK0014' } });
});

it('takes the same numbers again, roll after roll, when the counter wraps', () => {
  const scans = Array.from({ length: 350 }, (_, index) => `NN${String((index + 1) % 100).padStart(2, '0')}`);
  const { faults, rolls } = check(scans, { ...job, digits: 2, count: 35, wrapTo: 0 });
  expect([faults, rolls.map(({ good }) => good)]).toEqual([0, Array(10).fill(35)]);
});

it.each([
  [{ markers: 'none', endMarker: 'required' }, 'endMarker'],
  [{ total: 10, continues: false }, 'continues'],
  [{ first: 9990, total: 20 }, 'total'],
  [{ wrapTo: 9999 }, 'wrapTo'],
  [{ wrapTo: 5000, first: 10, step: -1, count: 5 }, 'wrapTo'],
  [{ wrapTo: 0, digits: 2, count: 101 }, 'count'],
  [{ wrapTo: 0, list: { file: 'a' } }, 'wrapTo'],
  [{ padded: false, list: { file: 'a' } }, 'padded'],
  [{ checkDigit: 'mod43', gs1: {} }, 'checkDigit'],
  [{ checkDigit: 'mod43', prefixes: { enumerated: 'N_' } }, 'checkDigit'],
  [{ record: { separator: ':', code: 1, grade: 2 } }, 'record.grade'],
])('refuses the job %j by its key %s', (written, key) => {
  expect(jobSchema.safeParse(written).error.issues.map(({ path }) => path.join('.'))).toEqual([key]);
});
