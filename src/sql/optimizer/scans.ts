import { BLOCK_ROWS } from '../../encodings/reading.js';
import { planSearch } from '../../indexes/plan.js';
import type { Expression } from '../../query/expression.js';
import { ascendingColumns } from '../../store/stored-order.js';
import type { Source } from '../bind/block.js';
import { loadIndexSet } from '../index-modules.js';
import { originOf, type Reference } from '../plan/attributes.js';
import { CELL_BYTES } from '../vectors/row-store.js';
import { KIND } from '../vectors/vector.js';
import { type Candidate, referencesIn } from './candidate.js';
import { COST } from './costs.js';
import type { Search } from './search.js';

/** The kinds that find the rows of one value of their first column without reading the rest. */
const SEEKING_KINDS = ['btree', 'bitmap', 'groupset'];

/** Whether the rows with one value of a stored column are found without a scan. */
export function canSeek({ catalog }: Search, key: Expression): boolean {
  const origin = key.kind === 'column' ? originOf(key) : undefined;
  if (origin === undefined) return false;
  const { root, order } = catalog.tables[origin.table].statistics.firstPart.cursor.file;
  const leads = root.indexes.some((index) => SEEKING_KINDS.includes(index.kind) && index.key[0][0] === origin.column);
  return leads || ascendingColumns(order)[0] === origin.column;
}

/** The share of the rows that indexes leave, and their names. */
async function indexed(
  { catalog }: Search,
  table: number,
  condition: Expression,
): Promise<{ share: number; names: string[] } | undefined> {
  const part = catalog.tables[table].statistics.firstPart;
  const { file } = part.cursor;
  if (file.root.indexes.length === 0 || file.rowCount === 0) return undefined;
  try {
    const { indexesOf } = await loadIndexSet();
    const stored = part.stored(condition);
    const plan = planSearch(await indexesOf(part.cursor).usableFor(stored), file.ids, stored);
    return plan && { share: plan.rows / file.rowCount, names: plan.names };
  } catch (error) {
    throw part.blame(error);
  }
}

/** It leaves compressed all that it can. */
export async function scanOf(
  search: Search,
  { table, name }: Source & { kind: 'table' },
  condition: Expression | undefined,
  live: Reference[],
): Promise<Candidate> {
  const { costs, estimates, catalog } = search;
  const { rows: size, rowBytes } = catalog.tables[table].statistics;
  const found = condition && (await indexed(search, table, condition));
  const tested = referencesIn(condition ? [condition] : []);
  const share = found && tested.length === 1 ? found.share : condition ? estimates.share(condition) : 1;
  const rows = size * Math.min(share, found?.share ?? 1);
  const sought = found ? size * found.share : Infinity;
  const [scanned, decoded] = [sought, rows].map((count) => Math.min(size, count * BLOCK_ROWS));
  const decoding = (reference: Reference, needsValue: boolean): number => {
    if (reference.type !== 'text' || costs.compressedKind(reference) === KIND.code) return costs.decoding(table);
    return needsValue || costs.compressedKind(reference) === undefined ? costs.decodingText(reference) : 0;
  };
  const cost =
    Math.min(size * rowBytes * COST.readByte, sought * COST.pageSeek) +
    tested.reduce((sum, reference) => sum + scanned * decoding(reference, true), 0) +
    live.reduce((sum, reference) => sum + decoded * decoding(reference, false) + rows * CELL_BYTES * COST.copyByte, 0);
  const tag = live.filter((reference) => costs.compressedKind(reference) !== undefined);
  const operation: Candidate['operation'] = () => ({
    kind: 'scan',
    table,
    name,
    condition,
    indexes: found?.names ?? [],
  });
  return { cost, rows, live, tag, shape: [], misses: 0, decoded, operation };
}
