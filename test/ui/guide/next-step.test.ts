import { expect, it } from 'vitest';
import { describeState } from '../../../src/ui/ctl/describe.ts';
import { tasksOf } from '../../../src/ui/guide/tasks.ts';
import { play } from '../../support/play.ts';

function status(story, recheck, job = {}) {
  const { state, engine } = play(`XX1 ${story}`, { count: 30, recheck, ...job });
  return describeState({ ...state, tasks: tasksOf(engine.checkpoint.context) });
}
const toDo = (story, recheck, job) => /^Do now: (.*)/m.exec(status(story, recheck, job))?.[1];

it.each([
  ['1 2 4-7', /^Wait until/],
  ['1 2 4-7 |', /^Wind back 5 stickers/],
  ['1 2 4-7 | 4 2', /^Wind back 1 sticker\./],
  ['1 2 6-9 | 2 1', /^Put in NN0003 to NN0005\. Then give "rollcall ctl replace --defect 1"/],
  ['1 2 4-7 | replace()', /^Wind back 5 stickers/],
  ['1 2 4-7 | 2 1 replace()', /^Resume\. The scanner checks/],
  ['1 2 4-7 | 4 3 2 1', /^Nothing to mend/],
  ['1 2 6-9 | 6 5 2 1', /^Put in NN0003 to NN0005/],
  ['1 2 2 3 4 | 1', /^Take off the second NN0002\. .*ctl remove/],
  ['1 2 2 | 1', /^Take off the second NN0002/],
  ['1 2 2 4 5 | 1', /^Take off NN0002, and put in NN0003\. .*ctl replace/],
  ['1 2 20 4 5 | 2 1', /^Take off NN0020, and put in NN0003/],
  ['1 2 # 4 5 | 2 1', /^Take off the bad sticker, and put in NN0003.*only missed it/],
  ['1 2 # 3 4 | 2 1', /^Take off the bad sticker\. .*ctl remove/],
  ['1 2 4 3 5 6 | 2 1', /^Move NN0004 to its place/],
  ['1 2 4-9 11 12 | 9 8', /^Put in NN0010.*--defect 2/],
  ['1 2 4-9 11 12 | 9 8 replace(defect=2)', /^Wind back \d stickers/],
  ['1 2 4-9 11 12 | 9 8 replace(defect=2) 2 1', /^Put in NN0003.*--defect 1/],
  ['1-5 7-15 | 5-1', /^Put in NN0006.*The place is 5 stickers before the scanner/],
  ['1 2 4-7 | 2 1 replace() > 2 4 5 |', /^Wind back 3 stickers/],
  ['1 2 4-7 | 6-4 2 1 replace() > 5 6 |', /^Wind back \d stickers/],
  ['1-3 QC1-10 |', /^Take QC0001 to QC0010 to quality control, then resume\.$/],
  ['1 2 4 QC1-10 |', /^Wind back .* Also take QC0001 to QC0010/],
  ['1-8 ! | remove(from=NN0004,to=NN0005)', /^Wind back 4 stickers/],
])('with proof required, after %s the step is %s', (story, step) => {
  expect(toDo(story, 'required')).toMatch(step);
});

it.each([
  ['1 2 4-7 |', /^Wind back 5 stickers/],
  ['1 2 4-7 | 2 1', /^Give "rollcall ctl replace --defect 1" first\. Put in NN0003/],
  ['1 2 4-7 | 2 1 replace()', /^Show the new sticker NN0003/],
  ['1 2 4-7 | replace() 3', /^This is dealt with/],
])('with proof optional, after %s the step is %s', (story, step) => {
  expect(toDo(story, 'optional')).toMatch(step);
});

it('says that the web is not far enough back only while a resume would be refused for that', () => {
  const isShort = (story) => status(story, 'required').includes('not far enough back');
  expect(['1 2 4-7 |', '1 2 4-7 | 6', '1 2 4-7 | 2 1'].map(isShort)).toEqual([false, true, false]);
});

it.each([
  ['2 2 3 3 3', /^Put in copy 3 of NN0002\..* Each number comes 3 times/],
  ['2 3 3 3', /^Put in copies 2 to 3 of NN0002/],
  ['4 4 4', /^Put in NN0002 to NN0003\..* Each number comes 3 times/],
  ['2 2 2 2 3 3 3', /^Take off the extra NN0002: only 3 belong/],
  ['2 # 2 3 3 3', /^Take off the bad sticker, and put in copy 2 of NN0002/],
])('says which copy is meant after %s', (story, step) => {
  expect(toDo(`1 1 1 ${story} | 1 XX1`, 'required', { copies: 3 })).toMatch(step);
});
