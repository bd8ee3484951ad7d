import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { message } from '../../../machines/message.ts';
import { wordsIn } from '../../../src/locales/languages.ts';
import { filesPassedOver, jobNames } from '../../../src/settings/jobs/job-files.ts';
import { prepare } from '../../../src/settings/jobs/library.ts';
import { loadSettings } from '../../../src/settings/load.ts';
import { SettingsFile } from '../../../src/setup/settings-file.ts';
import { workbook } from '../../support/workbook.ts';
import { setUpLine } from './set-up-line.ts';

it('previews, tries, saves and takes back a job’s lanes', async () => {
  const { ask, edit, load } = setUpLine('', { 'wide.yaml': 'count: 5\n' });
  const keys = { count: 5, 'lanes.count': 2, 'lanes.offset': 100 };
  const draft = { from: null, list: null, keys };
  expect((await ask('check', { draft })).run.lanes).toEqual([
    ['NN0001', 'NN0005'],
    ['NN0101', 'NN0105'],
  ]);
  const overlapping = { ...draft, keys: { ...keys, 'lanes.offset': 2 } };
  expect((await ask('check', { draft: overlapping })).complaints).toMatchObject([{ key: 'lanes.offset' }]);
  const scans = ['XX0001,XX0001', 'NN0101,NN0001', 'NN0002'].map((text) => ({ text }));
  expect(await ask('try', { draft, scans })).toMatchObject([
    { does: 'run', is: 'newRoll' },
    {
      does: 'run',
      lanes: [
        { lane: 1, code: 'NN0001' },
        { lane: 2, code: 'NN0101' },
      ],
    },
    { does: 'stop', why: expect.stringMatching(/^Lane 2: /), lanes: [{ isGood: true }, { isGood: false }] },
  ]);
  await edit('wide', keys);
  expect(load('wide').lanes).toEqual({ count: 2, offset: 100, separator: ',' });
  await edit('wide', { 'lanes.count': undefined });
  expect(load('wide').lanes).toBeUndefined();
});

it('makes the first job the line’s own, also when it is taught twice', async () => {
  const { ask, taught, places } = setUpLine('', {}, 'first-run');
  for (const draft of [await taught('A01,A A02,B A03,A', { total: 20 }), await taught('TK005 TK004 TK003')])
    await ask('save', { name: 'default', draft, version: null });
  const { job } = new SettingsFile(places).load();
  expect(job).toMatchObject({ prefixes: { enumerated: 'TK' }, step: -1, count: 5, recheck: 'required' });
  expect([job.total, job.record, job.grade]).toEqual([undefined, undefined, undefined]);
});

it('keeps the line’s numbering and list out of other jobs, whenever they were made', async () => {
  const line = 'job:\n  gs1: {}\n  list: { file: jobs/old.txt }\n  total: 2\n  faults: { gap: warn }\n';
  const { ask, taught, load, edit, upload } = setUpLine(line, {
    'old.txt': 'A1\nB2\n',
    'hand.yaml': 'count: 1\n',
  });
  await ask('save', { name: 'tags', draft: await taught('T001 T002 T003'), version: null });
  await edit('tags', {}, { as: 'spare' });
  const before = ['tags', 'hand', 'spare'].map(load);
  expect(before[0]).toMatchObject({ faults: { gap: 'warn' }, recheck: 'required', continues: false });
  expect([before[0].list, before[0].gs1, before[0].total]).toEqual([undefined, undefined, undefined]);
  await ask('retire', { name: 'spare' });

  await edit(
    'default',
    { gs1: undefined, total: undefined, wrapTo: 1, suffix: 'X', count: 7 },
    { list: null },
  );
  expect(['tags', 'hand'].map(load)).toEqual(before.slice(0, 2));
  await edit('default', { wrapTo: undefined, leadIn: 3 }, { list: await upload('new.txt', 'C3\nD4\n') });
  await ask('bringBack', { name: 'spare' });
  expect(['tags', 'hand', 'spare'].map(load)).toEqual(before.map((job) => ({ ...job, leadIn: 3 })));
});

describe('a file that was written by hand', () => {
  const RULES =
    'rules:\n  # From the audit.\n  - { code: R1, when: { field: number, operator: equals, value: 2 }, reason: Unlucky }\n';
  const HAND = `# For Miller & Sons.\ntotal: 50 # Agreed by phone.\nprefixes: { enumerated: TAG }\n# Small cores.\ncount: 5 # Not more!\n${RULES}`;

  it('keeps its comments through a change, a copy, a renaming and a retirement', async () => {
    const { ask, edit, read, load, places } = setUpLine('', { 'tags.yml': HAND });
    await edit('tags', { count: 6 });
    expect(read('tags.yml')).toBe(HAND.replace('count: 5', 'count: 6'));
    const { keys } = await ask('open', { name: 'tags' });
    await edit('tags', { total: undefined, rules: keys.rules.replace('Unlucky', 'Odd') }, { as: 'copy' });
    const text = read('copy.yaml');
    expect(text.match(/#.*/g).sort()).toEqual(HAND.match(/#.*/g).sort());
    expect(load('copy')).toMatchObject({ count: 6, rules: [{ reason: 'Odd' }] });

    await ask('rename', { name: 'copy', to: 'Müller 2' });
    await ask('retire', { name: 'Müller 2' });
    expect(await jobNames(loadSettings(places.config))).toEqual(['default', 'tags']);
    expect(filesPassedOver(loadSettings(places.config))).toEqual([]);
    await expect(edit('tags', {}, { as: 'MÜLLER 2' })).rejects.toThrow('perhaps a retired one');
    await ask('bringBack', { name: 'Müller 2' });
    expect(read('Müller 2.yaml')).toBe(text);
  });

  it('is not overwritten once it has changed', async () => {
    const { ask, read, jobsDir } = setUpLine('', { 'tags.yaml': HAND });
    const { keys, version } = await ask('open', { name: 'tags' });
    writeFileSync(join(jobsDir, 'tags.yaml'), 'count: 9\n');
    const draft = { from: 'tags', keys, list: null };
    await expect(ask('save', { name: 'tags', draft, version })).rejects.toThrow('changed this job meanwhile');
    expect(read('tags.yaml')).toBe('count: 9\n');
  });

  it('stays JSON, and can be corrected or retired when it is wrong', async () => {
    const { ask, edit, read } = setUpLine('', { 'a.json': '{"count": 0}', 'b.yaml': 'count: [' });
    expect((await ask('list')).map(({ problem }) => problem !== null)).toEqual([false, true, true]);
    await edit('a', { count: 3, 'quality.size': 2 });
    expect(JSON.parse(read('a.json'))).toEqual({ count: 3, quality: { size: 2 } });
    await edit('default', { digits: 5 });
    await ask('retire', { name: 'b' });
    expect(read('b.yaml_retired')).toBe('count: [');
  });
});

it.each(['../line', 'a/b', '.hidden', 'x.yaml', '', 'Default', 'a\nb'])(
  'refuses the name %j',
  async (name) => {
    const { ask, taught, jobsDir } = setUpLine();
    await expect(ask('save', { name, draft: await taught('T01 T02 T03'), version: null })).rejects.toThrow(
      /name/,
    );
    await expect(ask('retire', { name })).rejects.toThrow('There is no job');
    expect(readdirSync(jobsDir)).toEqual([]);
  },
);

it('puts each complaint at its key', async () => {
  const { ask, taught } = setUpLine();
  const keysAt = async (more) =>
    (await ask('check', { draft: await taught('T01 T02 T03', more) })).complaints.map(({ key }) => key);
  expect(await keysAt({})).toEqual([]);
  expect(await keysAt({ count: 100 })).toEqual(['count']);
  expect(await keysAt({ suffix: 'a b', copies: 0 })).toEqual(['suffix', 'copies']);
  expect(await keysAt({ rules: '- [' })).toEqual(['rules']);
  expect(await keysAt({ rules: '- *nowhere' })).toEqual(['rules']);
  expect(await keysAt({ 'record.code': 2 })).toEqual(['record.separator']);
});

describe('a list', () => {
  it('shows its first rows, and never takes the place of another job’s', async () => {
    const { ask, upload, load, jobsDir } = setUpLine();
    for (const [name, code] of [
      ['one', 'K7'],
      ['two', 'Z9'],
    ]) {
      const list = await upload('../../line.yaml', `Box;Voucher\r\nB1;${code}A\r\nB2;${code}B\r\n`);
      expect((await ask('previewList', { upload: list.upload, sheet: null })).rows.slice(0, 2)).toEqual([
        ['Box', 'Voucher'],
        ['B1', `${code}A`],
      ]);
      await ask('save', { name, draft: { from: null, keys: { 'list.column': '2' }, list }, version: null });
    }
    expect((await prepare(load('one'))).codes.codeOf(2)).toBe('K7B');
    expect((await prepare(load('two'))).codes.codeOf(2)).toBe('Z9B');
    expect(readdirSync(jobsDir).filter((file) => /^line-\w{12}\.txt$/.test(file))).toHaveLength(2);
  });

  it('in a workbook is shown sheet by sheet', async () => {
    const { ask, upload } = setUpLine();
    const rows = [
      ['Box', 'Voucher'],
      ['B1', 'K7Q2'],
    ];
    const sent = await upload('fair.xlsx', workbook({ Notes: ['For the fair'], Vouchers: rows }));
    const show = (sheet) => ask('previewList', { upload: sent.upload, sheet });
    expect(await show(null)).toMatchObject({ sheets: ['Notes', 'Vouchers'], rows: [['For the fair']] });
    expect(await show('Vouchers')).toMatchObject({ sheet: 'Vouchers', rows });
  });

  it('that is no text is refused without the path of its upload', async () => {
    const { ask, upload } = setUpLine();
    const sent = await upload('codes.txt', '\0\x01\x02\x03'.repeat(50));
    await expect(ask('previewList', { upload: sent.upload, sheet: null })).rejects.toThrow(
      /^this is not a text file/,
    );
  });

  it('that does not load leaves nothing behind', async () => {
    const { ask, upload, jobsDir } = setUpLine();
    const draft = { from: null, keys: {}, list: await upload('codes.txt', 'K7A\nK7B\nK7A\n') };
    await expect(ask('save', { name: 'one', draft, version: null })).rejects.toThrow(
      'codes.txt:3 "K7A" is on the list twice',
    );
    expect(readdirSync(jobsDir)).toEqual([]);
  });
});

it('says for each scan what the line would do', async () => {
  const { ask, taught } = setUpLine();
  const draft = await taught('T01 T02 T03', { count: 9, leadIn: 1, 'faults.duplicate': 'warn' });
  const tried = async (scans) =>
    (await ask('try', { draft, scans: scans.split(' ').map((text) => ({ text })) })).map(({ does, why }) =>
      why ? `${does}: ${why}` : does,
    );
  expect(await tried('junk XX0001 T01 T01 T05 T06 T4')).toEqual([
    ...['run: Passed over as waste.', 'run', 'run', expect.stringMatching(/^warn: .*T01/)],
    ...[expect.stringMatching(/^stop: Read T05 where/), 'run', expect.stringMatching(/^stop: .*2 digits/)],
  ]);
  expect(await tried('XX0001 T01 QC0001')).toEqual(['run', 'run', 'stop: A quality-control block has come.']);
});

it('gives the scanner’s problem with a tried scan in the language of the page', async () => {
  const problem = message('scanner.sevenBits', { parity: 'even' });
  const input = {
    draft: { from: null, list: null, keys: {} },
    scans: [{ text: 'XX0001' }, { text: 'NN0001', problem }],
  };
  const [, tried] = await setUpLine().ask('try', input, 'de');
  expect(tried).toMatchObject({ does: 'stop', why: expect.stringContaining(wordsIn('de').say(problem)) });
});

it('keeps a job that took back a list and a check digit, after somebody has removed them from the line', async () => {
  const own = 'list: null\ncheckDigit: ~\nfaults: { gap: null }\ncount: 5\n';
  const { ask, load } = setUpLine('job: { count: 9 }\n', { 'plain.yaml': own, 'unfinished.yaml': 'list:\n' });
  expect(load('plain')).toMatchObject({ count: 5 });
  expect(load('plain').list).toBeUndefined();
  expect(await ask('open', { name: 'plain' })).toMatchObject({ keys: { count: 5 }, listName: null });
  expect(() => load('unfinished')).toThrow('unfinished.yaml:1 list: is empty.');
});

it('complains at a key in the language of the page', async () => {
  const draft = { from: null, list: null, keys: { count: 0 } };
  const { complaints } = await setUpLine().ask('check', { draft });
  expect(complaints.map(({ key, problem }) => ({ key, message: wordsIn('es').say(problem) }))).toEqual([
    { key: 'count', message: '0 es demasiado pequeño. Use al menos 1.' },
  ]);
});
