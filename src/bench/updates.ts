// The same changes to one table in frc and in SQLite. Each has an index on the key, and syncs every commit.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { compress } from '../compress.js';
import { append, createIndex, deleteRows, update, vacuum } from '../edit/calls.js';
import { FrcError } from '../errors.js';
import { keyColumns } from '../order/key-names.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { open } from '../table/open.js';
import type { Row, Table } from '../types.js';
import { copyToSqlite, loadSqlite, type SqliteDatabase, sqliteValue } from './sqlite.js';
import { scattered } from './timer.js';

export const CHANGES = ['insert', 'insertMany', 'update', 'delete'] as const;
const MANY_ROWS = 1000;
/** The first are left out, as warming up. */
const COMMITS = { untimed: 5, timed: 15 };
const JOURNALS = ['delete', 'wal'] as const;

export interface ChangeTimes {
  /** The mean of a commit. */
  rows: number;
  addedBytes: number;
  /** Median seconds of a commit. */
  frc: number;
  /** With each journal mode, or null. */
  sqlite: Record<(typeof JOURNALS)[number], number> | null;
}

export interface UpdateComparison {
  rows: number;
  key: string[];
  sqlite: string | null;
  changes: Record<(typeof CHANGES)[number], ChangeTimes>;
  vacuum: { seconds: number; bytesBefore: number; bytes: number };
}

/** Each makes one commit, and gives the number of rows that it changed. */
interface Store {
  insert(rows: readonly Row[]): Promise<number> | number;
  /** Gives the rows that have the key of `row` the last column of `source`. */
  update(row: Row, source: Row): Promise<number> | number;
  delete(row: Row): Promise<number> | number;
}

function frcStore(path: string, key: readonly string[], last: string): Store {
  const keyOf = (row: Row): Row => Object.fromEntries(key.map((name) => [name, row[name]]));
  return {
    insert: async (rows) => (await append(path, rows)).rows,
    update: async (row, source) => (await update(path, { key: keyOf(row), set: { [last]: source[last] } })).rows,
    delete: async (row) => (await deleteRows(path, { key: keyOf(row) })).rows,
  };
}

function sqliteStore(database: SqliteDatabase, table: Table, key: readonly string[], journal: string): Store {
  const names = table.columns.map(({ name }) => name);
  const keyed = key.map((name) => `c${names.indexOf(name)}`);
  copyToSqlite(table, database);
  database.exec(`create index i on t (${keyed.join()}); pragma journal_mode = ${journal}; pragma synchronous = full`);
  const where = keyed.map((column) => `${column} is ?`).join(' and ');
  const [insert, set, remove, changes] = [
    `insert into t values (${names.map(() => '?').join()})`,
    `update t set c${names.length - 1} = ? where ${where}`,
    `delete from t where ${where}`,
    'select changes() as n',
  ].map((sql) => database.prepare(sql));
  const valuesOf = (row: Row, columns: readonly string[]) => columns.map((name) => sqliteValue(row[name]));
  return {
    insert(rows) {
      database.exec('begin');
      for (const row of rows) insert.run(...valuesOf(row, names));
      database.exec('commit');
      return rows.length;
    },
    update(row, source) {
      set.run(...valuesOf(source, names.slice(-1)), ...valuesOf(row, key));
      return Number(changes.get()?.n);
    },
    delete(row) {
      remove.run(...valuesOf(row, key));
      return Number(changes.get()?.n);
    },
  };
}

/** The stores take turns, commit by commit. Gives each one's median, and the mean of the rows changed. */
async function timeCommits(
  stores: readonly Store[],
  prepare: () => (store: Store) => Promise<number> | number,
): Promise<{ seconds: number[]; rows: number }> {
  const times = stores.map((): number[] => []);
  let rows = 0;
  for (let commit = 0; commit < COMMITS.untimed + COMMITS.timed; commit++) {
    const [change, counts] = [prepare(), new Set<number>()];
    for (const [place, store] of stores.entries()) {
      const started = performance.now();
      counts.add(await change(store));
      times[place].push((performance.now() - started) / 1000);
    }
    if (counts.size > 1)
      throw new FrcError('unsupported', 'frc and SQLite find other rows for a key; give another --key');
    rows += Math.max(...counts) / (COMMITS.untimed + COMMITS.timed);
  }
  const medianOf = (all: number[]): number => all.slice(COMMITS.untimed).sort((a, b) => a - b)[COMMITS.timed >> 1];
  return { seconds: times.map(medianOf), rows };
}

async function timeChanges(path: string, table: Table, stores: readonly Store[]): Promise<UpdateComparison['changes']> {
  let calls = 0;
  const pick = (): Row => table.rowSync(scattered(calls++, table.rowCount));
  const changes: Partial<UpdateComparison['changes']> = {};
  for (const kind of CHANGES) {
    const before = statSync(path).size;
    const { seconds, rows } = await timeCommits(stores, () => {
      const picked = Array.from({ length: kind === 'insertMany' ? MANY_ROWS : 2 }, pick);
      if (kind === 'update') return (store) => store.update(picked[0], picked[1]);
      if (kind === 'delete') return (store) => store.delete(picked[0]);
      return (store) => store.insert(kind === 'insert' ? picked.slice(1) : picked);
    });
    const addedBytes = Math.round((statSync(path).size - before) / (COMMITS.untimed + COMMITS.timed));
    const sqlite = seconds.length > 1 ? { delete: seconds[1], wal: seconds[2] } : null;
    changes[kind] = { rows, addedBytes, frc: seconds[0], sqlite };
  }
  return changes as UpdateComparison['changes'];
}

/** The key is the first column, unless one is given. */
export function compareUpdates(
  input: string,
  options: { key?: string[]; pageSize?: number },
): Promise<UpdateComparison> {
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'table.frpage');
    const { rows } = await compress(input, path, { pageSize: options.pageSize });
    if (rows === 0) throw new FrcError('unsupported', 'the table has no rows to change');
    const [table, sqlite] = [await open(path), loadSqlite()];
    const databases = sqlite ? JOURNALS.map((journal) => sqlite.open(join(folder, `${journal}.db`))) : [];
    try {
      const { columns } = table;
      const key = (options.key ? keyColumns(options.key, columns) : columns.slice(0, 1)).map(({ name }) => name);
      await createIndex(path, { key, kind: 'btree' });
      const changes = await timeChanges(path, table, [
        frcStore(path, key, columns[columns.length - 1].name),
        ...databases.map((database, place) => sqliteStore(database, table, key, JOURNALS[place])),
      ]);
      const started = performance.now();
      const sizes = await vacuum(path);
      const seconds = (performance.now() - started) / 1000;
      return { rows, key, sqlite: sqlite?.name ?? null, changes, vacuum: { seconds, ...sizes } };
    } finally {
      for (const database of databases) database.close();
      await table.close();
    }
  });
}
