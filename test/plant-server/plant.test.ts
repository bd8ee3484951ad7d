import { expect, it } from 'vitest';
import { systemClock } from '../../src/base/clock.ts';
import { explain } from '../../src/line/explain.ts';
import { wordsIn } from '../../src/locales/languages.ts';
import { Plant } from '../../src/plant-server/plant.ts';

/** The event that the page gets after a line has published a duplicate with this `detail`. */
function eventWith(detail) {
  const plant = new Plant(systemClock);
  const published = {
    seq: 1,
    time: '2030-01-01T00:00:00.000Z',
    type: 'fault',
    reason: 'duplicate',
    code: 'NN0003',
  };
  const payload = JSON.stringify({ ...published, message: 'In English.', remedy: 'In English.', detail });
  plant.receive('line-1/event', Buffer.from(payload), false);
  return plant.details('line-1').events[0];
}

it("lets the page show a payload's English detail in another language", () => {
  const german = wordsIn('de');
  const { message } = explain(german, eventWith('An earlier roll has it.'));
  expect(message).toContain('NN0003');
  expect(message).toContain(german('detail.onEarlierRoll'));
  expect(message).not.toMatch(/English|earlier roll/);
});

it('shows a detail from a newer version as it is', () => {
  expect(explain(wordsIn('de'), eventWith('Something new.')).message).toContain('Something new.');
});

it('puts a running line with rolls on hold before the others, and keeps what a verdict says of holds', () => {
  const plant = new Plant(systemClock);
  const verdict = { id: 2, marker: null, status: 'pass', awaitingQuality: false, good: 9, count: 9 };
  const held = { roll: 2, uid: 'A-2', holds: ['duplicate'], sharesWith: [{ roll: 1, uid: 'A-1' }] };
  const running = { phase: 'enumeratedRun', job: 'x', good: 1, scans: 2, roll: null, stop: null };
  const states = {
    a: { ...running, verdict },
    b: { ...running, verdict: { ...verdict, holds: ['duplicate'] }, onHold: [held] },
  };
  for (const [line, state] of Object.entries(states)) {
    plant.receive(`${line}/state`, Buffer.from(JSON.stringify(state)), false);
    plant.receive(`${line}/availability`, Buffer.from('online'), false);
  }
  expect(plant.view(null).tiles).toMatchObject([
    { line: 'b', verdict: { holds: ['duplicate'] }, onHold: [held], onHoldCount: 1 },
    { line: 'a', onHold: [], onHoldCount: 0 },
  ]);
});
