// Range conditions on a table's key, and the pages that they read.
import { isNumeric } from '../columns/evidence.js';
import { open } from '../table/open.js';
import type { Column, Table, Value } from '../types.js';
import { repeatableRandom } from './synthetic.js';

/** A window has a range on every key column. The others have one on only the first, or the last. */
export type QueryKind = 'window' | 'first' | 'last';
export type Queries = Record<QueryKind, string[]>;

const QUERIES = 16;
const SAMPLED_ROWS = 2000;
/** The share of rows that a query would find if its columns were independent, and had no ties. */
const SELECTIVITY = 0.01;

function literal(value: Value, { type }: Column): string {
  return type === 'boolean' || (isNumeric(type) && Number.isFinite(Number(value)))
    ? String(value)
    : `'${String(value).replaceAll("'", "''")}'`;
}

function compare(left: Value, right: Value, { type }: Column): number {
  return isNumeric(type)
    ? Number(left) - Number(right)
    : Buffer.compare(Buffer.from(String(left)), Buffer.from(String(right)));
}

/** Each query lies around one of the table's rows, so that it goes where the data is. */
export function makeQueries(table: Table, key: readonly Column[]): Queries {
  const random = repeatableRandom();
  const places = Array.from({ length: table.rowCount && SAMPLED_ROWS }, () => Math.floor(random() * table.rowCount));
  const axes = key.map((column) => {
    const values = places.map((row) => table.fieldSync(row, column.name));
    return { column, values, sorted: values.filter((value) => value !== null).sort((a, b) => compare(a, b, column)) };
  });
  const queriesOn = (chosen: typeof axes): string[] =>
    places.slice(0, QUERIES).map((_, query) =>
      chosen
        .map(({ column, values, sorted }) => {
          const name = `"${column.name.replaceAll('"', '""')}"`;
          if (values[query] === null) return `${name} is null`;
          const width = Math.floor(sorted.length * SELECTIVITY ** (1 / chosen.length));
          const middle = (sorted.indexOf(values[query]) + sorted.lastIndexOf(values[query])) >> 1;
          const low = Math.max(Math.min(middle - (width >> 1), sorted.length - 1 - width), 0);
          return `${name} between ${literal(sorted[low], column)} and ${literal(sorted[low + width], column)}`;
        })
        .join(' and '),
    );
  return { window: queriesOn(axes), first: queriesOn(axes.slice(0, 1)), last: queriesOn(axes.slice(-1)) };
}

/** Runs each condition with nothing cached. Gives the mean of the pages read, and the total of the rows found. */
export async function runQueries(
  path: string,
  conditions: readonly string[],
  column: string,
): Promise<{ pagesRead: number; rows: number }> {
  let [pages, rows] = [0, 0];
  for (const where of conditions) {
    const table = await open(path);
    try {
      for await (const batch of table.scan({ where, columns: [column] })) rows += batch.rowCount;
      pages += table.stats.pagesRead;
    } finally {
      await table.close();
    }
  }
  return { pagesRead: pages / Math.max(conditions.length, 1), rows };
}
