import { describe, expect, it } from 'vitest';
import { judgeRoll } from './judge.ts';
import { play, seedsFrom } from './play.ts';
import { Web } from './web.ts';
import { jobs, worlds } from './worlds.ts';

describe('the judge', () => {
  const stickers = (texts) => texts.split(' ').map((text, x) => ({ text, x, roll: 0 }));

  it.each([
    ['A B C', 'A B C', 'pass', 3, '', 'rightCleared'],
    ['A B C', 'A B C', 'pass', 2, '', 'wrongCleared'],
    ['A B C', 'A B C', 'fail', 3, '', 'rightFailed'],
    ['A C B', 'A C B', 'reworked', 3, '', 'wrongCleared'],
    ['A C B', 'A C B', 'fail', 3, '', 'wrongFailed'],
    ['A C', 'A C', 'reworked', 2, '', 'wrongCleared'],
    ['A C', 'A C', 'reworked', 2, 'B', 'rightCleared'],
    ['A B B C', 'A B B C', 'pass', 3, '', 'wrongCleared'],
    ['A B B C', 'A B C', 'pass', 3, '', 'unknowable'],
  ])(
    'judges the web %s, read as %s, with the verdict %s, %i good and "%s" removed, as %s',
    (onWeb, read, status, good, gone, kind) => {
      const plans = [{ codes: ['A', 'B', 'C'], gone: new Set(gone), removedBySlip: new Set() }];
      const machine = {
        web: new Web({ plans, stickers: stickers(onWeb) }),
        verdicts: new Map([[1, { roll: 1, status, good }]]),
        rollOf: new Map([[1, 0]]),
        forwardReads: stickers(read),
      };
      expect(judgeRoll(machine, 0)).toBe(kind);
    },
  );
});

describe('the line on a modelled rewinder', () => {
  it.each(Object.keys(worlds))('proves rolls by a forward pass in the %s world', async (world) => {
    const { counts, examples } = await play({ world, recheck: 'required', seeds: seedsFrom(1, 60) });
    expect([...examples.wrongCleared, ...examples.breach]).toEqual([]);
    // Sixty rolls are too few to measure a rate. These limits only catch a line that fails or stops for most rolls.
    expect(counts.rightCleared, examples.rightFailed.join('\n')).toBeGreaterThanOrEqual(51);
    expect(counts.needless, examples.needless.join('\n')).toBeLessThanOrEqual(6);
  });

  it('has quantities that add up, and can always be resumed, with recheck: optional', async () => {
    const { counts, examples } = await play({
      world: 'careless',
      recheck: 'optional',
      seeds: seedsFrom(1, 50),
    });
    expect(examples.breach).toEqual([]);
    expect(counts.rightCleared).toBeGreaterThan(25);
  });

  it.each(Object.keys(jobs).filter((job) => job !== 'plain'))(
    'clears no wrong roll of the job %s',
    async (job) => {
      const { counts, examples } = await play({
        world: 'careless',
        recheck: 'required',
        job,
        seeds: seedsFrom(1, 8),
      });
      expect([...examples.wrongCleared, ...examples.breach]).toEqual([]);
      expect(counts.rightCleared).toBeGreaterThan(counts.rolls / 2);
    },
  );
});
