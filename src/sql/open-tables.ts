// Tables that stay open between queries, with the segment headers and index pages that those have read.
import { FrcError } from '../errors.js';
import type { OpenTables, QueryTables } from '../sql-types.js';
import { Catalog } from './catalog.js';
import { planOn } from './plan-on.js';

export async function keepOpen(tables: QueryTables): Promise<OpenTables> {
  let idle: Catalog | undefined;
  let isClosed = false;
  const keep = (catalog: Catalog): void => {
    if (isClosed || idle) catalog.database.close();
    else idle = catalog;
  };
  const first = await Catalog.open(tables, keep);
  idle = first;
  return {
    async query(sql, options = {}) {
      if (isClosed) throw new FrcError('usage', 'the tables have been closed');
      // A query that runs beside another, or after one that failed, opens the same commits for itself.
      const catalog = idle ?? first.twin();
      idle = undefined;
      return planOn(catalog, sql, options);
    },
    async close() {
      idle?.database.close();
      [idle, isClosed] = [undefined, true];
    },
  };
}
