import { type OpenIndex, placesOf, planSearch } from '../indexes/plan.js';
import type { Expression } from '../query/expression.js';
import { ascendingColumns } from '../store/stored-order.js';
import type { Cursor } from './cursor.js';
import { indexesOf } from './index-set.js';
import type { RowRange } from './selection.js';

/** Undefined where no index beats a scan of the rows that `bisect` leaves. */
export type IndexSearch = (bisect: () => RowRange) => ReturnType<typeof placesOf> | undefined;

/** Reading across a gap of this many rows costs about as much as starting anew. */
const MAX_GAP = 128;

export async function prepareSearch(cursor: Cursor, condition: Expression): Promise<IndexSearch> {
  return searchWith(cursor, await indexesOf(cursor).usableFor(condition), condition);
}

export function searchWith(cursor: Cursor, usable: readonly OpenIndex[], condition: Expression): IndexSearch {
  const { file } = cursor;
  const indexes = indexesOf(cursor);
  return (bisect) => {
    indexes.used = [];
    const plan = usable.length > 0 ? planSearch(usable, file.ids, condition) : undefined;
    if (plan === undefined) return undefined;
    const [sortedBy] = ascendingColumns(file.order);
    if (sortedBy !== undefined && !plan.columns.includes(sortedBy)) {
      const { start, end } = bisect();
      if (end - start < plan.rows) return undefined;
    }
    indexes.used = plan.names;
    return placesOf(plan, file.ids, MAX_GAP);
  };
}
