import { describe, expect, test } from 'vitest';
import { compress, createIndex, open, transaction, vacuum } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { seeded, times } from '../support/random.js';
import { Model, textOf } from './model.js';

const ROUNDS = Number(process.env.FRC_ROUNDS ?? 1);
const ORDERS = {
  input: {},
  btree: { order: 'btree', key: ['city', 'qty'] },
  'btree, order discarded': { order: 'btree', key: ['day'], discardOrder: true },
  gray: { order: 'gray', key: ['city', 'qty', 'day'] },
  gbpack: { order: 'gbpack', key: ['qty', 'price'] },
  'gbpack quality, order discarded': { key: ['city', 'price'], quality: true, discardOrder: true },
  str: { order: 'str', key: ['price', 'day'] },
};

function indexesFor({ order, key }, dimension) {
  const references = { file: dimension, column: 'name' };
  return [
    { kind: 'btree', key: ['day', 'id'] },
    { kind: 'btree', key: ['note'] },
    { kind: 'rtree', key: ['qty', 'price'] },
    { kind: 'bitmap', key: ['city'] },
    { kind: 'bitsliced', key: ['qty'] },
    { kind: 'projection', key: ['price'] },
    { kind: 'join', key: ['city'], references },
    { kind: 'bitmap-join', key: ['city'], references },
    ...(order === 'btree' ? ['btree', 'groupset'].map((kind) => ({ kind, key })) : []),
  ];
}

function ascends(rows, key) {
  const sortable = (value) =>
    value === null ? Infinity : typeof value === 'string' ? Buffer.from(value).toString('hex') : value;
  return rows.every((row, place) => {
    const name = place > 0 && key.find((column) => row[column] !== rows[place - 1][column]);
    return !name || sortable(rows[place - 1][name]) < sortable(row[name]);
  });
}

describe.each(Object.entries(ORDERS).map(([name, options], place) => [name, options, place]))(
  'in %s order',
  (_, options, place) => {
    test.each(times(ROUNDS, (round) => 7 * round + place))(
      'random changes match a model, with every index, seed %i',
      async (seed) => {
        const [random, folder] = [seeded(seed), scratchFolder()];
        const [model, path] = [new Model(random, 900), folder('t.frpage')];
        const level = ['default', 'fast', 'default', 'best'][seed % 4];
        await compress(Buffer.from(textOf(model.rows)), path, {
          ...options,
          level,
          pageSize: 1024,
          segmentBytes: 20_000,
          threads: 1,
        });
        await compress(Buffer.from('name,size\nOslo,1\nLima,2\nTown 7,3\n'), folder('cities.frpage'));
        const indexes = indexesFor(options, folder('cities.frpage'));
        for (const index of indexes) await createIndex(path, { ...index, pageSize: 512 });

        for (let commit = 0; commit < 9; commit++) {
          if (commit === 6) await vacuum(path, { threads: 1 });
          else
            await transaction(path, async (file) => {
              for (let count = random.pick([1, 1, 3]); count > 0; count--) await model.change(file);
            });
          const stored = await model.check(path);
          if (options.order === 'btree') expect(ascends(stored, options.key)).toBe(true);
          if (options.order === 'gray') expect(ascends(stored, ['city'])).toBe(true);
        }
        const table = await open(path);
        const listed = await table.indexes();
        await table.close();
        expect(listed.map(({ kind, setAside }) => [kind, setAside]).sort()).toEqual(
          indexes.map(({ kind }) => [kind, undefined]).sort(),
        );
      },
    );

    test('a table can be emptied and filled again', async () => {
      const [random, folder] = [seeded(place), scratchFolder()];
      const [model, path] = [new Model(random, 300), folder('t.frpage')];
      await compress(Buffer.from(textOf(model.rows)), path, { ...options, pageSize: 1024 });
      await compress(Buffer.from('name,size\nOslo,1\n'), folder('cities.frpage'));
      for (const index of indexesFor(options, folder('cities.frpage'))) await createIndex(path, index);
      expect(await transaction(path, (file) => file.delete({ all: true }))).toEqual({ rows: 300 });
      model.rows = [];
      await model.check(path);
      await vacuum(path);
      await model.check(path);
      const rows = model.newRows(600).map((row) => ({ ...row, price: 1, qty: 1 }));
      await transaction(path, (file) => file.append(Buffer.from(textOf(rows))));
      model.rows = rows;
      await model.check(path);
    });
  },
);
