import { describe, expect, it } from 'vitest';
import { Engine, firstCheckpoint } from '../../../src/line/engine.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';
import { ACROSS, code, DOWN, lineOf, MARKERS, RESUME, STANDSTILL, STOP } from './line.ts';

const PASSED = ['pass 8', 'pass 8', 'pass 8'];

describe.each([
  ['down', DOWN, (lane, row) => code(1 + (lane - 1) * 100 + row)],
  ['across', ACROSS, (lane, row) => code(lane + 3 * row)],
])('lanes numbered %s the web', (_, job, codeAt) => {
  it('are a roll each, in whatever order the codes come', async () => {
    const line = await lineOf(job);
    await line.take(MARKERS, line.rows(0, 3));
    expect(line.state.lanes.map(({ lane, roll, expected, good }) => [lane, roll.id, expected, good])).toEqual(
      [1, 2, 3].map((lane) => [lane, lane, codeAt(lane, 4), 4]),
    );
    await line.take(line.rows(4, 7), MARKERS, line.rows(0, 7));
    expect(line.of('roll-closed').map(({ roll, lane, status }) => [roll, lane, status])).toEqual(
      [1, 2, 3, 4, 5, 6].map((roll) => [roll, ((roll - 1) % 3) + 1, 'pass']),
    );
    expect(line.of('stop')).toEqual([]);
  });

  it.each([
    ['left out', null, 'no-read'],
    ['empty', '', 'no-read'],
    ['garbled', 'N?1', 'bad-code'],
    ["another lane's, of this row", codeAt(3, 3), 'out-of-order'],
    ["another lane's, of the next row", codeAt(1, 4), 'out-of-order'],
    ['an earlier one of its own lane', codeAt(2, 1), 'duplicate'],
  ])('blame one lane for a code that is %s', async (_, text, reason) => {
    const line = await lineOf(job);
    await line.take(MARKERS, line.rows(0, 2), line.row(3, { 2: text }));
    expect(line.state.stop).toMatchObject({ lane: 2, reason, message: expect.stringMatching(/^Lane 2: /) });
    await line.take(line.rows(4, 7));
    expect(line.faults()).toEqual([`2 ${reason}`]);
    expect(line.verdicts()).toEqual(['pass 8', 'fail 7', 'pass 8']);
    expect(line.state.verdict).toMatchObject({ lane: 2, status: 'fail' });
  });

  it('stop once for a missing row, which is a defect in each', async () => {
    const line = await lineOf(job);
    await line.take(MARKERS, line.rows(0, 2), line.rows(4, 5));
    expect(line.of('stop')).toHaveLength(1);
    expect(line.faults()).toEqual(['1 gap', '2 gap', '3 gap']);
    expect(line.state.defects.map(({ defect, roll }) => [defect, roll])).toEqual(
      [1, 2, 3].map((id) => [id, id]),
    );
    await line.take(STANDSTILL, { action: 'remove' }, RESUME, line.rows(6, 7));
    expect(line.verdicts()).toEqual(['reworked 7', 'reworked 7', 'reworked 7']);
  });

  it('take a replacement that is held up alone, and prove it by a forward pass', async () => {
    const line = await lineOf({ ...job, recheck: 'required' });
    await line.take(MARKERS, line.rows(0, 2), line.row(3, { 3: 'N?' }), line.row(4), STANDSTILL);
    await line.take({ action: 'replace', lane: 3 }, codeAt(3, 3));
    expect((await line.ask(RESUME)).error).toMatch(/Wind back/);
    await line.take(line.row(4, { 1: null }), line.row(3, { 3: codeAt(3, 3) }), line.rows(2, 1), RESUME);
    await line.take(line.row(1, { 2: null }), line.rows(2, 7));
    expect(line.faults()).toEqual(['3 bad-code']);
    expect(line.verdicts()).toEqual(['pass 8', 'pass 8', 'reworked 8']);
  });

  it('expect nothing where a sticker has been peeled off', async () => {
    const line = await lineOf({ ...job, recheck: 'required' });
    await line.take(MARKERS, line.rows(0, 2), line.row(3, { 1: 'N?' }), STANDSTILL, { action: 'remove' });
    await line.take(
      { action: 'wound-to', code: codeAt(2, 1) },
      RESUME,
      line.row(2),
      line.row(3, { 1: null }),
      line.rows(4, 7),
    );
    expect(line.of('stop')).toHaveLength(1);
    expect(line.verdicts()).toEqual(['reworked 7', 'pass 8', 'pass 8']);
  });

  it('are all cut by a splice', async () => {
    const line = await lineOf(job);
    await line.take(MARKERS, line.rows(0, 2), line.row(3, { 2: null }), line.row(4), STANDSTILL, {
      action: 'remove',
    });
    await line.take({ action: 'remove', from: codeAt(1, 3), to: codeAt(3, 3) }, RESUME, line.rows(5, 7));
    expect(line.of('roll-closed').map(({ status, removed, splices }) => [status, removed, splices])).toEqual(
      [1, 2, 3].map((lane) => ['reworked', [[codeAt(lane, 3), codeAt(lane, 3)]], 1]),
    );
  });

  it('go on after a restart with the defect on record', async () => {
    const line = await lineOf(job);
    await line.take(MARKERS, line.rows(0, 2), line.row(3, { 3: null }), STANDSTILL);
    const { lanes, defects } = line.state;
    await line.take({ restart: true });
    expect(line.state).toMatchObject({ phase: 'halted', lanes, defects, stop: { lane: 3 } });
    await line.take({ action: 'accept', reason: 'Agreed' }, RESUME, line.rows(4, 7), MARKERS);
    expect(line.verdicts()).toEqual(['pass 8', 'pass 8', 'reworked 7']);
    expect(line.state.lanes.map(({ roll }) => roll.id)).toEqual([4, 5, 6]);
  });

  it('share an order, and stop once at its end', async () => {
    const line = await lineOf({ ...job, markers: 'none' });
    const order = { action: 'start-order', order: 'A', first: 1, total: 36 };
    expect((await line.ask({ ...order, total: 35 })).error).toMatch(/whole rows of 3 lanes. Give 36/);
    await line.take(order, line.rows(0, 9));
    expect(line.state.order).toMatchObject({ total: 36, done: 30, first: codeAt(1, 0), last: codeAt(3, 11) });
    await line.take(line.rows(10, 11));
    expect(line.state.stop).toMatchObject({ causes: ['order-complete'], isRoutine: true, details: [{}] });
    expect(line.verdicts()).toEqual(['pass 4', 'pass 4', 'pass 4']);
    expect((await line.ask({ ...order, first: codeAt(3, 11), total: 3 })).error).toMatch(
      /overlaps earlier rolls/,
    );
  });
});

describe('a row of markers', () => {
  it.each([
    ['XX0007', ['XX0007', 'XX0007', 'XX0007']],
    ['XX0009,XX0007,XX0008', ['XX0007', 'XX0008', 'XX0009']],
    ['XX0009,XX0007', ['XX0007', null, 'XX0009']],
  ])('opens every lane when it is read as %s', async (row, markers) => {
    const line = await lineOf(DOWN);
    await line.take(row, line.rows(0, 7));
    expect(line.of('roll-opened').map(({ marker }) => marker)).toEqual(markers);
    expect(line.verdicts()).toEqual(PASSED);
  });

  it('stops for a bad code in it, and still opens every lane', async () => {
    const line = await lineOf(DOWN);
    await line.take('XX0001,X?,XX0001', line.rows(0, 7));
    expect(line.faults()).toEqual(['2 bad-code']);
    expect(line.verdicts()).toEqual(PASSED);
  });

  it('is recognised in a forward pass, even if different markers of it are missed', async () => {
    const line = await lineOf(DOWN);
    await line.take(
      'XX0003,XX0001,XX0002',
      line.rows(0, 1),
      STOP,
      STANDSTILL,
      line.rows(1, 0),
      'XX0002,XX0003',
      RESUME,
    );
    await line.take('XX0003,XX0001', line.rows(0, 7));
    expect(line.of('roll-opened')).toHaveLength(3);
    expect(line.verdicts()).toEqual(PASSED);
  });
});

describe('a line with lanes', () => {
  it('stops once for a QC block, whose result is for every lane or for one', async () => {
    const line = await lineOf({ ...DOWN, quality: { size: 2 } });
    await line.take(MARKERS, line.rows(0, 3), 'QC0001,QC0001,QC0001', 'QC0002,QC0002,QC0002');
    expect(line.state.stop.details).toMatchObject([{ reason: 'quality-control', block: 1 }]);
    expect(line.state.samples).toHaveLength(1);
    await line.take(RESUME, line.rows(4, 7), { action: 'quality-result', result: 'fail', lane: 2 });
    await line.take({ action: 'quality-result', result: 'pass' });
    expect(line.state.samples).toEqual([]);
    expect(line.verdicts()).toEqual(['pass 8', 'fail 8', 'pass 8']);
  });

  it('reports a row with an extra code as a defect', async () => {
    const line = await lineOf(DOWN);
    await line.take(MARKERS, `${line.row(0)},`, `${line.row(1)}, ${code(105)}`);
    expect(line.of('fault')).toMatchObject([
      { lane: 2, detail: 'The row has 4 codes, and the job 3 lanes.' },
    ]);
  });

  it('grades each code of a row', async () => {
    const line = await lineOf({
      ...DOWN,
      lanes: { ...DOWN.lanes, separator: ';' },
      grade: { scale: 'A-F', min: 'C' },
    });
    await line.take('XX0001,A', 'NN0201,F;NN0001,A;NN0101,B');
    expect(line.faults()).toEqual(['3 low-quality']);
  });

  it('lets a scrapped lane run on as waste', async () => {
    const line = await lineOf(DOWN);
    await line.take(
      MARKERS,
      line.row(0),
      line.row(1, { 2: null }),
      STANDSTILL,
      { action: 'scrap-roll' },
      RESUME,
      line.rows(2, 7),
    );
    expect(line.verdicts()).toEqual(['pass 8', 'scrapped 1', 'pass 8']);
    await line.take(MARKERS, line.rows(0, 7));
    expect(line.verdicts()).toEqual(PASSED);
    expect(line.of('stop')).toHaveLength(1);
  });

  it('changes to a job without lanes and back, and keeps its rolls within reach', async () => {
    const line = await lineOf(DOWN, { narrow: { count: 2 } });
    await line.take(MARKERS, line.rows(0, 6), line.row(7, { 3: 'N?' }), STANDSTILL);
    expect((await line.ask({ action: 'select-job', job: 'narrow' })).error).toMatch(/Roll 3 is open/);
    await line.take(
      { action: 'close-roll' },
      { action: 'select-job', job: 'narrow' },
      RESUME,
      'XX0001',
      code(1),
      code(2),
    );
    expect(line.state).toMatchObject({
      verdict: { id: 4, status: 'pass' },
      unacknowledged: [{ id: 3, lane: 3 }],
    });
    expect(line.state).not.toHaveProperty('lanes');
    expect((await line.ask({ action: 'acknowledge', lane: 2 })).error).toMatch(/no lanes/);
    await line.take(
      STOP,
      { action: 'select-job', job: 'default' },
      { action: 'acknowledge' },
      RESUME,
      MARKERS,
      line.rows(0, 7),
    );
    expect(line.state.lanes.map(({ roll }) => [roll.id, roll.status])).toEqual(
      [5, 6, 7].map((id) => [id, 'pass']),
    );
    expect(line.state.unacknowledged).toEqual([]);
  });

  it('drops the run output before any lane has counted its sticker', () => {
    const seen = [];
    const engine = new Engine(firstCheckpoint(jobSchema.parse(DOWN)), () =>
      seen.push(engine.checkpoint.context.lanes.map(({ context }) => context.roll.tally.good)),
    );
    engine.send({ type: 'resume' });
    for (const text of [MARKERS, 'NN0001,NN0101,NN0201', 'NN0002,NN0102']) engine.scan({ text }, 0);
    expect(seen).toEqual([[1, 1, 1]]);
  });
});

describe('a job with lanes', () => {
  it.each([
    [{ count: 101, lanes: { count: 2, offset: 100 } }, 'lanes.offset'],
    [{ count: 10, step: 2, lanes: { count: 3, offset: 1 } }, 'lanes.offset'],
    [{ count: 10, lanes: { count: 3, offset: 0 } }, 'lanes.offset'],
    [{ count: 10, lanes: { count: 3, offset: 5000 } }, 'lanes.offset'],
    [{ count: 4000, lanes: { count: 3, offset: 4000 } }, 'count'],
    [{ count: 10, lanes: { count: 17, offset: 100 } }, 'lanes.count'],
    [{ ...DOWN, total: 100 }, 'total'],
    [{ ...DOWN, total: 303 }, 'total'],
    [{ ...DOWN, wrapTo: 1 }, 'wrapTo'],
    [{ ...DOWN, grade: { scale: 'A-F' } }, 'lanes.separator'],
    [{ ...DOWN, suffix: ',X' }, 'lanes.separator'],
  ])('is refused with the settings %j, and the error names %s', (settings, key) => {
    expect(jobSchema.safeParse(settings).error?.issues.map(({ path }) => path.join('.'))).toEqual([key]);
  });
});
