// Filters as users reach them: through a table, in every order of storage.
import { expect, test } from 'vitest';
import { open } from '../../dist/index.js';
import { extracted, listOf, pack } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { conditionMaker } from './conditions.js';
import { cursorOf, runFilter } from './filtering.js';
import { variedTable } from './tables.js';

const SEEDS = times(Number(process.env.FUZZ_SEEDS ?? 1), (seed) => seed);
const ORDERS = [
  ['input', undefined],
  ['btree', ['word', 'late']],
  ['btree', ['boolean_', 'widening']],
  ['btree', ['drifting', 'timestamp_']],
  ['btree', ['float_', 'huge']],
  ['gbpack', ['rising', 'money']],
];

async function idsOf(table, selection) {
  const lines = await extracted(table, { ...selection, columns: ['id'], header: false });
  const batches = await listOf(table.scan({ ...selection, columns: ['id'] }));
  const ids = lines.toString().split('\n').slice(0, -1).map(Number);
  expect(batches.flatMap(({ columns }) => [...columns[0].values]).sort((a, b) => a - b)).toEqual(ids);
  return ids;
}

test.each(ORDERS.flatMap(([order, key]) => SEEDS.map((seed) => [order, key, seed])))(
  'extract and scan find the same rows in %s order by %j, with seed %i',
  async (order, key, seed) => {
    const random = seeded(seed + String(key).length);
    const text = variedTable(random, 600);
    const options = { level: 'fast', pageSize: 2048, segmentBytes: text.length >> 2 };
    const unsorted = (await pack(text, options)).file;
    const table = await open((await pack(text, { ...options, order, key })).file);
    const rows = times(table.rowCount, (row) => table.rowSync(row));
    const columns = table.columns.filter(({ name }) => key?.includes(name) ?? true);
    const [cursor, makeCondition] = [cursorOf(unsorted), conditionMaker(random, columns, rows)];
    const check = async (criteria) => {
      const expected = (await runFilter(cursor, criteria, { shortcuts: false })).rows;
      expect(await idsOf(table, criteria), criteria.where).toEqual(expected);
      return expected;
    };

    for (const where of times(25, () => makeCondition())) await check({ where });
    for (const row of times(15, () => random.pick(rows))) {
      const names = (key ?? ['word', 'code']).slice(0, 1 + random.below(2));
      expect(await check({ key: Object.fromEntries(names.map((name) => [name, row[name]])) })).toContain(row.id);
    }
  },
);
