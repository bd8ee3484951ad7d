/** Sees to it that a journal has the lists that it names, since it knows the codes of a list only by their rows. */

import { copyFileSync, existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database } from 'better-sqlite3';
import { replaceDurably } from '../../base/files/durable.ts';
import { keptListPath } from '../../settings/jobs/list-rows.ts';
import { hasTable } from '../journal/has-table.ts';
import { attempt } from './salvage.ts';

const DIGEST = /^[0-9a-f]{64}$/;

/** The digests of the lists that a journal of any format names in its rolls, its ledger or its checkpoint. */
export function listsNamedIn(db: Database): string[] {
  const queries = [
    "SELECT DISTINCT job ->> 'codes' FROM rolls",
    "SELECT DISTINCT value ->> 'codes' FROM jobs",
    "SELECT DISTINCT atom FROM memory, json_tree(memory.value) WHERE key = 'codes'",
  ];
  const named = queries.flatMap((sql) => attempt(() => db.prepare(sql).pluck().all()) ?? []);
  return [...new Set(named.map(String))].filter((digest) => DIGEST.test(digest));
}

function addList(path: string, write: (draft: string) => void): void {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(`${path}.new`, { force: true });
  write(`${path}.new`);
  replaceDurably(`${path}.new`, path);
}

/** Gives the folder `home` each list that it lacks, from the first of the other folders that has it. */
export function fetchLists(digests: Iterable<string>, home: string, folders: string[]): void {
  for (const digest of digests) {
    const path = keptListPath(home, digest);
    if (existsSync(path)) continue;
    const source = folders.map((folder) => keptListPath(folder, digest)).find(existsSync);
    if (source === undefined) continue;
    addList(path, (draft) => {
      // A list never changes, so a link does as well as a copy, and takes no room. Some file systems have no links.
      if (attempt(() => linkSync(source, draft) ?? true) === undefined) copyFileSync(source, draft);
    });
  }
}

/** Puts the lists into a copy of the journal, so that this one file is enough for a restore. */
export function packLists(db: Database, dataDir: string): void {
  const digests = listsNamedIn(db).filter((digest) => existsSync(keptListPath(dataDir, digest)));
  if (digests.length === 0) return;
  db.transaction(() => {
    db.exec('CREATE TABLE packed_lists (digest TEXT NOT NULL, text BLOB NOT NULL) STRICT');
    const insert = db.prepare('INSERT INTO packed_lists VALUES (?, ?)');
    for (const digest of digests) insert.run(digest, readFileSync(keptListPath(dataDir, digest)));
  })();
}

/** Reverses `packLists`. A list that `home` has already stays as it is. */
export function unpackLists(db: Database, home: string): void {
  if (!hasTable(db, 'packed_lists')) return;
  const rows = db.prepare<[], { digest: string; text: Buffer }>('SELECT digest, text FROM packed_lists');
  for (const { digest, text } of rows.iterate()) {
    const path = keptListPath(home, digest);
    if (DIGEST.test(digest) && !existsSync(path)) addList(path, (draft) => writeFileSync(draft, text));
  }
  db.exec('DROP TABLE packed_lists');
}
