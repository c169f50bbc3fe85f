import type { QueryOptions, QueryResult } from '../sql-types.js';
import type { Catalog } from './catalog.js';
import { checkSql } from './check-sql.js';
import { Result } from './result.js';
import { settingsOf } from './settings.js';
import { Statement } from './statement.js';

/** The catalog is closed if the query cannot be planned. */
export async function planOn(catalog: Catalog, sql: string, options: QueryOptions): Promise<QueryResult> {
  let statement: Statement | undefined;
  try {
    checkSql(sql);
    statement = new Statement(catalog, settingsOf(options));
    return new Result(statement, await statement.prepare(sql));
  } catch (error) {
    (statement?.session ?? catalog.database).close();
    throw error;
  }
}
