// A query on remote files, on the thread that hosts it.
import type { QueryOptions, QueryOutput, QueryStats, QueryTables } from '../sql-types.js';
import type { Hosted } from '../table/hosted/protocol.js';
import type { Column, Row } from '../types.js';
import { queryHere } from './query.js';

export interface QueryState {
  stats: QueryStats;
  plan: string;
}

const ROWS_PER_MESSAGE = 1024;

export async function host(
  sql: string,
  tables: QueryTables,
  options: QueryOptions,
): Promise<Hosted<readonly Column[], QueryState>> {
  const result = await queryHere(sql, tables, options);
  async function* rowLists(): AsyncGenerator<Row[]> {
    const rows: Row[] = [];
    for await (const row of result) if (rows.push(row) === ROWS_PER_MESSAGE) yield rows.splice(0);
    yield rows;
  }
  return {
    subject: { rowLists, extract: (output: QueryOutput) => result.extract(output) },
    shape: result.columns,
    state: () => ({ stats: result.stats, plan: result.explain() }),
  };
}
