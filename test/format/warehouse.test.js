import { expect, it } from 'vitest';
import { bitmap } from '../../dist/indexes/bitmap/index.js';
import { bitmapJoin } from '../../dist/indexes/bitmap-join/index.js';
import { bitsliced } from '../../dist/indexes/bitsliced/index.js';
import { groupset } from '../../dist/indexes/groupset/index.js';
import { join } from '../../dist/indexes/join/index.js';
import { projection } from '../../dist/indexes/projection/index.js';
import { COLUMNS } from '../indexes/conformance.js';
import { ModelTable } from '../indexes/model.js';
import { built, drawRows } from '../indexes/warehouse.js';
import { readGroupedRows, readIndexedRows } from './reader/warehouse.js';

const KINDS = { bitmap, bitsliced, projection, groupset, join, 'bitmap-join': bitmapJoin };

/** An index of several levels over several segments, which has lost some rows and gained others. */
async function changed(kind, names, options) {
  const columns = names.map((name) => COLUMNS[name]);
  const spread = (id) => id + 70_000 * Math.floor(id / 500);
  const settings = { pageSize: 200 };
  const { table, context, state } = await built(KINDS[kind], columns, drawRows(columns, 1500), {
    spread,
    settings,
    ...options,
  });
  const edits = new Map(table.rows.filter(({ id }) => id % 9 === 0).map(({ id }) => [id, null]));
  const after = await KINDS[kind].update(context, state, table.change(edits, drawRows(columns, 20)));
  return { rows: table.rows, stored: [after, ({ offset }) => context.blocks.payloads.get(offset)] };
}

const byId = (rows) => rows.sort(([left], [right]) => left - right);

it.each([
  ['bitmap', 'flag'],
  ['bitmap', 'text'],
  ['bitsliced', 'many'],
  ['bitsliced', 'wide'],
  ['projection', 'day'],
  ['projection', 'word'],
  ['projection', 'long'],
  ['projection', 'double'],
])('reads a %s index of %s values as the format page says', async (kind, name) => {
  const { rows, stored } = await changed(kind, [name]);
  expect(byId(readIndexedRows(kind, ...stored))).toEqual(rows.map(({ id, values }) => [id, values[0]]));
});

it.each(['join', 'bitmap-join'])('reads the references of a %s index', async (kind) => {
  const keys = [3n, -2n, 0n, 1n];
  const referenced = new ModelTable(
    [[COLUMNS.few]],
    keys.map((key) => [key]),
  );
  const { rows, stored } = await changed(kind, ['few'], { referenced });
  expect(byId(readIndexedRows(kind, ...stored))).toEqual(
    rows.map(({ id, values: [key] }) => [id, key === null ? null : BigInt(keys.indexOf(key))]),
  );
});

it('reads the groups of a groupset index', async () => {
  const { rows, stored } = await changed('groupset', ['word', 'day'], { sorted: true });
  expect(readGroupedRows(...stored)).toEqual(rows.map(({ values }) => values));
});
