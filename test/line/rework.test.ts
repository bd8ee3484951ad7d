import Database from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import { commandNames } from '../../machines/actions/table.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { startLine } from '../support/line.ts';
import { query } from '../support/query.ts';

const rows = (line, sql) => query(journalPath(line.dataDir), sql);

async function stoppedAtGap(settings) {
  const line = await startLine({ job: { count: 6 }, brakeMs: 1000, ...settings });
  await line.command('resume');
  await line.scan('XX1 1 2 4 5');
  return line;
}

it('takes scans as new stickers for brakeMs after each stop, and after that as a web that is being wound', async () => {
  const line = await stoppedAtGap();
  await line.pass(400);
  await line.scan('5');
  expect(line.state()).toMatchObject({ web: 'braking', stop: { causes: ['gap', 'duplicate'], passed: 2 } });
  await line.pass(100);
  await line.scan('5 5 4');
  expect(line.state()).toMatchObject({ web: 'standing', defects: [{ distance: 0 }, { distance: -2 }] });
  await line.command('resume');
  await line.command('stop');
  expect(line.state().web).toBe('braking');
});

it('goes by the machine-running input instead, if there is one', async () => {
  const line = await startLine({ gpio: { machineRunning: { pin: 5 } }, brakeMs: 100 });
  await line.command('resume');
  line.pins.drive(5, true);
  await line.scan('XX1 2');
  await line.pass(1000);
  expect(line.state().web).toBe('braking');
  line.pins.drive(5, false);
  await line.pass(150);
  line.pins.drive(5, true);
  await line.scan('2 XX1');
  expect(line.state()).toMatchObject({ web: 'standing', stop: { causes: ['gap'], distance: -1 } });
});

it('only warns of a silent scanner if the job says so', async () => {
  const line = await startLine({
    gpio: { machineRunning: { pin: 5, silenceMs: 100 } },
    job: { faults: { 'scanner-silent': 'warn' } },
  });
  await line.command('resume');
  line.pins.drive(5, true);
  await line.pass(200);
  expect([line.isRunning(), line.state().warning.reason]).toEqual([true, 'scanner-silent']);
});

it('records who repaired a roll, when and why, and changes nothing that it has recorded', async () => {
  const line = await stoppedAtGap();
  await line.scan('6');
  await line.pass(1000);
  await line.act({ action: 'replace', user: 'shift-a', reason: "=1+1'; --" }, 'operator');
  await line.scan('3');
  const author = {
    source: 'mqtt',
    role: 'operator',
    user: 'shift-a',
    why: "=1+1'; --",
    time: expect.stringMatching(/^1970/),
  };
  const events = rows(line, 'SELECT payload FROM events').map(({ payload }) => JSON.parse(payload));
  expect(events.slice(-4)).toMatchObject([
    { type: 'roll-closed', status: 'fail', missingCount: 1 },
    { type: 'action', action: 'replace', roll: 1, defect: 1, range: ['NN0003', 'NN0003'], ...author },
    { type: 'resolved', how: 'replace', defects: [1], ...author },
    { type: 'roll-amended', status: 'reworked', good: 6, replaced: 1, missingCount: 0 },
  ]);
  expect(rows(line, 'SELECT verdict, roll FROM scans').at(-1)).toEqual({ verdict: 'replacement', roll: 1 });
  expect(rows(line, 'SELECT action, role, user, ok FROM commands').at(-1)).toEqual({
    action: 'replace',
    role: 'operator',
    user: 'shift-a',
    ok: 1,
  });

  const db = new Database(journalPath(line.dataDir));
  onTestFinished(() => db.close());
  expect(() => db.exec("UPDATE scans SET verdict = 'ok'")).toThrow('append-only');
});

it('acts once on an action that is sent again after a restart', async () => {
  const line = await stoppedAtGap();
  await line.scan('#');
  const accept = (controller) => controller.act({ action: 'accept', reason: 'Agreed' }, 'quality', 'a1');
  await accept(line);
  await line.close();
  const again = await startLine({ dataDir: line.dataDir });
  expect([await accept(again), again.state().defects.length]).toEqual([{ ok: true }, 1]);
});

it('takes no action that it cannot record', async () => {
  const line = await stoppedAtGap();
  const write = vi.spyOn(line.disk, 'write').mockRejectedValue(new Error('The card is full.'));
  await line.scan('6');
  expect(await line.act({ action: 'accept', reason: 'Agreed' })).toMatchObject({
    error: expect.stringContaining('cannot record'),
  });
  write.mockRestore();
});

it.each([
  [
    'operator',
    {},
    'stop resume replace remove undo wound-to start-roll close-roll take-off start-order acknowledge',
  ],
  [
    'quality',
    {},
    'stop resume replace remove undo accept wound-to start-roll close-roll scrap-roll take-off settle quality-result start-order acknowledge',
  ],
  ['supervisor', {}, commandNames.join(' ')],
  ['operator', { operator: ['accept'] }, 'stop accept acknowledge'],
  ['operator', { operator: ['replace', 'remove'] }, 'stop replace remove undo acknowledge'],
  [null, {}, 'stop'],
])('lets %s, with the table %j, do this: %s', async (role, roles, allowed) => {
  const line = await startLine({ roles });
  const passed = [];
  for (const action of commandNames) {
    const { error = '' } = await line.act({ action, code: 'NN0001', job: 'default', first: 1 }, role);
    if (!/roles/.test(error)) passed.push(action);
  }
  expect(passed.join(' ')).toBe(allowed);
});

it("puts the button under the operator's row of the table", async () => {
  const line = await startLine({ gpio: { resume: { pin: 22 } }, roles: { operator: [] } });
  for (const level of [true, false]) {
    line.pins.drive(22, level);
    await line.pass(100);
  }
  expect(line.isRunning()).toBe(false);
  expect(rows(line, "SELECT source, ok FROM commands WHERE source != 'file'")).toEqual([
    { source: 'button', ok: 0 },
  ]);
});
