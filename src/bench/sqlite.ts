// SQLite as a rival, where it can be had. frc does not depend on it.
import { createRequire } from 'node:module';
import type { Column, Table, Value } from '../types.js';

export type SqliteValue = Exclude<Value, boolean>;

/** What `node:sqlite` and better-sqlite3 have in common. */
export interface SqliteDatabase {
  exec(sql: string): void;
  prepare(sql: string): {
    run(...values: SqliteValue[]): unknown;
    get(...values: SqliteValue[]): Record<string, SqliteValue> | undefined;
    all(...values: SqliteValue[]): Record<string, SqliteValue>[];
  };
  close(): void;
}

export interface Sqlite {
  /** The package, and SQLite's version. */
  name: string;
  open(path: string): SqliteDatabase;
}

type Constructor = new (path: string) => SqliteDatabase;

export const NO_SQLITE = 'To set SQLite beside it, install better-sqlite3 next to frpage, or use Node 22.13 or later.';
const AFFINITIES: Partial<Record<Column['type'], string>> = {
  boolean: 'integer',
  integer: 'integer',
  bigint: 'integer',
  decimal: 'real',
  float: 'real',
};

/** Undefined if neither package loads. */
export function loadSqlite(): Sqlite | undefined {
  const require = createRequire(import.meta.url);
  for (const name of ['better-sqlite3', 'node:sqlite']) {
    try {
      const loaded = require(name);
      const Database: Constructor = loaded.DatabaseSync ?? loaded;
      // better-sqlite3 loads its native half only here.
      const trial = new Database(':memory:');
      const version = trial.prepare('select sqlite_version() as version').get()?.version;
      trial.close();
      return { name: `SQLite ${version} through ${name}`, open: (path) => new Database(path) };
    } catch {
      // The next may load.
    }
  }
  return undefined;
}

export function sqliteValue(value: Value): SqliteValue {
  if (typeof value === 'bigint' && value !== BigInt.asIntN(64, value)) return String(value);
  return typeof value === 'boolean' ? Number(value) : value;
}

/** The table is `t`, with the columns `c0`, `c1` and so on. */
export function createTableSql(columns: readonly Column[]): string {
  return `create table t (${columns.map(({ type }, at) => `c${at} ${AFFINITIES[type] ?? 'text'}`).join()})`;
}

/** Creates and fills the table. Row N gets the rowid N + 1. */
export function copyToSqlite(table: Table, database: SqliteDatabase): void {
  const { columns } = table;
  database.exec(createTableSql(columns));
  const insert = database.prepare(`insert into t values (${columns.map(() => '?').join()})`);
  database.exec('begin');
  for (let number = 0; number < table.rowCount; number++) {
    const row = table.rowSync(number);
    insert.run(...columns.map(({ name }) => sqliteValue(row[name])));
  }
  database.exec('commit');
}
