// Key lookups through the library, beside SQLite's with an index and a prepared statement.
import { statSync } from 'node:fs';
import { open } from '../table/open.js';
import type { Table } from '../types.js';
import { copyToSqlite, loadSqlite, type SqliteDatabase, sqliteValue } from './sqlite.js';
import { scattered, secondsPerCall } from './timer.js';

/** Times are for one call. */
export interface LookupTimes {
  /** The mean rows of a key. */
  rows: number;
  findSeconds: number;
  /** One row by its number. */
  rowSeconds: number;
  sqlite: { name: string; indexBytes: number; findSeconds: number; rowSeconds: number } | null;
}

/** As many keys are drawn as have about this many rows. */
const SAMPLED_ROWS = 50_000;
/** The most that a table of SQLite's may have. */
const SQLITE_COLUMNS = 2000;
const KEYS = { least: 8, most: 10_000 };

/** Gives the index's bytes. */
function indexInSqlite(database: SqliteDatabase, path: string, columns: readonly string[]): number {
  const before = statSync(path).size;
  database.exec(`create index i on t (${columns.join()})`);
  return statSync(path).size - before;
}

async function timeLookups(table: Table, names: readonly string[], rowsPerKey: number, sqlitePath: string) {
  const count = Math.min(Math.max(Math.ceil(SAMPLED_ROWS / rowsPerKey), KEYS.least), KEYS.most);
  const rows = Array.from({ length: count }, (_, call) => table.rowSync(scattered(call, table.rowCount)));
  const keys = rows.map((row) => Object.fromEntries(names.map((name) => [name, row[name]])));
  const found: number[] = [];
  for (const key of keys) found.push((await table.find(key)).length);
  const times = {
    rows: found.reduce((sum, length) => sum + length, 0) / count,
    findSeconds: await secondsPerCall((call) => table.find(keys[call % count])),
    rowSeconds: await secondsPerCall((call) => table.rowSync(scattered(call, table.rowCount))),
  };
  const sqlite = table.columns.length <= SQLITE_COLUMNS ? loadSqlite() : undefined;
  if (sqlite === undefined) return { ...times, sqlite: null };

  const database = sqlite.open(sqlitePath);
  try {
    copyToSqlite(table, database);
    const columns = names.map((name) => `c${table.columns.findIndex((column) => column.name === name)}`);
    const indexBytes = indexInSqlite(database, sqlitePath, columns);
    const byKey = database.prepare(`select * from t where ${columns.map((column) => `${column} is ?`).join(' and ')}`);
    const byRowid = database.prepare('select * from t where rowid = ?');
    const values = keys.map((key) => names.map((name) => sqliteValue(key[name])));
    // SQLite compares times as text, and long numbers as doubles, so it may find other rows of those.
    const comparable = table.columns.every(
      ({ name, type }) => !names.includes(name) || ['integer', 'date'].includes(type),
    );
    for (const [at, key] of values.entries())
      if (byKey.all(...key).length !== found[at] && comparable) throw new Error('SQLite finds other rows');
    const findSeconds = await secondsPerCall((call) => byKey.all(...values[call % count]));
    const rowSeconds = await secondsPerCall((call) => byRowid.get(scattered(call, table.rowCount) + 1));
    return { ...times, sqlite: { name: sqlite.name, indexBytes, findSeconds, rowSeconds } };
  } finally {
    database.close();
  }
}

/** The file has a B-tree on the columns. SQLite's file is made beside it. */
export async function compareLookups(path: string, names: readonly string[], rowsPerKey: number): Promise<LookupTimes> {
  const table = await open(path);
  return timeLookups(table, names, rowsPerKey, `${path}.sqlite`).finally(() => table.close());
}
