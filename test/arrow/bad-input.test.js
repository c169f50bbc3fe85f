import * as arrow from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { makeField } from '../../dist/arrow/field.js';
import { FrcError } from '../../dist/errors.js';
import { IpcWriter } from '../../dist/export/arrow/ipc-writer.js';
import { openTyped } from '../../dist/ingest/arrow/open.js';
import { openInput } from '../../dist/ingest/input.js';
import { extracted, listOf, pack, tableOf } from '../support/files.js';
import { seeded } from '../support/random.js';
import { fixture, generatedTable, ipcOf } from './tables.js';

const stream = ipcOf(generatedTable(1, 5).select(['id', 'word', 'label', 'lists', 'point']), 'stream');
const parquet = await extracted(await tableOf(stream), { format: 'parquet' });

/** The rows that are read, or the kind of frc's error. Any other error fails the test. */
async function outcome(bytes) {
  const input = await openInput(bytes);
  try {
    if (input.format === undefined) return 'text';
    const batches = await listOf((await openTyped(input)).batches);
    return batches.reduce((sum, { rows }) => sum + rows, 0);
  } catch (error) {
    if (error instanceof FrcError) return error.kind;
    throw error;
  }
}

describe.each([
  ['a stream', stream, [0, 5]],
  ['an LZ4 file', fixture('rare-types.feather'), []],
  ['a zstd stream', fixture('rare-types.arrows'), [0, 3]],
  ['Parquet', parquet, []],
])('%s', (_, bytes, rowsBetweenMessages) => {
  test('is truncated wherever it is cut, unless that is between the messages of a stream', async () => {
    const outcomes = new Set();
    for (let length = 12; length < bytes.length; length += length % 40 === 0 ? 3 : 8 - (length % 8))
      outcomes.add(await outcome(bytes.subarray(0, length)));
    expect(outcomes).toEqual(new Set(['truncated', ...rowsBetweenMessages]));
  });

  test('reads, or fails with an error of frc, whatever byte is changed', async () => {
    const random = seeded(bytes.length);
    const outcomes = new Set();
    for (let at = 12; at < bytes.length; at += 1 + random.below(16)) {
      const changed = Buffer.from(bytes);
      changed[at] ^= random.pick([1, 4, 0x10, 0x80, 0xff]);
      outcomes.add(await outcome(changed));
    }
    expect(outcomes).toContain('corrupt');
  });
});

test('a type that frc cannot store is refused by its column', async () => {
  const odd = makeField('list', { name: 'sizes', children: [makeField('int', { bits: 24 })] });
  await expect(pack(new IpcWriter({ fields: [odd], metadata: [] }, false).begin())).rejects.toThrow(
    /^the input: column "sizes" has the type int with/,
  );
});

test('an index past its dictionary names the column', async () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
  const city = arrow.makeVector(
    arrow.makeData({ type, data: Int8Array.of(1), dictionary: arrow.vectorFromArray(['Oslo'], new arrow.Utf8()) }),
  );
  await expect(pack(ipcOf(new arrow.Table({ city })))).rejects.toThrow(
    /an index lies outside its dictionary, in column "city"/,
  );
});

test('a second stream after the first is not dropped', async () => {
  await expect(pack(Buffer.concat([stream, stream]))).rejects.toThrow(/more follows the end of the stream/);
});

test('a row past the limit names its largest column', async () => {
  const blob = arrow.vectorFromArray([new Uint8Array(17 * 2 ** 20)], new arrow.Binary());
  await expect(pack(ipcOf(new arrow.Table({ blob })))).rejects.toThrow(/more than 32 MiB.*"blob"/);
});

test('a type that Parquet lacks is refused by its column', async () => {
  const table = await tableOf(fixture('rare-types.arrows'));
  await expect(extracted(table, { format: 'parquet' })).rejects.toThrow(/column "either" holds union values/);
  await expect(extracted(table, { format: 'parquet', columns: ['far'] })).rejects.toThrow(/cannot hold .*"far"/);
});
