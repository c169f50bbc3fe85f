// An R-tree on a model table, whose nodes are seen through the independent reader.
import { rtree } from '../../dist/indexes/rtree/index.js';
import { keyOf } from '../../dist/query/keys.js';
import { readRtree } from '../format/reader/rtree.js';
import { contextOf, ModelTable, rangeOf } from './model.js';

/** `key` has the types of each dimension's columns. Rows and windows hold numbers and nulls. */
export async function plant(key, rows, settings, memory) {
  const types = key.flat();
  const keyAt = (value, at) => (value === null ? null : types[at] === 'double' ? keyOf(value) : BigInt(value));
  const keysOf = (row) => row.map(keyAt);
  const columns = key.map((edges) => edges.map((type) => ({ name: type, type, scale: 0 })));
  const table = new ModelTable(columns, rows.map(keysOf));
  const context = contextOf(table, { settings, memory });
  let state = await rtree.build(context);
  const integral = types.map((type) => type !== 'double');
  const nodes = () => readRtree(state, integral, ({ offset }) => context.blocks.payloads.get(offset));
  const search = (window) => {
    const edge = (value, at, more) => (value === undefined ? value : keyAt(value, at) + more);
    const query = window.map((range, at) => range && [rangeOf(edge(range[0], at, 0n), edge(range[1], at, 1n))]);
    return rtree.open(context, state).search(query);
  };
  return {
    table,
    context,
    nodes,
    search,
    leaves: () => nodes().filter(({ level }) => level === 0),
    find: (window) => [...search(window).run().ids()],
    check: () => rtree.open(context, state).check(context.workspace),
    async change(deleted, inserted = []) {
      const edits = new Map(deleted.map((id) => [id, null]));
      state = await rtree.update(context, state, table.change(edits, inserted.map(keysOf)));
    },
  };
}

export const POINTS = [['exact'], ['exact']];
export const DOUBLES = [['double'], ['double']];
