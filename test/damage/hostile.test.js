// Files that are made to exhaust a reader, or to direct it. Each limit of docs/limits.md has its case.
import { readFileSync, writeFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { ByteWriter as ParquetBytes } from 'hyparquet-writer/src/bytewriter.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import { describe, expect, test } from 'vitest';
import { makeField } from '../../dist/arrow/field.js';
import { ByteWriter } from '../../dist/bytes/writer.js';
import { IpcWriter } from '../../dist/export/arrow/ipc-writer.js';
import { createIndex, open } from '../../dist/index.js';
import { unzstdAtMost } from '../../dist/ingest/expansion.js';
import { encodeFooter } from '../../dist/parquet/footer.js';
import { decodeDescription, encodeDescription } from '../../dist/store/description.js';
import { encodeRoot } from '../../dist/store/root.js';
import { fixture, ipcOf } from '../arrow/tables.js';
import { Forgery, packed, unpacked } from '../fuzz/forge.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted, pack } from '../support/files.js';
import { times } from '../support/random.js';
import { blocksOf, repaired, salesText } from './specimens.js';

const { file } = await pack(salesText(40));
const [description, segment] = ['description', 'segment'].map((kind) => blocksOf(file, kind)[0]);
const refusal = (kind, words) => ({ name: 'FrcError', kind, message: expect.stringContaining(words) });

function withRoot(change, original = file) {
  const forgery = new Forgery(original);
  change(forgery.root, forgery);
  return forgery.finish();
}

/** Five levels of nodes that each list one child 256 times. */
function fannedOut(forgery, [leaf], weights) {
  let entry = { ...leaf, weights };
  for (let level = 0; level < 5; level++) {
    const node = new ByteWriter().uint(256);
    for (const number of times(256, () => [entry.offset, entry.length, ...entry.weights]).flat()) node.uint(number);
    entry = { ...forgery.add('node', node.finish()), weights: entry.weights.map((weight) => 256 * weight) };
  }
  return { height: 5, entries: [entry] };
}

describe('a .frpage file', () => {
  const claiming = (method, length) => new ByteWriter().byte(method).uint(length).raw(Buffer.alloc(9)).finish();
  const withSegment = (payload) => new Forgery(file).replace(segment, payload).finish();
  const layoutOf = (...counts) => {
    const out = new ByteWriter().raw(Buffer.alloc(6));
    for (const count of counts) out.uint(count);
    return withSegment(packed(out.raw(Buffer.alloc(100_000)).finish()));
  };
  function manyExtents() {
    const { root } = new Forgery(file);
    const edits = {
      nextSegment: 1,
      nextId: 40,
      nextNumber: 40,
      ended: false,
      ids: root.notes,
      numbers: root.notes,
      tables: [[]],
    };
    const start = new ByteWriter().raw(encodeRoot({ ...root, edits }).subarray(0, -1));
    return new Forgery(file).finish(
      packed(
        start
          .uint(2 ** 23)
          .raw(Buffer.alloc(2 ** 24))
          .finish(),
      ),
    );
  }

  test.each([
    ['a block of over 256 MiB', () => withRoot((root) => (root.description.length = 2 ** 28 + 1)), 'out of range'],
    ['a block past its end', () => withRoot((root) => (root.description.length = 2 ** 28)), 'outside the file'],
    ['over 256 MiB of squeezed data', () => withSegment(claiming(1, 2 ** 28 + 1)), 'out of range'],
    ['over 4 MiB for the slowest codec', () => withSegment(claiming(2, 2 ** 22 + 1)), 'out of range'],
    [
      'over 65,536 columns',
      () => withRoot((root) => (root.evidence = times(65_537, () => root.evidence[0]))),
      'longer than it can be',
    ],
    ['as many in a segment', () => layoutOf(65_537), 'longer than it can be'],
    ['over 1,024 forms in a column', () => layoutOf(2, 1025), 'longer than it can be'],
    ['over 2^23 items in one block', manyExtents, 'longer than it can be'],
    ['a tree of seven levels', () => withRoot((root) => (root.directories.height = 7)), 'out of range'],
    [
      'over 2^20 rows in a page',
      () => withRoot((root) => (root.directories.entries[0].weights[1] = 2 ** 40)),
      'more than the file can hold',
    ],
    [
      'a tree of directories that fans out',
      () => withRoot((root, forgery) => (root.directories = fannedOut(forgery, root.directories.entries, [1, 40, 1]))),
      'more than the file can hold',
    ],
  ])('with %s is refused', async (_, forge, words) => {
    await expect(open(forge()).then(extracted)).rejects.toMatchObject(refusal('corrupt', words));
  });

  test('with a tree of pieces that fans out fails its check', async () => {
    const forged = withRoot(
      (root, forgery) => (root.pieces = fannedOut(forgery, root.pieces.entries, root.pieces.entries[0].weights)),
    );
    expect((await (await open(forged)).verify()).problems).toContainEqual(
      expect.stringContaining('more than the file can hold'),
    );
  });

  test('with a node that lists itself is refused', async () => {
    const forged = withRoot((root, forgery) => {
      const node = new ByteWriter().uint(1).uint(forgery.length).uint(16).uint(1).uint(40).uint(1).finish();
      root.directories = { height: 6, entries: [{ ...forgery.add('node', node), weights: [1, 40, 1] }] };
    });
    await expect(open(forged).then(extracted)).rejects.toMatchObject(refusal('corrupt', 'not the directory block'));
  });

  test('that is all false starts of blocks does not keep a repair searching', async () => {
    const starts = Buffer.alloc(1_000_000, Buffer.of(0xf4, 0, 0, 3, 0));
    const result = await repaired(
      Buffer.concat([file.subarray(0, segment.offset), starts, file.subarray(segment.offset)]),
    );
    expect(result.rows).toBe(40);
  });

  test.each(['/../x', '.csv/../../x', '.\\x', '.csv\0'])('with the extension %j is refused', async (extension) => {
    const forged = encodeDescription({ ...decodeDescription(unpacked(description.payload)), extension });
    await expect(open(new Forgery(file).replace(description, packed(forged)).finish())).rejects.toMatchObject(
      refusal('corrupt', 'the stored extension'),
    );
  });

  test("gets nothing from another file through a join index's path", async () => {
    const path = scratchFolder();
    writeFileSync(path('ids'), (await pack('id\n1\n')).file);
    writeFileSync(path('private'), (await pack('secret\n1\n')).file);
    writeFileSync(path('notes'), 'secret');
    writeFileSync(path('t'), file);
    await createIndex(path('t'), { kind: 'join', key: ['id'], references: { file: path('ids'), column: 'id' } });
    const indexed = readFileSync(path('t'));
    const cases = {
      [path('ids')]: 'not a relative path',
      private: 'has changed',
      notes: 'not a .frpage file',
      '.': 'not a regular file',
    };
    for (const [stored, words] of Object.entries(cases)) {
      writeFileSync(
        path('t'),
        withRoot((root) => (root.indexes[0].references.path = stored), indexed),
      );
      const table = await open(path('t'));
      const [{ setAside }] = await table.indexes().finally(() => table.close());
      expect(setAside).toContain(words);
      expect(setAside).not.toContain('secret');
    }
  });
});

describe('input', () => {
  const schemaOf = (fields) => new IpcWriter({ fields, metadata: [] }, false).begin();
  const flag = makeField('bool', { name: 'flag' });

  /** A zstd frame of runs, which states no length. */
  const zstdRuns = (blocks, windowByte = 0x58) =>
    Buffer.from([
      0x28,
      0xb5,
      0x2f,
      0xfd,
      0,
      windowByte,
      ...times(blocks, (block) => [block + 1 === blocks ? 3 : 2, 0, 0x10, 0]).flat(),
    ]);

  /** One page of a required column of integers. */
  function parquetWith({ values = 1, bytes = 4, codec = 'ZSTD', body = zstdRuns(1) }) {
    const page = new ParquetBytes();
    const data = { field_1: values, field_2: 0, field_3: 3, field_4: 3 };
    serializeTCompactProtocol(page, { field_1: 0, field_2: bytes, field_3: body.length, field_5: data });
    const chunk = Buffer.concat([page.getBytes(), body]);
    const [size, rows] = [BigInt(chunk.length), BigInt(values)];
    const sizes = { total_uncompressed_size: size, total_compressed_size: size, data_page_offset: 4n };
    const meta_data = { type: 'INT32', encodings: ['PLAIN'], path_in_schema: ['n'], codec, num_values: rows, ...sizes };
    const schema = [
      { name: 'root', num_children: 1 },
      { name: 'n', type: 'INT32', repetition_type: 'REQUIRED' },
    ];
    const row_groups = [{ columns: [{ file_offset: 4n, meta_data }], total_byte_size: size, num_rows: rows }];
    return Buffer.concat([Buffer.from('PAR1'), chunk, encodeFooter({ schema, row_groups })]);
  }

  function nested(depth) {
    return depth === 0 ? flag : makeField('list', { name: 'deep', children: [nested(depth - 1)] });
  }

  function arrowBomb() {
    const bytes = Buffer.from(fixture('rare-types.arrows'));
    bytes.writeBigInt64LE(2n ** 30n + 1n, bytes.indexOf(Buffer.of(0x28, 0xb5, 0x2f, 0xfd)) - 8);
    return bytes;
  }

  function longList() {
    const child = arrow.makeData({ type: new arrow.Int8(), data: new Int8Array(2 ** 22 + 1) });
    const type = new arrow.List(new arrow.Field('item', child.type, true));
    const list = arrow.makeData({ type, length: 1, valueOffsets: Int32Array.of(0, child.length), child });
    return ipcOf(new arrow.Table({ list: arrow.makeVector(list) }));
  }

  test('the Parquet that these cases change is sound', async () => {
    expect((await pack(parquetWith({ values: 2 ** 15, bytes: 2 ** 17 }))).rows).toBe(2 ** 15);
  });

  test.each([
    ['over 32,768 typed columns', () => schemaOf(times(32_769, () => flag)), 'limit', 'more than 32768 columns'],
    ['nesting over 64 deep', () => schemaOf([nested(65)]), 'unsupported', 'nested more than 64 deep'],
    ['a list of over 2^22 items', longList, 'limit', 'items'],
    ['an Arrow batch that expands too far', arrowBomb, 'limit', 'over 1 GiB and over 1000 times'],
    [
      'a Parquet page that expands too far',
      () => parquetWith({ bytes: 2 ** 30 + 1 }),
      'limit',
      'over 1 GiB and over 1000 times',
    ],
    ['a Parquet page that hides how far', () => parquetWith({ body: zstdRuns(100_000) }), 'corrupt', 'does not decode'],
    [
      'a Parquet page of over 2^27 values',
      () => parquetWith({ values: 2 ** 27 + 1 }),
      'limit',
      'more than 134217728 values',
    ],
    ['a zstd window of over 128 MiB', () => zstdRuns(1, 0x90), 'limit', 'over 128 MiB'],
  ])('with %s is refused', async (_, make, kind, words) => {
    await expect(pack(make())).rejects.toMatchObject(refusal(kind, words));
  });

  test('zstd frames unpack up to their stated length, and no further', () => {
    const frames = Buffer.concat([zstdRuns(2), zstdRuns(1)]);
    expect(unzstdAtMost(frames, 3 * 2 ** 17).length).toBe(3 * 2 ** 17);
    expect(() => unzstdAtMost(frames, 3 * 2 ** 17 - 1)).toThrow('do not fit');
  });
});
