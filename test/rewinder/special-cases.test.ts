/**
 * Rules that only the models have shown to be needed. Without its rule, each of these seeds ends in the mistake that is
 * named. If you can take a rule out and its seed still passes, run the models to see whether it is needed at all.
 */
import { expect, it } from 'vitest';
import { playShift } from '../shift/play.ts';
import { play } from './play.ts';

it.each([
  [
    '`leaptFrom` keeps one stray from leading into another roll',
    'rightFailed',
    'end-marker required misses',
    8,
  ],
  ['a sticker on record is preferred to a hole', 'rightFailed', 'end-marker optional careless', 20],
  [
    'a gap needs no good sticker before it, unless the job demands proof',
    'rightFailed',
    'plain optional careless',
    87,
  ],
  [
    'Remove leaves doubtful numbers due only if the job demands proof',
    'rightFailed',
    'plain optional careless',
    261,
  ],
  [
    'the advice to wind back grows after a pass that began too late',
    'rightFailed',
    'lanes-continue required careless',
    28,
  ],
])('on a rewinder, %s', async (_, mistake, setting, seed) => {
  const [job, recheck, world] = setting.split(' ');
  const { examples } = await play({ job, recheck, world, seeds: [seed] });
  expect(examples[mistake]).toEqual([]);
});

it.each([
  ['`earlierPass` is the more cautious of the two sequences', 'unreadReprint', 195],
  ['the marker of a failed roll, read while winding, opens no new roll', 'unreal', 1467],
  ['`wasInMiddle` keeps a roll that is wound back from counting as a second reel', 'unreal', 387],
  ['the marker of an earlier roll opens no roll for good', 'unreal', 2102],
  ['a sticker that a broken-off forward pass has skipped counts no more', 'duplicate', 906618],
  ['a marker that is read twice shows that a leap was real', 'unreal', 300223],
  [
    '`markerBeforeSurplus` finds the missed marker of stickers that seemed to be surplus',
    'pulledUnseen',
    300539,
  ],
  ['`noteSeen` keeps a missing code that has been read from being reprinted', 'account', 300938],
])('in a shift, %s', async (_, mistake, seed) => {
  const { findings, describe } = await playShift(seed);
  expect(
    findings.filter(([kind]) => kind === mistake),
    describe(),
  ).toEqual([]);
});
