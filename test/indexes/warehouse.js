// What the kinds that share src/indexes/warehouse/ promise beyond the conformance suite.
import { expect, it } from 'vitest';
import { seeded, times } from '../support/random.js';
import { COLUMNS } from './conformance.js';
import { contextOf, idsOf, ModelTable, meets } from './model.js';

export const casesOf = (names) => names.map((name) => ({ name, key: [[COLUMNS[name]]] }));

/** `spread` gives each row another id. */
export async function built(kind, columns, rows, { sorted, spread, ...options } = {}) {
  const key = columns.map(({ type, scale }, at) => [{ name: `c${at}`, type, scale }]);
  const table = new ModelTable(key, rows, sorted);
  if (spread) {
    for (const row of table.rows) row.id = spread(row.id);
    table.idLimit = table.rows.reduce((limit, { id }) => Math.max(limit, id + 1), 0);
  }
  const context = contextOf(table, options);
  const state = await kind.build(context);
  return { table, context, state, reader: kind.open(context, state) };
}

export function drawRows(columns, count, random = seeded(1)) {
  return times(count, () => columns.map(({ draw }) => draw(random)));
}

export function expectFinds({ table, reader }, query) {
  const wanted = table.rows.filter((row) => meets(query, row)).map(({ id }) => id);
  expect(idsOf(table, reader.search(query).run()).join()).toBe(wanted.sort((a, b) => a - b).join());
}

export function changesCheaply(kind, names, options = {}) {
  const settings = { pageSize: 256 };

  it.each(names)('writes a few blocks for one changed row of %s values', async (name) => {
    const [random, columns] = [seeded(7), [COLUMNS[name]]];
    let { table, context, state } = await built(kind, columns, drawRows(columns, 6000), { settings, ...options });
    for (let trial = 0; trial < 5; trial++) {
      const before = context.blocks.payloads.size;
      const change = table.change(new Map([[random.below(6000), drawRows(columns, 1, random)[0]]]));
      state = await kind.update(context, state, change);
      expect(context.blocks.payloads.size - before).toBeLessThanOrEqual(12);
    }
    await kind.open(context, state).check(context.workspace);
  });

  it.each(names)('makes no block larger by deleting %s values', async (name) => {
    const [random, columns] = [seeded(8), [COLUMNS[name]]];
    let { table, context, state } = await built(kind, columns, drawRows(columns, 400), { settings, ...options });
    const lengths = () => new Map([...kind.open(context, state).blocks()].map((at) => [at.offset, at.length]));
    while (table.rowCount > 0) {
      const before = lengths();
      state = await kind.update(context, state, table.change(new Map([[random.pick(table.rows).id, null]])));
      const after = lengths();
      // Both are one path from the root down.
      const fresh = [...after].filter(([offset]) => !before.has(offset)).map(([, length]) => length);
      const replaced = [...before].filter(([offset]) => !after.has(offset)).map(([, length]) => length);
      expect(fresh.filter((length, depth) => !(length <= replaced[depth]))).toEqual([]);
    }
  });
}
