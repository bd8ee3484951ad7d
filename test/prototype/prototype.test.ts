import { expect, it } from 'vitest';
import { play, seedsFrom } from '../rewinder/play.ts';
import { jobs } from '../rewinder/worlds.ts';
import { PrototypeLine } from './line.ts';

it.each(['plain', 'several', 'continues'])(
  'clears no wrong roll of the job %s, and most right ones',
  async (job) => {
    const standIn = new PrototypeLine(jobs[job], 'required');
    const seeds = seedsFrom(1, 10);
    const { counts, examples } = await play({ world: 'careless', recheck: 'required', job, seeds, standIn });
    expect([...examples.wrongCleared, ...examples.breach]).toEqual([]);
    expect(counts.rightCleared).toBeGreaterThan(counts.rolls * 0.8);
  },
);
