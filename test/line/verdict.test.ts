import { expect, it } from 'vitest';
import { startLine } from '../support/line.ts';

const lamps = { amber: { pin: 22 }, red: { pin: 23 } };

async function running(job, more) {
  const line = await startLine({ job: { count: 3, quality: { size: 2 }, ...job }, gpio: lamps, ...more });
  await line.command('resume');
  return line;
}

it('shows amber at the end of a good roll, and red at the end of a failed one', async () => {
  const line = await running({ stopAtEnd: true, faults: { gap: 'warn' } });
  await line.scan('XX1 1-3');
  expect(line.state()).toMatchObject({ verdict: { status: 'pass' }, stop: { isRoutine: true } });
  expect([22, 23].map((pin) => line.pins.level(pin))).toEqual([true, false]);
  await line.command('resume');
  await line.scan('XX2 2 3');
  expect(line.state()).toMatchObject({ verdict: { id: 2, status: 'fail' }, stop: { isRoutine: false } });
  expect([22, 23].map((pin) => line.pins.level(pin))).toEqual([false, true]);
});

it('lists a failed roll until it is acknowledged, across a restart, and again when it gets worse', async () => {
  const first = await running();
  await first.scan('XX1 QC1-2 2 3 XX2 1-3 XX3');
  await first.close();
  const line = await running({}, { dataDir: first.dataDir });
  expect(line.state()).toMatchObject({ verdict: { id: 2, status: 'pass' }, unacknowledged: [{ id: 1 }] });
  expect(await line.act({ action: 'acknowledge', roll: 2 }, 'operator')).toMatchObject({ ok: false });
  expect(await line.act({ action: 'acknowledge' }, 'operator')).toEqual({ ok: true });
  expect(line.state().unacknowledged).toEqual([]);
  await line.act({ action: 'quality-result', result: 'fail' });
  expect(line.state().unacknowledged).toMatchObject([{ id: 1, status: 'fail' }]);
});

it.each(['XX1 1 QC1-2 2 3', 'XX1 1-3 QC1-2'])(
  'says that %s waits for its QC result, until that has come',
  async (scans) => {
    const line = await running();
    const sent = line.connectBroker();
    const lastVerdict = () =>
      sent.findLast(({ message }) => /^roll-(closed|amended)/.test(message.type)).message;
    await line.scan(scans);
    for (const verdict of [line.state().verdict, lastVerdict()])
      expect(verdict).toMatchObject({ status: 'pass', awaitingQuality: true });
    await line.act({ action: 'quality-result', result: 'pass' });
    for (const verdict of [line.state().verdict, lastVerdict()])
      expect(verdict).toMatchObject({ status: 'pass', awaitingQuality: false });
  },
);

it('counts a splice where the web was cut, and none where a sticker was peeled off', async () => {
  const line = await running({ count: 6 });
  const sent = line.connectBroker();
  await line.scan('XX1 1 1 2-4');
  await line.act({ action: 'remove' });
  await line.act({ action: 'remove', from: 'NN0002', to: 'NN0003' });
  await line.scan('5 6');
  expect(sent.find(({ message }) => message.type === 'roll-closed').message).toMatchObject({ splices: 1 });
});
