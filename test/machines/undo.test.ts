/** Taking back a Replace or a Remove. The law that Undo restores the roll is in laws.test.ts. */
import { describe, expect, it } from 'vitest';
import { MAX_CLAIMS } from '../../machines/roll/claims.ts';
import { withClaims } from '../../machines/roll/roll.ts';
import { Engine } from '../../src/line/engine.ts';
import { numbered as nn } from '../rewinder/worlds.ts';
import { Player, play, told } from '../support/play.ts';

const cut = (from, to = from) => `remove(from=${nn(from)},to=${nn(to)})`;
const undone = (player) => player.notices.filter(({ action }) => action === 'undo');

describe.each(['optional', 'required'])('with recheck: %s', (recheck) => {
  const job = { count: 9, recheck };

  it.each([
    [
      'a Remove of a missing number',
      'XX1 1 2 4 5 | remove() undo() replace() 4 2 1 > 1-9',
      'gap@4',
      { good: 9, replaced: 1 },
    ],
    [
      'a Replace of a misprint',
      'XX1 1 2 # 4 | replace() 3 undo() # 2 1 remove() > 1 2 4-9',
      'bad-code@#',
      { good: 8, replaced: 0, removed: [[nn(3), nn(3)]] },
    ],
    [
      'a cut through a defect',
      `XX1 1 2 4-6 | ${cut(2, 5)} undo() 5 4 replace() 2 1 > 1-9`,
      'gap@4',
      { good: 9, splices: 0 },
    ],
    [
      'two actions, the later first',
      `XX1 1 3 4 6 7 | remove() remove() undo() undo() 6 4 3 1 XX1 > XX1 1-9`,
      'gap@3 gap@6',
      { good: 9 },
    ],
  ])('lets the roll be repaired in another way after %s is undone', (_, story, causes, verdict) => {
    for (const between of [() => {}, (player) => player.restart()]) {
      const player = new Player(job).play(story, between);
      expect([player.refusals, player.told]).toEqual([[], told(causes)]);
      expect(player.rolls).toMatchObject([{ status: 'reworked', removed: [], ...verdict }]);
    }
  });

  it('lets a roll pass whose only action was a cut by mistake', () => {
    const player = play(`XX1 1-5 ! | ${cut(2, 3)} undo() > 6-9`, job);
    expect(player.rolls).toMatchObject([{ status: 'pass', good: 9, splices: 0, defects: 0 }]);
  });

  it('fails the roll if the defect is then left as it is', () => {
    const player = play('XX1 1 2 4 5 | remove() undo() > 6-9', job);
    expect(player.rolls).toMatchObject([{ status: 'fail', missing: [[nn(3), nn(3)]], openDefects: 1 }]);
  });

  it('goes back to the claim that was made before', () => {
    const player = play('XX1 1 2 4 5 | replace() remove(defect=1) undo()', job);
    expect(player.state).toMatchObject({
      defects: [{ mend: 'replace' }],
      undoable: { action: 'replace', defect: 1 },
    });
  });

  it('puts on record what it has taken back', () => {
    const reopened = recheck === 'optional' ? { reopened: [1] } : {};
    expect(undone(play('XX1 1 2 4 | remove() undo()', job))).toEqual([
      {
        type: 'action',
        action: 'undo',
        source: 'test',
        undone: 'remove',
        roll: 1,
        defect: 1,
        range: [nn(3), nn(3)],
        ...reopened,
      },
    ]);
  });

  it.each([
    ['nothing has been done', 'XX1 1 2 4 |'],
    ['it has been undone already', 'XX1 1 2 4 | remove() undo()'],
    ['the line has been resumed', 'XX1 1 2 4 | remove() 2 1 > 1 2 4 5 ! |'],
    ['a defect has been accepted since', 'XX1 1 3 5 | remove() accept(reason=x,defect=2)'],
    ['the roll has been scrapped since', 'XX1 1 2 4 | remove() scrap-roll()'],
  ])('is refused if %s', (_, story) => {
    const player = play(story, job);
    expect([player.refusals, player.state.undoable]).toEqual([[], undefined]);
    expect(player.act({ action: 'undo' })).toMatch(/^There is nothing to undo\./);
  });

  it('opens the roll again if the cut had ended it, and stops at its real end', () => {
    const player = play(`XX1 1-5 ! | ${cut(6, 9)} undo()`, { ...job, stopAtEnd: true });
    expect(player.state).toMatchObject({ expected: nn(6), verdict: null, stop: { causes: ['operator'] } });
    const verdicts = () => player.notices.filter(({ roll }) => roll?.id).map(({ type }) => type);
    expect(verdicts()).toEqual(['roll-opened', 'roll-closed', 'roll-amended']);
    player.play('> 6-9');
    expect(player.state).toMatchObject({
      verdict: { status: 'pass', good: 9 },
      stop: { causes: ['end-of-roll'] },
    });
  });

  it('finds a gap if the web was jogged past the numbers while they counted as removed', () => {
    const player = play(`XX1 1-3 ! | ${cut(4, 5)} 6 7 undo() > 8 9`, job);
    expect(player.told).toEqual(told('gap@6'));
    expect(player.rolls).toMatchObject([{ status: 'fail', missing: [[nn(4), nn(5)]] }]);
  });

  it('withdraws a site rule that only the cut had met', () => {
    const rules = [
      {
        code: 'splices',
        reason: 'Too many splices',
        when: { field: 'splices', operator: 'above', value: 0 },
      },
    ];
    const player = play(`XX1 1-5 ! | ${cut(2)}`, { ...job, rules });
    expect(player.state.stop.causes).toEqual(['operator', 'rule']);
    player.play('undo()');
    expect(player.state.stop.causes).toEqual(['operator']);
    expect(player.play('> 6-9').rolls).toMatchObject([{ status: 'pass' }]);
  });

  it('takes back a cut in every lane at once, and a repair in its own lane alone', () => {
    const lanes = { count: 2, offset: 100, separator: ';' };
    const row = (number) => `${nn(number)};${nn(100 + number)}`;
    const player = play(`XX0001;XX0001 ${row(1)} ${row(2)} ${nn(3)};# ${row(4)} |`, { ...job, lanes });
    const before = player.rolls;
    player.play(`remove(defect=1) ${cut(1)} undo()`);
    expect(undone(player).map(({ roll }) => roll)).toEqual([1, 2]);
    expect(player.rolls.map(({ removedCount }) => removedCount)).toEqual([0, 1]);
    expect([player.play('undo()').rolls, player.refusals]).toEqual([before, []]);
  });

  it('gives the stickers past the end of an order back to the next one', () => {
    const order = (name, first) => `start-order(order=${name},first=${first},total=9)`;
    const player = play(`${order('A', 1)} 1-11 | remove() undo()`, { ...job, markers: 'none' });
    expect(player.state.overrun).toEqual({ count: 2, cutAfter: nn(9) });
    expect(player.play(`${order('B', 10)} > 12-18`).rolls).toMatchObject([
      { status: 'pass' },
      { status: 'pass' },
    ]);
  });

  it('finds a second reel again, whose numbers the cut had taken off', () => {
    const player = play(`XX1 1-9 ! | > XX2 1 2 | ${cut(1, 9)}`, { ...job, continues: true });
    expect(player.state.defects.filter(({ reel }) => reel)).toEqual([]);
    expect(player.play('undo()').state.defects).toMatchObject([
      { reason: 'duplicate', reel: 'duplicate', roll: 2 },
    ]);
  });

  it('takes the action no longer as a sign that a finished roll was wound back', () => {
    const story = `start-order(order=A,first=1,total=80) 1-40 ! | ${cut(20)} undo() > 1 2`;
    const player = play(story, { count: 40, markers: 'none', recheck });
    expect(player.told[0]).toBe(`duplicate@${nn(1)}`);
  });
});

it('goes through the repair that docs/architecture.md describes', () => {
  const player = new Player({ count: 500, recheck: 'required' });
  const after = (story) => {
    const { tally, open, removed } = player.play(story).engine.checkpoint.context.roll;
    return [tally.good, tally.next + 1, open.length, removed !== false];
  };
  expect(
    ['XX1 1-311 313-316 |', '316-313 311 310', 'remove()', 'undo() replace()', '> 310', '311-313'].map(after),
  ).toEqual([
    [315, 317, 1, false],
    [315, 317, 1, false],
    [315, 317, 1, true],
    [315, 317, 1, false],
    [310, 311, 1, false],
    [313, 314, 0, false],
  ]);
});

it('takes no further repair on a roll that has as many claims as it can keep', () => {
  const player = play('XX1 1 2 4 | replace()', { count: 9 });
  const { checkpoint } = player.engine;
  const { roll } = checkpoint.context;
  const full = withClaims(
    roll,
    Array.from({ length: MAX_CLAIMS }, (_, at) => ({ ...roll.claims[0], id: at + 1 })),
  );
  player.engine = new Engine({ ...checkpoint, context: { ...checkpoint.context, roll: full } });
  player.play(`replace() remove() ${cut(1)} accept(reason=x)`);
  expect(player.refusals).toEqual(Array(3).fill(expect.stringContaining('Roll 1 has had 5000 actions')));
  expect(player.state.defects).toEqual([]);
});
