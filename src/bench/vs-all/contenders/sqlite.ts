// SQLite's shell imports and exports CSV, which its library cannot. The library does the reads.
import { join } from 'node:path';
import { copyToSqlite, createTableSql, loadSqlite, type Sqlite } from '../../sqlite.js';
import { versionText } from '../command.js';
import { batchByBatch, type Contender, type Finder, RESTORED, type Reader, rowByRow } from '../contender.js';
import type { Trial } from '../trial.js';

const FILE = 'table.sqlite';
// An empty start-up file keeps the user's settings out.
const SHELL = ['sqlite3', '-init', process.platform === 'win32' ? 'NUL' : '/dev/null', '-bail', '-csv'];
/** As an open frc table does: no lock for each read, and 64 MiB of pages. */
const TUNING = 'pragma locking_mode = exclusive; pragma cache_size = -65536';
const BATCH_ROWS = 2048;

export const findSqlite: Finder = (trial, missing) => {
  if (trial.reference.columns.length === 0) {
    missing('SQLite', 'it has no tables without columns');
    return [];
  }
  const [library, shell] = [loadSqlite(), versionText('sqlite3')];
  if (!library) {
    missing("SQLite's reads", 'not installed: run "npm install better-sqlite3" next to frpage, or use Node 22.13');
  }
  if (!shell)
    missing("SQLite's import and export", 'not installed: try "apt install sqlite3" or "brew install sqlite"');
  const commands = shell ? shellCommands(trial) : library && { compress: () => fill(library, trial) };
  if (!commands) return [];
  const version = [shell && `sqlite3 ${shell.split(' ')[0]}`, library?.name].filter(Boolean).join(', ');
  const readers = library && {
    'SQLite, default settings': (path: string) => openReader(library, path),
    'SQLite, tuned': (path: string) => ({ ...openReader(library, path, TUNING), scan: undefined }),
  };
  return [{ name: 'SQLite', version, file: FILE, ...commands, readers }];
};

function shellCommands({ input, delimiter, hasHeader, reference }: Trial): Pick<Contender, 'compress' | 'restore'> {
  const load = `.import --skip ${Number(hasHeader)} ${input} t`;
  const named = reference.columns.map(({ name }, at) => `c${at} as "${name.replaceAll('"', '""')}"`);
  return {
    compress: { argv: [...SHELL, '-separator', delimiter, FILE, createTableSql(reference.columns), load] },
    restore: { argv: [...SHELL, '-header', FILE, `select ${named.join()} from t`], stdout: RESTORED },
  };
}

function fill(library: Sqlite, { folder, reference }: Trial): void {
  const database = library.open(join(folder, FILE));
  try {
    copyToSqlite(reference, database);
  } finally {
    database.close();
  }
}

function openReader(library: Sqlite, path: string, settings?: string): Reader {
  const database = library.open(path);
  if (settings) database.exec(settings);
  const one = database.prepare('select * from t where rowid = ?');
  const many = database.prepare(`select * from t where rowid > ? limit ${BATCH_ROWS}`);
  function* batches() {
    for (let done = 0; ; done += BATCH_ROWS) {
      const rows = many.all(done);
      if (rows.length === 0) return;
      yield { rows, rowCount: rows.length };
    }
  }
  return {
    scan: batchByBatch(batches, ({ rows }, slot) => Object.values(rows[slot])),
    readRows: rowByRow(
      (row) => one.get(row + 1),
      (row) => Object.values(row ?? {}),
    ),
    close: () => database.close(),
  };
}
