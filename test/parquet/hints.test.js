// What Parquet has no type for, and holds only through the Arrow schema in its metadata.
import { readFileSync } from 'node:fs';
import { parquetMetadata } from 'hyparquet';
import { expect, test } from 'vitest';
import { findArrowSchema } from '../../dist/parquet/arrow-schema.js';
import { recordBatches } from '../../dist/record-batches.js';
import { arrowOf, jsonOf } from '../arrow/tables.js';
import { extracted, listOf, tableOf } from '../support/files.js';

const fixture = (name, options) =>
  tableOf(readFileSync(new URL(`../../fixtures/arrow/${name}`, import.meta.url)), options);
const footerOf = async (table) => parquetMetadata(new Uint8Array(await extracted(table, { format: 'parquet' })).buffer);

test.each(['polars.parquet', 'polars.arrow'])(
  'the 128-bit integers of %s are numbers, through both formats',
  async (name) => {
    const rows = [
      `{"signed":${-(2n ** 127n)},"unsigned":${2n ** 128n - 1n},"list":[-2,${2n ** 64n}]}`,
      `{"signed":-1,"unsigned":${2n ** 63n},"list":[]}`,
      '{"signed":null,"unsigned":7,"list":null}',
    ];
    for (const options of [{}, { key: ['unsigned'] }]) {
      const table = await fixture(name, options);
      expect(await jsonOf(table)).toEqual(rows);
      for (const format of ['arrow', 'parquet'])
        expect(await jsonOf(await tableOf(await extracted(table, { format })))).toEqual(rows);
    }
  },
);

test('record batches refuse a type that apache-arrow lacks, by its column', async () => {
  await expect(listOf(recordBatches(await fixture('polars.arrow')))).rejects.toThrow(/column "signed" .*128/);
});

test("pyarrow's decimal widths, dictionaries and field ids reach Arrow", async () => {
  const table = await fixture('hints.parquet');
  const { schema, batches } = await arrowOf(table, { format: 'arrow-stream' });
  const [tags, blob, short] = schema.fields;
  expect([String(tags.type), String(blob.type), short.type.bitWidth]).toEqual([
    'List<Dictionary<Int8, Utf8>>',
    'Dictionary<Int8, Binary>',
    32,
  ]);
  expect(short.metadata.get('PARQUET:field_id')).toBe('7');
  expect(batches.flatMap((batch) => [...batch.getChild('tags')].map((list) => list.get(0)))).toEqual(
    Array.from({ length: 200 }, (_, row) => String(row)),
  );
  const again = await tableOf(await extracted(table, { format: 'arrow' }));
  expect((await footerOf(again)).schema.at(-1)).toMatchObject({ name: 'short', field_id: 7 });
});

test('indexes grow when row groups are merged', async () => {
  const table = await fixture('hints.parquet');
  const [tags, blob] = findArrowSchema((await footerOf(table)).key_value_metadata, 3).fields;
  expect([tags.children[0], blob].map(({ dictionary }) => dictionary.index.bits)).toEqual([32, 8]);
  const { schema } = await arrowOf(table, { format: 'arrow' });
  expect(String(schema.fields[0].type)).toBe('List<Dictionary<Int32, Utf8>>');
});
