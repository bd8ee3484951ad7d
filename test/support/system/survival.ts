/** Checks that the tests of kills and power cuts share. */
import { expect } from 'vitest';
import { nn } from '../stickers.ts';

/** The code of a scan, counted from 1, on an endless web of good rolls that each have a marker and `count` stickers. */
export const cleanSticker = (scan, count) =>
  (scan - 1) % (count + 1) === 0 ? 'XX0001' : nn((scan - 1) % (count + 1));

/**
 * After a crash on a web with no defects, the line must be stopped, know its last sticker, and have every scan that it
 * published.
 */
export function expectRecovered(plant, publishedScans, count) {
  const { phase, scans, last, stop } = plant.state();
  expect({ phase, causes: stop.causes }).toMatchObject({
    phase: 'halted',
    causes: expect.arrayContaining(['startup']),
  });
  expect(scans).toBeGreaterThanOrEqual(publishedScans);
  if (scans > 0) expect(last).toBe(cleanSticker(scans, count));
  return scans;
}

/** Every event arrived, in order, and no number was used for two different ones. */
export function expectEventsWhole(plant) {
  const events = plant.events();
  expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));
  expect(plant.seen.event).toEqual(plant.seen.event.map(({ seq }) => events[seq - 1]));
  expect(events.filter(({ type }) => type === 'fault')).toEqual([]);
}
