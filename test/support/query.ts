import Database from 'better-sqlite3';

/** Reads a journal as any SQLite client would. */
export function query(path, sql) {
  const db = new Database(path, { readonly: true });
  try {
    return db.prepare(sql).all();
  } finally {
    db.close();
  }
}
