// The size of a table in each order, and the pages that queries on its key read.

import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { compress } from '../compress.js';
import { FrcError } from '../errors.js';
import { keyColumns } from '../order/key-names.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { open } from '../table/open.js';
import type { CompressOptions, Order } from '../types.js';
import { generateTable, SYNTHETIC_TABLES, type SyntheticTable } from './synthetic.js';
import { makeQueries, type QueryKind, runQueries } from './windows.js';

export interface OrderFigures {
  order: Order;
  quality: boolean;
  /** With row numbers, and without. The pages are those of the second file. */
  bytes?: number;
  discardedBytes: number;
  pages: number;
  pagesRead: Partial<Record<QueryKind, number>>;
}

export interface OrderComparison {
  rows: number;
  key: string[];
  orders: OrderFigures[];
}

export type SyntheticComparison = SyntheticTable & Pick<OrderComparison, 'orders'>;

const SORTED: readonly Pick<OrderFigures, 'order' | 'quality'>[] = [
  { order: 'btree', quality: false },
  { order: 'gray', quality: false },
  { order: 'gbpack', quality: false },
  { order: 'gbpack', quality: true },
  { order: 'str', quality: false },
];

/** With no key, it takes the one that frc picks for GBPack. A `brief` run has only windows, and no row numbers. */
export function compareOrders(
  source: string | Uint8Array,
  options: CompressOptions,
  brief = false,
): Promise<OrderComparison> {
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'table.frpage');
    const write = (sorting: CompressOptions): ReturnType<typeof compress> =>
      compress(source, path, { ...options, key: undefined, overwrite: true, ...sorting });
    const kinds: QueryKind[] = brief ? ['window'] : ['window', 'first', 'last'];
    const picked = options.key ?? (await write({ order: 'gbpack' })).key;
    const unsorted = await write({});
    if (unsorted.rows === 0) throw new FrcError('unsupported', 'the table has no rows to order');
    const table = await open(path);
    const columns = keyColumns(picked, table.columns);
    const key = [...picked];
    const queries = makeQueries(table, columns);
    await table.close();

    const found = new Map<QueryKind, number>();
    const countPages = async (): Promise<OrderFigures['pagesRead']> => {
      const counts: OrderFigures['pagesRead'] = {};
      for (const kind of kinds) {
        const { pagesRead, rows } = await runQueries(path, queries[kind], columns[0].name);
        if ((found.get(kind) ?? rows) !== rows) throw new Error('two orders give different rows for one query');
        found.set(kind, rows);
        counts[kind] = pagesRead;
      }
      return counts;
    };
    const { bytes, pages, rows } = unsorted;
    const orders: OrderFigures[] = [
      { order: 'input', quality: false, bytes, discardedBytes: bytes, pages, pagesRead: await countPages() },
    ];
    for (const variant of SORTED) {
      const kept = brief ? undefined : await write({ ...variant, key });
      const discarded = await write({ ...variant, key, discardOrder: true });
      orders.push({
        ...variant,
        bytes: kept?.bytes,
        discardedBytes: discarded.bytes,
        pages: discarded.pages,
        pagesRead: await countPages(),
      });
    }
    return { rows, key, orders };
  });
}

/** At the fast level, which is the paper's scheme, and with every column in the key. */
export async function compareOrdersOnSynthetic(): Promise<SyntheticComparison[]> {
  const results: SyntheticComparison[] = [];
  for (const shape of SYNTHETIC_TABLES) {
    await nextTurn();
    const { text, names } = generateTable(shape);
    const { orders } = await compareOrders(text, { level: 'fast', key: names, pageSize: shape.pageSize }, true);
    results.push({ ...shape, orders });
  }
  return results;
}
