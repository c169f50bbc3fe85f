// Compressed indexes beside the same trees uncompressed, on a user's table or on generated ones.
import { join } from 'node:path';
import { isNumeric } from '../columns/evidence.js';
import { compress } from '../compress.js';
import { createIndex } from '../edit/calls.js';
import { DEFAULT_INDEX_PAGE_SIZE } from '../edit/index-options.js';
import { FrcError } from '../errors.js';
import { indexedTable } from '../indexes/indexed-table.js';
import { Heap } from '../kernels/heap.js';
import { resolveKey } from '../order/key-names.js';
import { checkSettings } from '../pipeline/prepare.js';
import { fileSource } from '../store/source.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { Cursor, type TableColumn } from '../table/cursor.js';
import type { Level } from '../types.js';
import { type BtreeComparison, CLUSTER_RATIOS, compareBtrees, generateClustered } from './btrees.js';
import { compareLookups, type LookupTimes } from './lookups.js';
import { compareRtrees, type RtreeComparison } from './rtrees.js';
import { generateTable, SYNTHETIC_TABLES, type SyntheticTable } from './synthetic.js';

export interface IndexComparison {
  /** Null for a rectangle. There are no lookups where a key has very many rows. */
  btree: (BtreeComparison & { lookups: LookupTimes | null }) | null;
  /** Null if the key holds text, or there is none to pick. */
  rtree: RtreeComparison | null;
}

export interface SyntheticIndexComparison {
  btree: BtreeComparison[];
  rtree: (SyntheticTable & RtreeComparison)[];
}

const MAX_ROWS_PER_KEY = 10_000;
const CACHE_BUDGET = { pages: 16 * 1024 * 1024, tables: 48 * 1024 * 1024 };
const COORDINATE_NAMES = [/(?<![a-z])(lat|latitude|x)(?![a-z])/i, /(?<![a-z])(lon|lng|longitude|y)(?![a-z])/i];

/** Compresses the table into a temporary file, and opens that. */
export function withCursor<T>(
  input: string | Uint8Array,
  use: (cursor: Cursor) => Promise<T>,
  level: Level = 'fast',
): Promise<T> {
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'table.frpage');
    const { rows } = await compress(input, path, { level });
    if (rows === 0) throw new FrcError('unsupported', 'the table has no rows to index');
    const source = fileSource(path);
    try {
      return await use(new Cursor(new Heap(), source, CACHE_BUDGET));
    } finally {
      source.close();
    }
  });
}

/** Two columns that are named like coordinates, or else the first two numbers. */
function pickCoordinates(columns: readonly TableColumn[]): number[][] {
  const numbers = columns.filter(({ type }) => isNumeric(type));
  const named = new Set(COORDINATE_NAMES.flatMap((pattern) => numbers.find(({ name }) => pattern.test(name)) ?? []));
  return (named.size === 2 ? [...named] : numbers.slice(0, 2)).map(({ index }) => [index]);
}

async function measureBtree(cursor: Cursor, key: number[][], pageSize: number): Promise<IndexComparison['btree']> {
  if (key.some((dimension) => dimension.length > 1)) return null;
  const comparison = await compareBtrees(indexedTable(cursor, key), pageSize);
  const [path, rowsPerKey] = [cursor.file.blocks.source.name, comparison.rows / comparison.distinct];
  if (rowsPerKey > MAX_ROWS_PER_KEY) return { ...comparison, lookups: null };
  await createIndex(path, { key: comparison.key, kind: 'btree', name: 'bench', pageSize });
  return { ...comparison, lookups: await compareLookups(path, comparison.key, rowsPerKey) };
}

export function compareIndexes(
  path: string,
  { key, pageSize = DEFAULT_INDEX_PAGE_SIZE }: { key?: readonly string[]; pageSize?: number },
): Promise<IndexComparison> {
  checkSettings({ pageSize });
  return withCursor(
    path,
    async (cursor) => {
      const names = cursor.columns.map(({ name }) => name);
      const table = indexedTable(cursor, key ? resolveKey(key, names) : pickCoordinates(cursor.columns));
      const suits = table.key.length > 0 && table.key.flat().every(({ type }) => type !== 'text');
      const btree = await measureBtree(cursor, key ? resolveKey(key, names) : [[0]], pageSize);
      return { btree, rtree: suits ? await compareRtrees(table, pageSize) : null };
    },
    'default',
  );
}

/** The R-trees have every column in the key. */
export async function compareIndexesOnSynthetic(): Promise<SyntheticIndexComparison> {
  const btree: BtreeComparison[] = [];
  for (const ratio of CLUSTER_RATIOS) {
    const compare = (cursor: Cursor) => compareBtrees(indexedTable(cursor, [[0]]), DEFAULT_INDEX_PAGE_SIZE);
    btree.push(await withCursor(generateClustered(ratio), compare));
  }
  const rtree: SyntheticIndexComparison['rtree'] = [];
  for (const shape of SYNTHETIC_TABLES) {
    const { text, names } = generateTable(shape);
    const key = names.map((_, column) => [column]);
    const comparison = await withCursor(text, (cursor) => compareRtrees(indexedTable(cursor, key), shape.pageSize));
    rtree.push({ ...shape, ...comparison });
  }
  return { btree, rtree };
}
