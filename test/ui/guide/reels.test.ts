import { expect, it } from 'vitest';
import { Engine } from '../../../src/line/engine.ts';
import { stateOf } from '../../../src/line/state.ts';
import { describeState } from '../../../src/ui/ctl/describe.ts';
import { tasksOf } from '../../../src/ui/guide/tasks.ts';
import { possibleActionsOf } from '../../../src/ui/line-server/possible-actions.ts';
import { unreadCodesOf } from '../../../src/ui/line-server/unread-codes.ts';
import { play } from '../../support/play.ts';

const job = { markers: 'none', count: 40, recheck: 'required', noRead: ['NR'] };

function after(story) {
  const player = play(`start-order(order=A,first=1,total=160) ${story}`, job);
  expect(player.refusals).toEqual([]);
  const { checkpoint } = player.engine;
  const status = describeState({ ...player.state, tasks: tasksOf(checkpoint.context), hasMarkers: false });
  return { status, toDo: /^Do now: ([\s\S]*)/m.exec(status)?.[1], checkpoint };
}

const twice = '1-40 ! | > 1-3 |';
const reprint = '1-19 21 | > 22-40 ! | > 1-3 |';

it.each([
  [twice, /^Roll 1 \(Passed\) already.* Take this reel off.*\n.*take-off" or .*scrap-roll --roll 1"/],
  [`${twice} take-off()`, /^Mount the right reel, then resume\.$/],
  [`${twice} scrap-roll(roll=1)`, /^Resume\. This reel now runs as the reprint of roll 1\.$/],
  [reprint, /^Roll 1 \(Failed\) already.* Have roll 1 scrapped.*\n.*scrap-roll --roll 1" or .*take-off"/],
  [`${reprint} scrap-roll(roll=1)`, /^Resume\. This reel now runs as the reprint/],
  ['1-40 ! | > 1-3', /^Wait until the machine stands/],
  ['1-40 ! | > 81-83 |', /NN0041 to NN0080 will still have to be run\. Resume to run this reel now/],
  ['1-40 ! | > 81-83 | take-off()', /^Mount the right reel/],
  ['1-40 ! | > 20 21 |', /Is this roll 1 wound back, or another reel\?.*\n.*wound-to --code NN0020/],
  ['1-40 ! | > 20 21 | wound-to(code=NN0020)', /^This is dealt with/],
  ['1-40 ! | > 20 21 | take-off()', /^Mount the right reel/],
  ['1-40 # 41 42 |', /This sticker lies between roll \d and the .*, and fails both/],
  [
    '1-163 |',
    /^3 stickers have run past.* Cut the web after NN0160\..*\n.*start-order" or "rollcall ctl remove"/,
  ],
  [
    '1-160 | start-order(order=B,first=201,total=40) > 1-3 |',
    /^Roll 1 \(Passed\) already.* Take this reel off.*\n.*: "rollcall ctl take-off"\.$/,
  ],
  ['1-163 | remove()', /start the next order/],
  ['1-163 | start-order(order=B,first=161,total=40)', /^The order is not complete yet: NN0164 is next/],
])('after %s the step is %s', (story, step) => {
  expect(after(story).toDo).toMatch(step);
});

it('does not call a roll on hold a pass, and names the other roll', () => {
  const { status } = after('1-40 ! | > 41-160 | start-order(order=B,first=1,total=40,overlap=true) > 1-40 |');
  expect(status).toMatch(/Roll 1 \(\S+\) is ON HOLD, and may not ship\. Roll 5 has the same codes\./);
  expect(status).toMatch(/Roll 5 \(\S+\) is ON HOLD, and may not ship\. Roll 1 has the same codes\./);
  expect(status).not.toMatch(/: pass/);
});

it('offers no repair of a single sticker on a duplicate reel', () => {
  const offers = possibleActionsOf(after(twice).checkpoint, true, true);
  expect(offers.filter(({ defect }) => defect).map(({ action }) => action)).toEqual(['accept']);
  expect(offers).toEqual(expect.arrayContaining([{ action: 'take-off' }, { action: 'scrap-roll', roll: 1 }]));
});

it('offers to scrap a roll on hold that only the ledger still has', () => {
  const story = 'start-order(order=A,first=1,total=400,count=4) 1-400 |';
  const again = 'start-order(order=B,first=1,total=4,count=4,overlap=true) > 1-4 |';
  const { checkpoint } = play(`${story} ${again}`, job).engine;
  expect(stateOf(checkpoint).onHold).toMatchObject([{ roll: 1 }, { roll: 101 }]);
  expect(possibleActionsOf(checkpoint, true, true)).toContainEqual({ action: 'scrap-roll', roll: 1 });
});

it('leaves an older defect open when the overrun is cut off', () => {
  const { status } = after('1-5 5 | > 6-163 | remove()');
  expect(status).toMatch(/Open defect 1 on roll 1/);
  expect(status).not.toContain('Cut the web');
});

it.each([
  ['1-4 8 9 |', [['NN0005', 'NN0007']]],
  ['1-4 NR 6 7 |', [['NN0005', 'NN0005']]],
  ['1-4 NR 5 6 |', []],
  ['1-4 4 5 |', []],
])('after %s, Accept asks about %j', (story, ranges) => {
  expect(unreadCodesOf(after(story).checkpoint.context).map(({ range }) => range)).toEqual(ranges);
});

it('asks nothing, and offers nothing new, for a gap in a plain job', () => {
  const { checkpoint } = play('XX1 1 2 4 5 |', { count: 30 }).engine;
  expect(unreadCodesOf(checkpoint.context)).toEqual([]);
  const offered = possibleActionsOf(checkpoint, true, true).map(({ action }) => action);
  expect(offered.filter((action) => action === 'take-off' || action === 'settle')).toEqual([]);
});

it.each([
  ['25-27', 'NN0011 to NN0024'],
  ['81-83', 'NN0011 to NN0040'],
])('does not have stickers put in when the web goes on with %s after a restore', (scans, range) => {
  const player = play('start-order(order=A,first=1,total=160) 1-10 ! |', job);
  const { checkpoint } = player.engine;
  player.engine = new Engine({ ...checkpoint, context: { ...checkpoint.context, isRestored: true } });
  const { state, engine } = player.play(`> ${scans} |`);
  const status = describeState({ ...state, tasks: tasksOf(engine.checkpoint.context) });
  expect(status).toContain(`Do not put in ${range}. Resume.`);
});
