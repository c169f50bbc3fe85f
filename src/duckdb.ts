// `frpage/duckdb`: `.frpage` files as tables in DuckDB. It stands apart because DuckDB is an optional peer.
import { type DuckDBConnection, DuckDBTableFunction, VARCHAR } from '@duckdb/node-api';
import { type BoundTable, distinctNames, TableBinder } from './duckdb/binder.js';
import { Scan } from './duckdb/scan.js';
import { CHUNK_ROWS, fillChunk } from './duckdb/vectors.js';

function reporting<Info extends { setError(message: string): void }, Rest extends unknown[]>(
  work: (info: Info, ...rest: Rest) => void,
): (info: Info, ...rest: Rest) => void {
  return (info, ...rest) => {
    try {
      work(info, ...rest);
    } catch (error) {
      info.setError(error instanceof Error ? error.message : String(error));
    }
  };
}

/** Adds the table function `read_frpage(path)` to the connection's database. The path is any that `open` takes. */
export function registerFrpage(connection: DuckDBConnection): void {
  const binder = new TableBinder();
  const tableFunction = DuckDBTableFunction.create({
    name: 'read_frpage',
    parameterTypes: [VARCHAR],
    supportsProjectionPushdown: true,
    bindFunction: reporting((info) => {
      const table = binder.bind(info.getParameter(0));
      for (const [index, name] of distinctNames(table.set).entries())
        info.addResultColumn(name, table.shapes[index].type);
      info.setCardinality(table.set.rowCount, true);
      info.setBindData(table);
    }),
    initFunction: reporting((info) => info.setInitData(new Scan(info.bindData as BoundTable, info.getColumnIndexes()))),
    mainFunction: reporting((info, chunk) => {
      const scan = info.initData as Scan;
      fillChunk(chunk, scan.shapes, scan.next(CHUNK_ROWS));
    }),
  });
  connection.registerTableFunction(tableFunction);
}
