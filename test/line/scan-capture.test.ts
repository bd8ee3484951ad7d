import { expect, it } from 'vitest';
import { CAPTURE_MS } from '../../src/line/scan-capture.ts';
import { english } from '../../src/locales/english.ts';
import { lineApiOf } from '../../src/ui/line-server/open.ts';
import { proposalOf } from '../../src/ui/line-server/order-proposal.ts';
import { startLine } from '../support/line.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

async function lineAtRest(more = {}) {
  const line = await startLine({ brakeMs: 100, job: { markers: 'none', count: 3 }, ...more });
  await line.pass(200);
  const api = lineApiOf(line.whole, null, null, line.settings);
  async function capture(job = 'default', role = 'operator') {
    const captured = await api.capture(job, role);
    return 'error' in captured ? { error: english.say(captured.error) } : captured;
  }
  return { line, api, capture };
}
const order = { action: 'start-order', order: 'A', first: 1, total: 3 };

it('keeps a captured sticker and its repeats off the record, and counts it when it runs past', async () => {
  const { line, capture } = await lineAtRest();
  const captured = capture();
  await line.scan('501 501 501');
  expect(await captured).toEqual({ code: 'NN0501' });
  expect(line.state()).toMatchObject({ scans: 0, roll: null, defects: [], stop: { causes: ['startup'] } });
  await line.act({ ...order, first: 501 });
  await line.command('resume');
  await line.scan('501-503');
  expect(line.state()).toMatchObject({ scans: 3, verdict: { status: 'pass' } });
});

it('takes the first lane’s code from a whole row, and from no other', async () => {
  const { line, capture } = await lineAtRest({
    job: { markers: 'none', count: 3, step: 2, lanes: { count: 2 } },
  });
  const ofPart = capture();
  await line.scan('502');
  expect(await ofPart).toEqual({ error: 'Not every lane was read. Show a whole row.' });
  const ofRow = capture();
  await line.scan('NN0502,NN0501');
  expect(await ofRow).toEqual({ code: 'NN0501' });
});

it('checks the sticker after the captured one', async () => {
  const { line, capture } = await lineAtRest();
  void capture();
  await line.scan('501 1');
  expect(line.state()).toMatchObject({ scans: 1, last: 'NN0001' });
});

it.each([
  ['a resume', ({ line }) => line.command('resume')],
  ['an order', ({ line }) => line.act(order)],
  ['the page', ({ api }) => api.endCapture()],
  ['time', ({ line }) => line.clock.advance(CAPTURE_MS)],
])('is ended by %s', async (_, end) => {
  const rig = await lineAtRest();
  const captured = rig.capture();
  await end(rig);
  await rig.line.scan('1');
  expect([await captured, rig.line.state().good]).toEqual([{ code: null }, 1]);
});

it('is refused while the machine runs or brakes, within a roll, and to a role that starts no order', async () => {
  const { line, capture } = await lineAtRest({ brakeMs: 150, roles: { quality: [] } });
  const refused = { error: expect.stringContaining('only between rolls') };
  expect(await capture('default', 'quality')).toEqual({ error: expect.stringContaining('roles') });
  await line.command('resume');
  expect(await capture()).toEqual(refused);
  await line.command('stop');
  expect(await capture()).toEqual(refused);
  await line.scan('1');
  await line.pass(300);
  expect(await capture()).toEqual(refused);
});

it('reads the scan by the job that the order is for', async () => {
  const folder = scratch();
  scratchFile('tags.yaml', '{ prefixes: { enumerated: TK }, grade: { scale: A-F } }', folder);
  const { line, capture } = await lineAtRest({ folder, jobsDir: '.' });
  const captured = capture('tags');
  await line.scan('TK0007,A');
  expect(await captured).toEqual({ code: 'TK0007' });
});

it('proposes the number after the last roll where there was no order', async () => {
  const { line } = await lineAtRest();
  await line.command('resume');
  await line.scan('1-6');
  expect(proposalOf(line.controller.checkpoint.context)).toMatchObject({ first: 'NN0007', count: 3 });
});

it('says why an order or a scanned number is refused', async () => {
  const { line, capture } = await lineAtRest();
  const refusal = async (fields) => (await line.act({ ...order, ...fields })).error;
  const wrong = capture();
  await line.scan('ZZ');
  await line.command('resume');
  await line.scan('1-3');
  const said = [await refusal({ first: 10_000 }), await refusal({ first: 9999 }), await refusal({})];
  await line.scan('4');
  said.push(await refusal({}), (await capture()).error, (await wrong).error);
  expect(said).toEqual([
    expect.stringContaining('The job default has no number 10000.'),
    expect.stringContaining('From NN9999 on, the job default has only 1 number'),
    expect.stringContaining('3 of its numbers are on record, from NN0001 to NN0003.'),
    expect.stringContaining('Roll 2 is open'),
    expect.stringContaining('only between rolls'),
    expect.stringContaining('"ZZ" is none of the job'),
  ]);
});
