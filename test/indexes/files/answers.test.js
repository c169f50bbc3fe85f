import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileFilter, filterOf } from '../../../dist/query/filter.js';
import { IndexAnswers } from '../../../dist/table/index-answers.js';
import { RowReader } from '../../../dist/table/row-reader.js';
import { conditionMaker } from '../../query/conditions.js';
import { cursorOf, matchingRows } from '../../query/filtering.js';
import { csvOf } from '../../support/files.js';
import { seeded, times } from '../../support/random.js';
import { indexedFile, opened } from './indexed.js';

const random = seeded(6);
const column = (make) => times(1500, (row) => (random() < 0.05 ? null : make(row)));
const COLUMNS = {
  shop: column(() => random.pick(['n', 'e', 's', 'w'])),
  size: column(() => random.below(6)),
  price: column(() => ((random.below(900) - 200) / 4).toFixed(2)),
  at: column(() => `10:${10 + random.below(50)}:${10 + random.below(50)}`),
  ratio: column(() => ((random() - 0.5) * 1e30).toExponential()),
};
/** Each column's values as a query holds them. */
const SCALARS = [
  String,
  BigInt,
  (text) => BigInt(text.replace('.', '')),
  (text) => BigInt(Date.parse(`1970-01-01T${text}Z`)) * 1_000_000n,
  Number,
].map((read, at) => Object.values(COLUMNS)[at].map((cell) => (cell === null ? null : read(cell))));
const INDEXES = [
  ...['shop', 'size'].map((name) => ({ kind: 'bitmap', key: [name] })),
  { kind: 'bitsliced', key: ['price'] },
  ...[['shop', 'price'], ['at'], ['ratio']].map((key) => ({ kind: 'btree', key, pageSize: 256 })),
];
const ascending = (a, b) => (a < b ? -1 : Number(a > b));
const MODELS = {
  count: (values) => BigInt(values.length),
  sum: (values) => (values.length === 0 ? null : values.reduce((sum, value) => sum + value)),
  min: (values) => values.toSorted(ascending)[0] ?? null,
  max: (values) => values.toSorted(ascending).at(-1) ?? null,
};

async function prepared(options) {
  const path = await indexedFile(csvOf(COLUMNS), { level: 'fast', pageSize: 1024, ...options }, INDEXES);
  const cursor = cursorOf(readFileSync(path));
  const conditionOf = async (where) => (await compileFilter(cursor, { where })).condition;
  return { table: await opened(path), cursor, conditionOf, answers: await IndexAnswers.open(cursor) };
}

test('the aggregates that indexes give are those of the rows', async () => {
  const { table, cursor, conditionOf, answers } = await prepared();
  const rows = times(table.rowCount, (row) => table.rowSync(row));
  const makers = [[0, 1, 2], [0, 2], [3], [4]].map((some) =>
    conditionMaker(
      random,
      some.map((at) => table.columns[at]),
      rows,
    ),
  );
  const answered = [];
  for (const where of ['true', "shop = 'e'", ...times(160, () => random.pick(makers)())]) {
    const [condition, kept] = [
      where === 'true' ? undefined : await conditionOf(where),
      await matchingRows(cursor, where),
    ];
    expect(answers.aggregate({ name: 'count' }, condition)?.run() ?? BigInt(kept.length), where).toBe(
      BigInt(kept.length),
    );
    for (const [name, model] of Object.entries(MODELS)) {
      for (const [column, scalars] of SCALARS.entries()) {
        const answer = answers.aggregate({ name, column }, condition);
        if (answer === undefined) continue;
        answered.push(name);
        expect(answer.run(), `${name} of ${column} where ${where}`).toBe(
          model(kept.map((row) => scalars[row]).filter((value) => value !== null)),
        );
      }
    }
  }
  for (const name of Object.keys(MODELS)) expect(answered.filter((other) => other === name).length).toBeGreaterThan(15);
});

test('counts, sums and extremes read no data page', async () => {
  const { cursor, conditionOf, answers } = await prepared();
  const asked = [
    [{ name: 'count' }, "(shop = 'n' or size > 3) and price < 20", ['shop_bitmap', 'size_bitmap', 'price_bitsliced']],
    [{ name: 'sum', column: 2 }, 'size = 2', ['price_bitsliced', 'size_bitmap']],
    [{ name: 'max', column: 2 }, "shop = 'w'", ['shop_price_btree']],
  ];
  for (const [aggregate, where, names] of asked) {
    const answer = answers.aggregate(aggregate, await conditionOf(where));
    expect([answer.names.toSorted(), answer.run() > 0n]).toEqual([names.toSorted(), true]);
  }
  expect(cursor.file.pages.pagesRead).toBe(0);
});

test.each([false, true])(
  'a scan of a B-tree bounds the first rows of an order (descending: %s)',
  async (descending) => {
    const { cursor, conditionOf, answers } = await prepared();
    for (const [column, where] of [
      [0, 'true'],
      [2, "shop = 's'"],
      [3, "at < '10:30:00'"],
      [4, 'true'],
    ]) {
      const [scalars, condition] = [SCALARS[column], where === 'true' ? undefined : await conditionOf(where)];
      const kept = await matchingRows(cursor, where);
      const values = kept
        .map((row) => scalars[row])
        .filter((value) => value !== null)
        .sort(ascending);
      const reader = new RowReader(cursor, filterOf(cursor, answers.leading(column, descending, 7, condition).run()));
      const views = reader.read([{ start: 0, end: 1500 }], 2048, ({ first, rows, slots }) =>
        times(rows, (row) => first + (slots?.[row] ?? row)),
      );
      const passing = new Set([...views].flat());
      const leads = (value) => value === null || (descending ? value >= values.at(-7) : value <= values[6]);
      expect(kept.filter((row) => passing.has(row))).toEqual(kept.filter((row) => leads(scalars[row])));
      expect(answers.leading(column, descending, 5000, condition).run()).toBeUndefined();
    }
    expect(answers.leading(2, descending, 7)).toBeUndefined();
  },
);
