// A B-tree's size and the index pages that it reads, beside those of the same tree uncompressed.
import { type BTreeReader, btree, uncompressedBtree } from '../indexes/btree/index.js';
import { partsOfKey } from '../indexes/btree/key-ranges.js';
import { AFTER_PARTS, type Part, partAt } from '../indexes/key-part.js';
import type { IndexedTable, IndexKind, KeyQuery } from '../indexes/kind.js';
import { keyStatistics } from '../indexes/statistics.js';
import { Workspace } from '../order/workspace.js';
import { MemoryIndex } from './memory-index.js';
import { repeatableRandom } from './synthetic.js';

export interface BtreeFigures {
  bytes: number;
  pages: number;
  /** Means for one query: a whole key, and a range of the first column that holds about 1% of the rows. */
  pagesRead: { point: number; range: number };
}

export interface BtreeComparison {
  rows: number;
  key: string[];
  pageSize: number;
  distinct: number;
  clusterRatio: number;
  trees: Record<'uncompressed' | 'compressed', BtreeFigures>;
}

const SAMPLED_KEYS = 500;
const QUERIES = 50;
const RANGE_KEYS = SAMPLED_KEYS / 100;

/** The keys of random rows, ascending. */
function sampleKeys(table: IndexedTable): Part[][] {
  const random = repeatableRandom();
  const keys = Array.from({ length: SAMPLED_KEYS }, () => {
    const start = Math.floor(random() * table.rowCount);
    const [{ columns }] = table.batches({ start, end: start + 1 });
    return columns.map((column) => partAt(column, 0)).join('');
  });
  return keys.sort().map(partsOfKey);
}

function queriesOf(keys: readonly Part[][]): Record<'point' | 'range', KeyQuery[]> {
  const starts = Array.from({ length: QUERIES }, (_, query) => (query * SAMPLED_KEYS) / QUERIES);
  return {
    point: starts.map((at) => keys[at].map((start) => [{ start, end: AFTER_PARTS, point: true }])),
    range: starts.map((at) => {
      const [[start], [end]] = [keys[at], keys[at + RANGE_KEYS]];
      return [[{ start, end, point: start === end }]];
    }),
  };
}

async function measure(kind: IndexKind<BTreeReader>, table: IndexedTable, pageSize: number, keys: readonly Part[][]) {
  const workspace = new Workspace();
  const index = new MemoryIndex(table, { pageSize }, workspace);
  const state = await kind.build(index.context).finally(() => workspace.close());
  let rows = 0;
  const [point, range] = Object.values(queriesOf(keys)).map((queries) => {
    let pages = 0;
    for (const query of queries) {
      // A new reader has none of the inner nodes.
      pages += index.counting(() => {
        for (const { ids } of kind.open(index.context, state).scan(query)) rows += ids.length;
      }).pagesRead;
    }
    return pages / QUERIES;
  });
  return { rows, figures: { bytes: index.bytes, pages: index.pages, pagesRead: { point, range } } };
}

/** The table must have rows. */
export async function compareBtrees(table: IndexedTable, pageSize: number): Promise<BtreeComparison> {
  const keys = sampleKeys(table);
  const plain = await measure(uncompressedBtree, table, pageSize, keys);
  const packed = await measure(btree, table, pageSize, keys);
  if (plain.rows !== packed.rows) throw new Error('a compressed B-tree finds other rows');
  const { rows, distinct, clusterRatio } = keyStatistics(table);
  const key = table.key.map(([{ name }]) => name);
  return {
    rows,
    key,
    pageSize,
    distinct,
    clusterRatio,
    trees: { uncompressed: plain.figures, compressed: packed.figures },
  };
}

/** The cluster ratios of the paper's three indexes whose size is mostly their RID lists. */
export const CLUSTER_RATIOS = [0.01, 0.38, 0.99];
const CLUSTERED = { rows: 200_000, keys: 500 };

/** One column, in which a row repeats the key of the row before with this probability. */
export function generateClustered(ratio: number): Uint8Array {
  const random = repeatableRandom();
  let key = 0;
  const keys = Array.from({ length: CLUSTERED.rows }, () => {
    if (random() >= ratio) key = Math.floor(random() * CLUSTERED.keys);
    return key;
  });
  return Buffer.from(`key\n${keys.join('\n')}\n`);
}
