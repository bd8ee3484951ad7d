/**
 * The fixture was written by the last version that put every code in capitals. Its journal holds a whole roll of the
 * job `counted`, a whole roll of the job `listed`, and the first sticker of a second roll of `listed`.
 */
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { startLine } from '../../support/line.ts';
import { scratch } from '../../support/scratch.ts';

const serials = (text) => text.replace(/\S+/g, '010400638133393121$&');

function storedLine() {
  const folder = scratch();
  const dataDir = join(folder, 'data');
  cpSync('test/fixtures/folded-list', folder, { recursive: true });
  writeFileSync(join(dataDir, 'journal.db'), gunzipSync(readFileSync(join(dataDir, 'journal.db.gz'))));
  return { folder, dataDir };
}

async function run(line, scans) {
  await line.command('resume');
  for (const text of scans.split(' ')) line.read(text);
  await line.pass(200);
  return line.state();
}

it.each([
  ['its copy of the list', false],
  ['the list alone', true],
])('finishes the open roll from %s, and goes on from there in exact case', async (_, isCopyLost) => {
  const place = storedLine();
  if (isCopyLost) rmSync(join(place.dataDir, 'lists'), { recursive: true });
  await (await startLine(place)).close();
  const line = await startLine(place);
  expect(await run(line, serials('x4V6j2S5 QQ1WW2EE'))).toMatchObject({
    defects: [],
    good: 3,
    roll: { marker: 'XX0003', status: 'pass' },
  });
  expect(await run(line, 'XX0004')).toMatchObject({ defects: [], expected: 'r3T4y5U6' });
  const { defects } = await run(line, serials('r3T4y5U6 Kp7mQ2xa x4V6j2S5 I7O8P9A0'));
  expect(defects).toMatchObject([
    { reason: 'duplicate', code: 'Kp7mQ2xa' },
    { reason: 'duplicate', code: 'x4V6j2S5' },
    { reason: 'bad-code', detail: expect.stringContaining('letter case') },
  ]);
});

it('remembers the numbers of a counter whose prefix is in small letters', async () => {
  const line = await startLine(storedLine());
  await run(line, `${serials('x4V6j2S5 Qq1Ww2Ee')} EE0003`);
  await line.command('stop');
  expect(await line.act({ action: 'select-job', job: 'counted' })).toEqual({ ok: true });
  expect(await run(line, 'XX0004')).toMatchObject({ expected: 'sn0003' });
  expect((await run(line, serials('sn0003 sn0001'))).defects).toMatchObject([
    { reason: 'duplicate', code: 'sn0001' },
  ]);
});
