import { isRemote } from '../address.js';
import { FrcError } from '../errors.js';
import type { OpenTables, QueryOptions, QueryResult, QueryTables } from '../sql-types.js';
import { checkSql } from './check-sql.js';

/** From this many bytes of files on, threads start while the rest of the engine loads. */
const THREADED_BYTES = 16 * 1024 * 1024;

/** Plans a SELECT on `.frpage` files, which it never changes. The files stay open until its rows are read. */
export async function query(sql: string, tables: QueryTables, options: QueryOptions = {}): Promise<QueryResult> {
  checkSql(sql);
  if (!Object.values(tables ?? {}).some(isRemote)) return queryHere(sql, tables, options);
  return (await import('./remote-query.js')).remoteQuery(sql, tables, options);
}

export async function queryHere(sql: string, tables: QueryTables, options: QueryOptions): Promise<QueryResult> {
  const [{ Catalog }, { settingsOf }] = await Promise.all([import('./catalog.js'), import('./settings.js')]);
  const settings = settingsOf(options);
  const catalog = await Catalog.open(tables);
  const bytes = catalog.tables.flatMap(({ set }) => set.parts).reduce((sum, part) => sum + part.bytes, 0);
  if (bytes >= THREADED_BYTES && settings.threads > 1) (await import('./run/threads/pool.js')).warmUp(1);
  return (await import('./plan-on.js')).planOn(catalog, sql, options);
}

/** For many queries on the same tables. Each sees them as they were at this call. */
export async function openTables(tables: QueryTables): Promise<OpenTables> {
  if (Object.values(tables ?? {}).some(isRemote))
    throw new FrcError('unsupported', 'only local tables can be kept open; query takes addresses');
  return (await import('./open-tables.js')).keepOpen(tables);
}
