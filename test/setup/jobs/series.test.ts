import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { seriesOf } from '../../../machines/ledger/numbers.ts';
import { setUpLine } from './set-up-line.ts';

describe('a job’s series', () => {
  it('goes with it through copies, renamings, edits and a retirement', async () => {
    const { ask, edit, load, read, upload } = setUpLine('', { '007.json': '{"count": 5}' });
    await ask('rename', { name: '007', to: 'tags' });
    expect(JSON.parse(read('tags.json'))).toEqual({ count: 5, series: '007' });
    await edit('tags', {}, { as: 'copy' });
    await ask('rename', { name: 'copy', to: 'labels' });
    await edit('labels', { series: undefined }, { list: await upload('a.txt', 'A1\nA2\n') });
    await ask('retire', { name: 'labels' });
    await ask('bringBack', { name: 'labels' });
    await edit('labels', {}, { as: 'third' });
    expect(['tags', 'labels', 'third'].map((name) => seriesOf(load(name)))).toEqual(['007', '007', '007']);
  });

  it('is the original’s name in a copy, unless the form gives another', async () => {
    const { edit, load, read } = setUpLine('', { 'tags.yaml': 'count: 5\n' });
    await edit('default', {}, { as: 'a' });
    await edit('tags', {}, { as: 'b' });
    await edit('tags', { series: 'own' }, { as: 'c' });
    expect(['a', 'b', 'c'].map((name) => seriesOf(load(name)))).toEqual(['default', 'tags', 'own']);
    expect(read('tags.yaml')).toBe('count: 5\n');
  });

  it('is not picked up from the line’s job when that is given one on the page', async () => {
    const { ask, edit, load, taught } = setUpLine('', {
      'tags.yaml': 'count: 5\n',
      'old.yaml_retired': 'count: 6\n',
    });
    await edit('default', { series: 'line' });
    await ask('save', { name: 'taught', draft: await taught('T01 T02 T03'), version: null });
    await ask('bringBack', { name: 'old' });
    await ask('rename', { name: 'tags', to: 'labels' });
    expect(['default', 'labels', 'old', 'taught'].map((name) => seriesOf(load(name)))).toEqual([
      ...['line', 'tags', 'old', 'taught'],
    ]);
  });

  it('is not lost when the line’s job changes the one that it had inherited', async () => {
    const files = { 'a.yaml': 'count: 5\n', 'b.yaml': 'count: 5\n', 'c.yaml_retired': 'count: 5\n' };
    const { ask, edit, load, read, places } = setUpLine('job: { series: plant }\n', files);
    await edit('a', {}, { as: 'copy' });
    await ask('rename', { name: 'b', to: 'renamed' });
    for (const file of ['copy.yaml', 'renamed.yaml']) expect(read(file)).toContain('series: plant');
    await edit('default', { series: 'other' });
    await ask('bringBack', { name: 'c' });
    expect(readFileSync(places.config, 'utf8')).toContain('series: other');
    for (const name of ['a', 'copy', 'renamed', 'c']) expect(seriesOf(load(name))).toBe('plant');
  });

  it('keeps a file that is not YAML from being renamed, since it could not be written there', async () => {
    const { ask, read } = setUpLine('', { 'tags.yaml': 'count: [' });
    await expect(ask('rename', { name: 'tags', to: 'labels' })).rejects.toThrow('tags.yaml');
    expect(read('tags.yaml')).toBe('count: [');
  });
});
