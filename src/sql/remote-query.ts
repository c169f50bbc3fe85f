import { FrcError } from '../errors.js';
import type { QueryOptions, QueryResult, QueryTables } from '../sql-types.js';
import { Caller, dataOf } from '../table/hosted/caller.js';
import type { Column, Row } from '../types.js';
import type { QueryState } from './query-host.js';

/** The query runs on a thread of its own, so that waiting on the network leaves the event loop free. */
export async function remoteQuery(sql: string, tables: QueryTables, options: QueryOptions): Promise<QueryResult> {
  const module = new URL('./query-host.js', import.meta.url);
  const caller = await Caller.open<readonly Column[], QueryState>(
    module,
    [sql, tables, dataOf(options)],
    options.signal,
  );
  const spent = new FrcError('usage', "a query's rows can be read once, before it is closed");
  const close = () => caller.close(spent);
  let started = false;
  async function* read<T>(method: string, args: unknown[] = []): AsyncGenerator<T> {
    if (started) throw spent;
    started = true;
    try {
      yield* caller.iterate<T>(method, args);
    } finally {
      await close();
    }
  }
  return {
    columns: caller.shape,
    get stats() {
      return caller.state.stats;
    },
    async *[Symbol.asyncIterator]() {
      for await (const rows of read<Row[]>('rowLists')) yield* rows;
    },
    async rows() {
      const lists: Row[][] = [];
      for await (const rows of read<Row[]>('rowLists')) lists.push(rows);
      return lists.flat();
    },
    extract: (output) => read('extract', [output]),
    explain: () => caller.state.plan,
    close,
  };
}
