import * as arrow from 'apache-arrow';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '../../dist/index.js';
import { compressRecordBatches, recordBatches } from '../../dist/record-batches.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, listOf, tableOf } from '../support/files.js';
import { times } from '../support/random.js';
import { arrowOf, contentsOf, generatedTable } from './tables.js';

async function compressed(batches, options) {
  const path = scratchFolder()('t.frpage');
  await compressRecordBatches(batches, path, options);
  const table = await open(path);
  onTestFinished(() => table.close());
  return table;
}

function cities(indexes, entries) {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
  const dictionary = arrow.vectorFromArray(entries, new arrow.Utf8());
  return new arrow.RecordBatch({ city: arrow.makeData({ type, data: Int8Array.from(indexes), dictionary }) });
}

const dictionariesOf = (batches) =>
  batches.map(
    ({
      data: {
        children: [{ values, length, dictionary }],
      },
    }) => [[...values.subarray(0, length)], [...dictionary]],
  );

test('a table goes in, and its record batches come out', async () => {
  const original = generatedTable(1, 300);
  const batches = await listOf(recordBatches(await compressed(original)));
  expect(contentsOf(new arrow.Table(batches))).toEqual(contentsOf(original));
});

test.each([{}, { order: 'btree', key: ['city'] }])(
  'replaced dictionaries keep every entry and index, with %j',
  async (options) => {
    const given = [
      [
        [1, 0],
        ['Oslo', 'Lima', 'unused'],
      ],
      [
        [2, 1, 0],
        ['Bern', null, 'Bern'],
      ],
    ];
    const table = await compressed(
      given.map((batch) => cities(...batch)),
      options,
    );
    expect(dictionariesOf(await listOf(recordBatches(table)))).toEqual(given);
    const merged = await arrowOf(table, { format: 'arrow' });
    expect([...merged.getChild('city')]).toEqual(['Lima', 'Oslo', 'Bern', null, 'Bern']);
    expect([...merged.getChild('city').data[0].dictionary]).toEqual(['Oslo', 'Lima', 'unused', 'Bern']);
  },
);

test('dictionaries that fill several blocks come back, and are refused as one where the indexes are too narrow', async () => {
  const given = times(24, (batch) => [[99, batch], times(100, (entry) => `${batch} ${entry} `.padEnd(1000, '.'))]);
  const table = await compressed(
    given.map((batch) => cities(...batch)),
    { segmentBytes: 5000 },
  );
  expect(dictionariesOf(await listOf(recordBatches(table)))).toEqual(given);
  expect((await table.verify()).problems).toEqual([]);
  await expect(extracted(table, { format: 'arrow' })).rejects.toThrow(/too many entries for 8-bit indexes.*"city"/);
});

test('batches of another schema, other things, and none at all are refused', async () => {
  const [numbers] = arrow.tableFromArrays({ city: Int8Array.of(1) }).batches;
  await expect(compressed([cities([0], ['Oslo']), numbers])).rejects.toThrow(/has the columns city: Int8, not/);
  await expect(compressed([{}])).rejects.toThrow(/must give/);
  await expect(compressed([])).rejects.toThrow(/no record batches/);
});

test('a table from CSV gives batches of the selected rows, or its error', async () => {
  const table = await tableOf('a,b\n1,x\n2,y\n');
  const [batch] = await listOf(recordBatches(table, { columns: ['a'], where: "b = 'y'" }));
  expect(batch.toArray().map(({ a }) => a)).toEqual([2n]);
  await expect(listOf(recordBatches(table, { columns: ['c'] }))).rejects.toMatchObject({ kind: 'not-found' });
});
