// An R-tree's size and the index pages that it reads, beside those of the same tree uncompressed.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { IndexedTable, Search } from '../indexes/kind.js';
import type { RowSet } from '../indexes/row-set.js';
import type { Entry } from '../indexes/rtree/box.js';
import { tableEntries } from '../indexes/rtree/build.js';
import { rtree } from '../indexes/rtree/index.js';
import { type Shape, shapeOf } from '../indexes/rtree/shape.js';
import { Workspace } from '../order/workspace.js';
import { MemoryIndex } from './memory-index.js';
import { PlainRtree, type Window } from './plain-rtree.js';
import { keyQueryOf, type QuerySet, querySets } from './rtree-queries.js';

const PACKINGS = ['gbpack', 'str'] as const;
type Packing = (typeof PACKINGS)[number];
type ForTrees<T> = Record<'uncompressed' | Packing, T>;

/** Means for one query. */
export interface RtreeReads extends Omit<QuerySet, 'windows'> {
  rows: number;
  pagesRead: ForTrees<number>;
  /** Rows that the lossy tree offers, and that a check against the table would drop. */
  falseCandidates: Record<Packing, number>;
}

export interface RtreeComparison {
  rows: number;
  key: string[];
  pageSize: number;
  bits: number;
  trees: ForTrees<{ bytes: number; pages: number }>;
  queries: RtreeReads[];
}

/** The uncompressed tree is held in memory, so a larger table is measured on its start. */
const MAX_ROWS = 500_000;

function startOf(table: IndexedTable): IndexedTable {
  const { key, idLimit, sorted } = table;
  const rowCount = Math.min(table.rowCount, MAX_ROWS);
  return { key, idLimit, sorted, rowCount, batches: () => table.batches({ start: 0, end: rowCount }) };
}

async function buildTree(table: IndexedTable, pageSize: number, packing: Packing) {
  const workspace = new Workspace();
  const index = new MemoryIndex(table, { pageSize, packing }, workspace);
  const reader = rtree.open(index.context, await rtree.build(index.context).finally(() => workspace.close()));
  const shape = shapeOf(index.context);
  const search = (window: Window) =>
    index.counting(() => (reader.search(keyQueryOf(window, shape)) as Search).run() as RowSet);
  return { shape, search, size: { bytes: index.bytes, pages: index.pages } };
}

/** The table must have rows. */
export async function compareRtrees(
  whole: IndexedTable,
  pageSize: number,
  makeQueries: (rows: readonly Entry[], shape: Shape) => QuerySet[] = querySets,
): Promise<RtreeComparison> {
  rtree.checkKey(whole);
  const table = startOf(whole);
  const trees = { gbpack: await buildTree(table, pageSize, 'gbpack'), str: await buildTree(table, pageSize, 'str') };
  const { shape } = trees.gbpack;
  const rows = [...tableEntries(table, shape)].flat();
  const plain = new PlainRtree(rows, shape);

  const offered = new Uint8Array(table.idLimit);
  const queries: RtreeReads[] = [];
  for (const { windows, ...label } of makeQueries(rows, shape)) {
    // A signal is heard only between turns.
    await nextTurn();
    const wanted = windows.map((window) => plain.search(window));
    const mean = (countOf: (query: number) => number): number =>
      windows.reduce((sum, _, query) => sum + countOf(query), 0) / windows.length;
    const [gbpack, str] = PACKINGS.map((packing) => {
      const found = windows.map(trees[packing].search);
      for (const [query, { result }] of found.entries()) {
        offered.fill(0);
        for (const id of result.ids()) offered[id] = 1;
        if (!wanted[query].ids.every((id) => offered[id] === 1)) throw new Error('a compressed R-tree misses a row');
      }
      return {
        pages: mean((at) => found[at].pagesRead),
        extra: mean((at) => found[at].result.size - wanted[at].ids.length),
      };
    });
    queries.push({
      ...label,
      rows: mean((at) => wanted[at].ids.length),
      pagesRead: { uncompressed: mean((at) => wanted[at].pagesRead), gbpack: gbpack.pages, str: str.pages },
      falseCandidates: { gbpack: gbpack.extra, str: str.extra },
    });
  }
  return {
    rows: table.rowCount,
    key: table.key.map((edges) => edges.map(({ name }) => name).join('/')),
    pageSize,
    bits: shape.bits,
    trees: { uncompressed: { bytes: plain.bytes, pages: plain.pages }, gbpack: trees.gbpack.size, str: trees.str.size },
    queries,
  };
}
