import { expect, it } from 'vitest';
import { entriesOf } from '../../machines/ledger/ledger.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { inspect } from '../../src/record/journal/open.ts';
import { storedLedger } from '../../src/record/ledger/read.ts';
import { startLine } from '../support/line.ts';

it('stores an entry for each roll, and keeps that of the open roll as fresh as the checkpoint', async () => {
  const line = await startLine({ job: { count: 5, markers: 'none', continues: true } });
  await line.scan('1-12');
  await line.close();
  inspect(journalPath(line.dataDir), (db) => {
    const s = storedLedger(db);
    const all = entriesOf(s.all());
    expect(all.map((e) => e.verdict.good)).toEqual([5, 5, 2]);
    expect(entriesOf(s.overlapping({ ...all[0], start: 7, count: 1 })).map((e) => e.id)).toEqual([2]);
    expect(s.books()).toHaveLength(1);
    expect(s.extentOf(s.books()[0])[0]).toBe(1);
    expect(s.identityOf(1).uid).toMatch(/-1$/);
    expect(db.prepare('SELECT id FROM all_rolls').all()).toHaveLength(3);
  });
});
