// Compressed indexes beside the same trees uncompressed, on a user's table or on generated ones.
import { join } from 'node:path';
import { isNumeric } from '../columns/evidence.js';
import { compress } from '../compress.js';
import { FrcError } from '../errors.js';
import { indexedTable } from '../indexes/indexed-table.js';
import { Heap } from '../kernels/heap.js';
import { resolveKey } from '../order/key-names.js';
import { checkSettings } from '../pipeline/prepare.js';
import { fileSource } from '../store/source.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { Cursor, type TableColumn } from '../table/cursor.js';
import { compareRtrees, type RtreeComparison } from './rtrees.js';
import { generateTable, SYNTHETIC_TABLES, type SyntheticTable } from './synthetic.js';

export interface IndexComparison {
  /** Null if the key holds text, or there is none to pick. */
  rtree: RtreeComparison | null;
}

export interface SyntheticIndexComparison {
  rtree: (SyntheticTable & RtreeComparison)[];
}

const PAGE_SIZE = 4096;
const CACHE_BUDGET = { pages: 16 * 1024 * 1024, tables: 48 * 1024 * 1024 };
const COORDINATE_NAMES = [/(?<![a-z])(lat|latitude|x)(?![a-z])/i, /(?<![a-z])(lon|lng|longitude|y)(?![a-z])/i];

/** Compresses the table into a temporary file, and opens that. */
export function withCursor<T>(input: string | Uint8Array, use: (cursor: Cursor) => Promise<T>): Promise<T> {
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'table.frpage');
    const { rows } = await compress(input, path, { level: 'fast' });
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

export function compareIndexes(
  path: string,
  { key, pageSize = PAGE_SIZE }: { key?: readonly string[]; pageSize?: number },
): Promise<IndexComparison> {
  checkSettings({ pageSize });
  return withCursor(path, async (cursor) => {
    const names = cursor.columns.map(({ name }) => name);
    const table = indexedTable(cursor, key ? resolveKey(key, names) : pickCoordinates(cursor.columns));
    const suits = table.key.length > 0 && table.key.flat().every(({ type }) => type !== 'text');
    return { rtree: suits ? await compareRtrees(table, pageSize) : null };
  });
}

/** The R-trees have every column in the key. */
export async function compareIndexesOnSynthetic(): Promise<SyntheticIndexComparison> {
  const rtree: SyntheticIndexComparison['rtree'] = [];
  for (const shape of SYNTHETIC_TABLES) {
    const { text, names } = generateTable(shape);
    const key = names.map((_, column) => [column]);
    const comparison = await withCursor(text, (cursor) => compareRtrees(indexedTable(cursor, key), shape.pageSize));
    rtree.push({ ...shape, ...comparison });
  }
  return { rtree };
}
