import { isAddress } from '../address.js';
import { checkIndexOptions, DEFAULT_INDEX_PAGE_SIZE } from '../edit/index-options.js';
import { FrcError } from '../errors.js';
import { BlockCache } from '../indexes/block-cache.js';
import { btree, uncompressedBtree } from '../indexes/btree/index.js';
import { indexedTable } from '../indexes/indexed-table.js';
import type { IndexedTable, IndexKind, WritingContext } from '../indexes/kind.js';
import { keyStatistics } from '../indexes/statistics.js';
import { resolveKey } from '../order/key-names.js';
import { checkMemory } from '../order/memory.js';
import { Workspace } from '../order/workspace.js';
import { blockLength } from '../store/block.js';
import { withCursor } from './any-table.js';
import { completeFigures, modelOfFigures, modelOfStatistics } from './index-inputs.js';
import { predictSizes } from './index-model.js';
import type { IndexEstimate, IndexEstimateOptions, KeyEstimate, KeyFigures } from './index-types.js';

/** Builds the tree, and keeps only the sum of its blocks' lengths. They are placed as if from `start` on. */
async function simulate(kind: IndexKind, context: Omit<WritingContext, 'write'>, start: number): Promise<number> {
  let end = start;
  await kind.build({
    ...context,
    write(payload) {
      const place = { offset: end, length: blockLength(payload) };
      end += place.length;
      return place;
    },
  });
  return end - start;
}

async function estimateKey(
  table: IndexedTable,
  exact: boolean,
  context: Omit<WritingContext, 'write' | 'table'>,
  start: number,
): Promise<KeyEstimate> {
  btree.checkKey(table);
  const statistics = keyStatistics(table);
  const { rows, distinct, keyBytes, clusterRatio } = statistics;
  // A tree over sorted pages needs no sort, so it is as quick to lay out as to predict.
  const simulated = exact || table.sorted;
  const sizes = simulated
    ? {
        bytes: await simulate(btree, { ...context, table }, start),
        uncompressedBytes: await simulate(uncompressedBtree, { ...context, table }, start),
      }
    : predictSizes(modelOfStatistics(statistics), context.settings.pageSize);
  const key = table.key.map(([{ name }]) => name);
  return { key, ...sizes, exact: simulated, rows, distinct, keyBytes, clusterRatio };
}

/** Predicts the size of a B-tree on a table, or on a key that is described by figures. */
export async function estimateIndex(
  input: string | KeyFigures,
  options: IndexEstimateOptions = {},
): Promise<IndexEstimate> {
  if (!isAddress(input)) return estimateIndexHere(input, options);
  const { Caller, dataOf } = await import('../table/hosted/caller.js');
  const module = new URL('./index-host.js', import.meta.url);
  const caller = await Caller.open<IndexEstimate>(module, [input, dataOf(options)], options.signal);
  await caller.close();
  return caller.shape;
}

export async function estimateIndexHere(
  input: string | KeyFigures,
  options: IndexEstimateOptions,
): Promise<IndexEstimate> {
  const { key, exact = false, pageSize = DEFAULT_INDEX_PAGE_SIZE, memory, ...reading } = options;
  checkIndexOptions({ key: key ?? [], pageSize });
  checkMemory(memory);
  if (typeof input !== 'string') {
    if (key || exact) throw new FrcError('usage', `${key ? 'a key' : 'an exact estimate'} needs a table, not figures`);
    const figures = completeFigures(input);
    return { indexes: [{ key: [], ...predictSizes(modelOfFigures(figures), pageSize), exact, ...figures }] };
  }
  return withCursor(input, reading, async (cursor) => {
    const names = cursor.columns.map(({ name }) => name);
    const workspace = new Workspace(memory, reading.signal);
    const context = { settings: { pageSize }, blocks: new BlockCache(cursor.file.blocks), workspace };
    try {
      const indexes: KeyEstimate[] = [];
      for (const columns of key ? [resolveKey(key, names)] : names.map((_, column) => [[column]])) {
        indexes.push(await estimateKey(indexedTable(cursor, columns), exact, context, cursor.file.blocks.end));
        await workspace.pause();
      }
      return { indexes };
    } finally {
      workspace.close();
    }
  });
}
