import { describe, expect, it } from 'vitest';
import { seedsFrom } from '../rewinder/play.ts';
import { openLine } from './line.ts';
import { mistakes, play, playShift } from './play.ts';

describe('the line in a modelled shift', () => {
  it.each([1, 101, 201])('makes no mistake in the 100 shifts from seed %i', async (first) => {
    const { played, found, examples } = await play({ seeds: seedsFrom(first, first + 99) });
    expect(Object.keys(mistakes).flatMap((kind) => examples[kind])).toEqual([]);
    expect(Object.entries(played).filter(([, count]) => count === 0)).toEqual([]);
    // A hundred shifts are too few to measure a rate. This limit only catches a line that fails most rolls.
    expect(found.lost.length, examples.lost.join('\n')).toBeLessThan(40);
  });
});

describe('the model of a shift', () => {
  /** The real line, with a change to each of its events. */
  const withEvents = (change) => async (job) => {
    const line = await openLine(job);
    const { step } = line;
    line.step = async (input) => {
      const answer = await step(input);
      return { ...answer, events: answer.events.flatMap(change) };
    };
    return line;
  };

  const isFound = async (kind, open) => {
    for (const seed of seedsFrom(1, 100))
      if ((await playShift(seed, open)).findings.some(([found]) => found === kind)) return true;
    return false;
  };

  it.each([
    ['duplicate', 'keeps quiet about holds', (event) => ({ ...event, holds: [] })],
    [
      'duplicate',
      'keeps quiet about stops',
      (event) => (['stop', 'hold', 'fault'].includes(event.type) ? [] : event),
    ],
    [
      'badCleared',
      'clears failed rolls',
      (event) => (event.status === 'fail' ? { ...event, status: 'pass' } : event),
    ],
    [
      'unreal',
      'closes each roll twice',
      (event) => (event.status ? [event, { ...event, roll: -event.roll }] : event),
    ],
    [
      'account',
      'keeps quiet about changed verdicts',
      (event) => (event.type === 'roll-amended' ? [] : event),
    ],
    [
      'blamed',
      'takes each stop for a gap',
      (event) => (event.type === 'stop' ? { ...event, reason: 'gap' } : event),
    ],
  ])('finds the mistake "%s" in a line that %s', async (kind, _what, change) => {
    expect(await isFound(kind, withEvents(change))).toBe(true);
  });

  it('plays the same shift for the same seed', async () => {
    const [one, other] = [await playShift(7), await playShift(7)];
    expect(one.describe()).toBe(other.describe());
  });
});
