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
