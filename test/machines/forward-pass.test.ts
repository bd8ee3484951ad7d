/** How a forward pass proves or disproves a repair. `Player.play` explains the shorthand of the stories. */
import { describe, expect, it } from 'vitest';
import { statusOf } from '../../machines/roll/summary.ts';
import { Player, play, told } from '../support/play.ts';
import { nn } from '../support/stickers.ts';

const stops = ({ notices }) => notices.filter(({ type }) => type === 'stop').length;
const resolutions = ({ notices }) => notices.filter(({ type }) => type === 'resolved' || type === 'proved');

/** Each row has the story, the causes that the line reports, the number of stops, and the first roll's summary. */
const reworkStories = [
  ['1 2 4-7 | 6-4 replace() 3 2 1 > 2-30', 'gap@4', 1, { status: 'reworked', replaced: 1 }],
  [
    '1 2 8 4-6 | 5 4 8 2 1 replace() 3 > 2-7 9-30',
    'gap@8 gap@9',
    2,
    { status: 'fail', missing: [[nn(8), nn(8)]], strays: [] },
  ],
  ['1 2 5 4 6 7 | 6 4 5 3 2 1 > 2 3 5 4 6-30', 'gap@5', 1, { status: 'fail' }],
  ['1 2 6-9 | 8-6 2 1 replace() 3 4 5 > 2-30', 'gap@6', 1, { status: 'reworked', replaced: 3 }],
  ['1 2 4-7 | 6 5 3 2 1 > 2-30', 'gap@4', 1, { status: 'reworked' }],
  ['1-3 5-8 | 7-5 3 2 4 5 4 3 4 5 4-1 > 2-30', 'gap@5', 1, { status: 'reworked' }],
  ['1 2 4-12 | 7-1 > 2-30', 'gap@4', 1, { status: 'reworked' }],
  ['1-3 QC1-4 | > 4-30', 'quality-control@QC1', 1, { status: 'pass' }],
  ['1 2 2 3 4 | 3 2 2 1 > 2-30', 'duplicate@2', 1, { status: 'reworked', duplicates: [] }],
  ['1 2 4 5 | 4 2 1 > 2 4-30', 'gap@4', 1, { status: 'fail' }],
  ['1 2 4 5 | > 6-30', 'gap@4', 1, { status: 'fail' }],
  ['1 2 4 5 | 4 2 1 replace() 3 > 2 4-30', 'gap@4 gap@4', 2, { status: 'fail', openDefects: 1 }],
  ['1 2 4 5 | 4 2 1 remove() > 2-30', 'gap@4', 1, { status: 'reworked', removed: [], good: 30 }],
  ['1 2 4 5 | 4 2 1 accept(reason=x) > 2 4-30', 'gap@4', 1, { status: 'reworked', good: 29 }],
  [`1-8 ! | 7-1 remove(from=${nn(4)},to=${nn(5)}) > 2 3 6-30`, '', 1, { status: 'reworked', good: 28 }],
  [`1-8 ! | 7-1 remove(from=${nn(4)},to=${nn(5)}) > 2-30`, 'out-of-order@4', 2, { status: 'fail' }],
  ['1-28 30 XX2 1 2 | 1 XX2 30 28 27 replace() > 28-30 XX2 1-5', 'gap@30', 1, { status: 'reworked' }],
  ['1-30 30 | 30 29 remove() > 30', 'duplicate@30', 1, { status: 'reworked' }],
  ['1-29 # XX2 1 2 | 19-17 replace() > 18-30 XX2 1-5', 'bad-code@#', 1, { status: 'reworked' }],
  ['1 2 4 3 5 | 2 1 replace() 4 > 2-30', 'gap@4', 1, { status: 'reworked', good: 30 }],
  [
    '1 # 2 # 3 | 2 1 XX1 > 1 QC1-4 | > QC5-10 2-30',
    'bad-code@# bad-code@# quality-control@QC1',
    2,
    { status: 'reworked' },
  ],
  [`1-28 ! | 27 26 remove(from=${nn(28)},to=${nn(30)}) > 27 29`, 'out-of-order@29', 2, { status: 'fail' }],
  ['1-30 1-3 | 2 1 30 29 > 30 XX2 1-30', 'no-roll@1', 1, { status: 'pass' }],
];

describe.each(['optional', 'required'])('with recheck: %s', (recheck) => {
  describe.each([
    ['without a restart', () => {}],
    ['with a restart at every step', (player) => player.restart()],
  ])('%s', (_, between) => {
    it.each(reworkStories)('%s', (story, faults, stopCount, summary) => {
      const player = new Player({ count: 30, recheck }).play(`XX1 ${story}`, between);
      expect([player.told, player.refusals, stops(player)]).toEqual([told(faults), [], stopCount]);
      expect(player.rolls[0]).toMatchObject(summary);
      expect(player.rolls.slice(1).filter(({ status }) => status === 'fail')).toEqual([]);
    });
  });

  it('has quantities that add up on a roll with no marker whose stickers were all removed', () => {
    const player = play(`20-23 | remove(from=${nn(20)},to=${nn(23)}) > 2-4 | close-roll()`, {
      count: 30,
      recheck,
    });
    expect(player.refusals).toEqual([]);
    expect(player.rolls).toMatchObject([
      { status: 'fail', good: 3, missingCount: 0, removedCount: 4, unread: 23 },
    ]);
  });
});

describe('a job that requires a forward pass as proof', () => {
  const job = { count: 30, recheck: 'required' };

  it('counts no replacement that was only shown, and says how far back the web must go', () => {
    const player = play('XX1 1 2 4-7 | 6 5 replace() 3 >', job);
    expect(player.state).toMatchObject({ phase: 'halted', good: 6, replacing: null, stop: { shortBy: 3 } });
    expect(player.state.defects).toMatchObject([{ mend: 'replace', windBack: 3 }]);
    expect(player.play('4 2').state.stop).toMatchObject({ shortBy: 0, windBack: 1 });
    expect(player.play('> 2 3').state.defects).toHaveLength(1);
    expect(resolutions(player.play('4'))).toMatchObject([{ how: 'replace', source: 'test', proved: true }]);
  });

  it.each([
    ['begins after the repair', '1 2 4-7 | 6-4 2 1 replace() > 5 6'],
    ['begins at the repaired sticker', '1 2 # 4 | 2 1 replace() > 3 4'],
    ['may begin at the duplicate that was to be taken off', '1 2 2 3 | 2 2 remove() > 2 3'],
    ['begins after a repair that nobody has claimed', '1 2 2 3-7 | > 4 5'],
  ])('stops a forward pass that %s, and clears the roll after a complete one', (_, story) => {
    const player = play(`XX1 ${story}`, job);
    expect(player.state).toMatchObject({ stop: { reason: 'unchecked' }, roll: { status: 'fail' } });
    expect(player.play('| 2 1 XX1 > 1-30').rolls).toMatchObject([{ status: 'reworked', good: 30 }]);
  });

  it('expects a removed number again once it has been shown to the scanner or replaced', () => {
    for (const change of ['3', 'replace()'])
      expect(play(`XX1 1 2 4 5 | remove() ${change} 2 1 > 2 4`, job).told).toEqual(told('gap@4 gap@4'));
  });

  it('expects a removed number again once it has been shown as the replacement for a later defect', () => {
    const player = play('XX1 1 3 2 | 2 3 1 remove() > 1 2 2 4 | 2 2 1 replace() 3 > 1 2 4', job);
    expect(player.told).toEqual(told('gap@3 duplicate@2 gap@4'));
  });

  it('allows an action that does not fit the defect, and lets the forward pass decide', () => {
    const player = play('XX1 1 2 2 3 | replace() 2 2 1 > 2-30', job);
    expect([player.refusals, player.rolls[0].status]).toEqual([[], 'reworked']);
  });

  it('removes no number when both Replace and Remove are given for one defect', () => {
    const player = play('XX1 1 2 4 3 5 | 2 1 replace() remove()', job);
    expect([player.refusals, player.rolls[0].removed]).toEqual([[], []]);
  });

  it('still expects a number at its own index after its sticker came early and was taken off', () => {
    const player = play('XX1 1 2 7 3-6 | 5-3 7 2 1 remove() > 1-6 8', job);
    expect([player.told, player.rolls[0].removed]).toEqual([told('gap@7 gap@8'), []]);
  });

  it('does not count the sticker that showed a gap as removed', () => {
    const player = play('XX1 2 1 3-8 | 8-3 1 XX1 1 remove() XX1 > XX1 1 3', job);
    expect([player.told.at(-1), player.rolls[0].removed]).toEqual([told('gap@3')[0], []]);
  });

  it.each([
    ['was read by hand', '1 2 6 | 3 2 1 remove() > 1 2 6', 'gap@6 gap@6'],
    ['is said to be put in', '1 2 # 4 | replace() remove() 2 1 > 1 2 4', 'bad-code@# gap@4'],
    ['came late', '1 2 4 5 3 6 | replace() remove() 2 1 > 1 2 4', 'gap@4 out-of-order@3 gap@4'],
    ['is missing beside a duplicate', '1 2 4 5 5 6 | remove() 2 1 > 1 2 4-6', 'gap@4 duplicate@5'],
    [
      'is replaced beside a duplicate',
      '1 2 2 3 5 | replace() remove() 1 XX1 > 1-3 5',
      'duplicate@2 gap@5 gap@5',
    ],
    ['a single stray would explain', '1-3 30 | remove() 2 1 > 1-3 5', 'gap@30 gap@5'],
  ])('does not let a Remove without codes remove a number that %s', (_, story, faults) => {
    const player = play(`XX1 ${story}`, job);
    expect([player.told, player.rolls[0].removed]).toEqual([told(faults), []]);
  });

  it.each([
    ['1-30 1 XX2', 'fail open'],
    ['1-30 1 2 XX2', 'fail open'],
    ['1-30 1 EE1', 'fail fail'],
    ['1-30 1 | > XX2 1-30', 'fail reworked'],
    ['1-30 1 XX2 1 | XX2 1 30 29 remove() > 29 30 1 XX2 1-30', 'fail reworked'],
    ['1-30 1 XX2 1 | XX2 1 30 29 remove() > 29 30 XX2 1-30', 'reworked reworked'],
    ['1-30 1-30 XX3', 'pass fail open'],
    ['1-30 EE1 1 XX2', 'pass fail open'],
  ])(
    'uses the next marker to decide which roll a repeated first number belongs to, in %s',
    (story, verdicts) => {
      const player = new Player(job).play(`XX1 ${story}`, (current) => current.restart());
      expect(player.refusals).toEqual([]);
      expect(player.rolls.map(({ status }) => status).join(' ')).toBe(verdicts);
    },
  );

  it.each([
    ['1-30 # XX2', {}, 'pass'],
    ['1-30 # EE1', { endMarker: 'required' }, 'fail'],
    ['1-29 # | replace() 29 28 > 28-30 # XX2', {}, 'fail'],
    ['1-29 # | replace() 29 28 > 28-30 # XX2 | # 30 29 remove() > 29 30 XX2', {}, 'reworked'],
  ])('judges a bad sticker after the last number in %s with %j as %s', (story, more, status) => {
    const player = play(`XX1 ${story}`, { ...job, ...more });
    const lastNotice = player.notices.findLast(({ type, roll }) => type.startsWith('roll-') && roll.id === 1);
    expect([player.rolls[0].status, statusOf(lastNotice.roll)]).toEqual([status, status]);
  });

  it('asks for no forward pass over a roll whose stickers turn out to belong to the roll before', () => {
    const player = play('XX1 1-30 1 EE1 | 1 30 29 > 29 30 EE1 XX2 1', job);
    expect([player.rolls[0].status, player.state.stop]).toEqual(['reworked', null]);
  });

  it('does not clear a roll with the stickers of the roll before, after the web was pulled back unread', () => {
    const player = play('XX1 1-5 7 | > 8-30 XX2 1-20 22 | 20-18 > 18-30 XX2', job);
    expect(player.rolls[1]).toMatchObject({ marker: 'XX0002', status: 'fail' });
    player.play('| 30 29 replace() > 29 30 XX2 1-30');
    expect([player.rolls[1].status, player.state.stop]).toEqual(['fail', null]);
  });

  it.each([
    '1-3 30 | remove() XX1',
    '1-27 29 30 1 | replace() 5-1 XX1',
    `1-3 30 | remove(from=${nn(4)},to=${nn(29)}) XX1 1 2 2 1 XX1`,
    '1-29 9821 | 29-1 replace() 30 XX1 > XX1 ! | XX1',
    '1-26 30 XX2 1-5 | 4-1 30 26 25 > 25 26 30 XX2 27 ! | replace() 27-29 24-1 XX1',
  ])('asks for no more winding once the web is at its start, after %s', (story) => {
    expect(play(`XX1 ${story} > 1 2`, job).state.stop).toBeNull();
  });

  it('finds the roll before by its marker, when replacements at the wrong position have ended the next roll', () => {
    const story = 'XX1 1-28 XX2 | 28 27 replace() 29 30 > 27 28 XX2 29 30 1 | remove() 29 30 25-1 XX1';
    expect(play(story, job).state.stop.shortBy).toBe(0);
  });

  it('does not finish a roll with stickers that are shown while the web is wound back', () => {
    expect(play('XX1 1-28 ! | 27 29 30', job).rolls).toMatchObject([{ status: 'open', good: 28 }]);
  });

  it.each([
    ['after a sticker was shown by hand', '1 | > 2-22 26 24 25 23 | 1 23 XX1 > XX1 1-60'],
    ['after an unread pull from the next roll', '1 | > 2-59 49 XX2 1-3 | 1 XX2 49 59 10-1 XX1 > XX1 1-60'],
    [
      'when the next marker was read while the web was rocked',
      '1 | > 2-59 49 XX2 1 | XX2 49 XX2 49 59-1 XX1 > XX1 1-60',
    ],
    ['after an unread pull that seemed to end in the next roll', 'XX1 1-58 60 XX2 1 | 28-1 XX1 > XX1 1-60'],
    ['past a stray in the next roll', 'XX1 1-58 XX2 1 59 | 55-1 XX1 > XX1 1-60'],
  ])('finds the start of the first roll %s', (_, story) => {
    const { rolls, refusals } = play(story, { count: 60 });
    expect(refusals).toEqual([]);
    expect(rolls[0]).toMatchObject({ marker: 'XX0001', status: 'reworked', good: 60 });
  });

  it('opens no second roll when the marker is read again after the first sticker was taken off', () => {
    expect(play('XX1 # | remove() > XX1 1-30', job).rolls).toMatchObject([{ status: 'reworked', good: 30 }]);
  });

  it('lets a person accept a defect whose repair has not been proved', () => {
    const player = play('XX1 1 2 4-7 | replace() 3 > accept(reason=seen) > 8-30', job);
    expect(player.rolls).toMatchObject([{ status: 'reworked', missing: [[nn(3), nn(3)]] }]);
  });

  it('does not report a cut as proved if it was never made', () => {
    const player = play(`XX1 1-8 ! | remove(from=${nn(4)},to=${nn(5)}) 3 2 > 3-20`, job);
    expect(resolutions(player)).toMatchObject([{ how: 'superseded' }]);
  });

  it('fails a roll until the cut in it has been proved', () => {
    const player = play(`XX1 1-8 ! | remove(from=${nn(4)},to=${nn(5)})`, job);
    expect(player.state).toMatchObject({ roll: { status: 'fail' }, stop: { shortBy: 4 } });
  });
});

it.each([
  ['XX1 1-7 QC1-10 | > 7', 'quality-control@QC1 duplicate@7'],
  ['XX1 1-60 ! | > 1 2', 'no-roll@1'],
  ['XX1 1-60 ! | 1 2', 'no-roll@1'],
  ['XX1 1 2 9003 > 4-60 XX2 1-9 ! | > 9003', 'out-of-order@9003 out-of-order@9003'],
])('does not mistake %s for a web that was pulled back unread', (story, faults) => {
  expect(play(story, { count: 60 }).told).toEqual(told(faults));
});

it.each(['XX1 1 2 QC1-10 > 3-8 ! | > QC1-10', 'XX1 1 2 # > 4-8 ! | > #', 'XX1 1 2 9003 > 4-8 ! | > 9003'])(
  'stops at the next number, where %s may be a web that was pulled back',
  (story) => {
    const stopsIn = (all) => stops(play(all, { count: 60 }));
    expect(stopsIn(`${story} 9`)).toBe(stopsIn(story) + 1);
  },
);

it.each(['4 3 3 > 3 3', '4 3 > 3', '4 3 3 3 > 3'])(
  'stops only once for a duplicate that is wound over as %s, and fails its roll unless it is accepted',
  (winding) => {
    for (const [action, status] of [
      ['', 'fail'],
      ['accept(reason=agreed)', 'reworked'],
    ]) {
      const player = play(`XX1 1-3 3 4 | ${action} ${winding} 4-9`, { count: 9 });
      expect([stops(player), player.rolls[0].status]).toEqual([1, status]);
    }
  },
);

it('reports when a forward pass proves a repair that had already been taken on trust', () => {
  const player = play('XX1 1 2 4 5 | 4 2 1 replace() 3 > 2-5', { count: 9 });
  expect(resolutions(player)).toEqual([
    { type: 'resolved', how: 'replace', source: 'test', roll: 1, defects: [1] },
    { type: 'proved', roll: 1, defects: [1] },
  ]);
});

it('stops again at the end of a repaired roll, and keeps a verdict when a forward pass is interrupted', () => {
  const job = { count: 9, stopAtEnd: true };
  expect(play('XX1 1-7 9 | 7 6 replace() > 7-9', job).state).toMatchObject({
    stop: { causes: ['end-of-roll'] },
  });
  const { state } = play('XX1 1-9 XX2 1 | XX2 9-3 > 4 5 ! |', job);
  expect(state).toMatchObject({
    verdict: { id: 1, status: 'pass', good: 9 },
    roll: { id: 2 },
    expected: nn(6),
  });
});

describe('at the edge of a roll with no markers', () => {
  const job = { markers: 'none', count: 6, recheck: 'required' };

  it.each([
    [
      'a first number that came late',
      '1-6 9 8 7 10 | 10 6 5 > 6-12',
      'gap@9 out-of-order@7',
      'pass reworked',
    ],
    [
      'a last number that is put in after all',
      '1-5 7 8 | remove() 6 8 7 5 4 > 4-12',
      'gap@7',
      'reworked pass',
    ],
    ['a first number that is there after all', '1-6 8 | remove() 8 6 5 > 5-12', 'gap@8', 'pass reworked'],
    ['a stray before the first number', '99 1 2 | 2 1 99 remove() > 1-6', 'out-of-order@99', 'reworked'],
    [
      'a duplicate of the first number that is taken off',
      '1 1 | 1 remove() 1 > 1-6',
      'duplicate@1',
      'reworked',
    ],
    [
      'a duplicate of the first number that is left on',
      '1 1 | 1 remove() 1 > 1 1-6',
      'duplicate@1 duplicate@1',
      'fail',
    ],
    [
      'a duplicate of the first number for which no action is given',
      '1 1 2 | 2 1 > 1-6',
      'duplicate@1',
      'fail',
    ],
  ])('judges %s', (_, story, causes, verdicts) => {
    const player = play(story, job);
    expect(player.refusals).toEqual([]);
    expect(player.told).toEqual(told(causes));
    expect(player.rolls.map(({ status }) => status).join(' ')).toBe(verdicts);
  });

  it('asks for no more winding at the start of the web', () => {
    expect(play('1 1 1-5 | 4-1 1 remove() 1 > 2 3 | 2 1 >', job).state.stop).toBeNull();
  });

  it('does not resume until the web is back at the start of the roll', () => {
    expect(play('1-6 8-10 | replace() >', job).state.stop).not.toBeNull();
  });

  it('resumes without the roll before, which may be on another reel, but stops if the repair is not seen', () => {
    const player = play('1-6 8 9 | replace() 7 8 >', job);
    expect(player.state.stop).toBeNull();
    player.play('10');
    expect(player.state.stop.causes).toEqual(['unchecked']);
  });
});
