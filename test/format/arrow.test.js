import { crc32 } from 'node:zlib';
import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { ipcOf } from '../arrow/tables.js';
import { pack } from '../support/files.js';
import { readFile } from './reader/file.js';

test('a file from Arrow has the schema, text, checksum and notes that the pages say', async () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 7);
  const dictionary = arrow.vectorFromArray(['', null, 'a,b'], new arrow.Utf8());
  const table = new arrow.Table({
    n: arrow.vectorFromArray([-2, null, 3], new arrow.Int16()),
    tag: arrow.makeVector(arrow.makeData({ type, data: Int8Array.of(2, 1, 0), dictionary })),
  });
  const { original, description, segments, notes } = readFile((await pack(ipcOf(table, 'stream'))).file);
  expect(original.toString()).toBe('n,tag\n-2,"a,b"\n,\n3,""\n');
  expect(description.typed.source).toBe(2);
  const { fields } = arrow.Message.decode(description.typed.schema).header();
  expect(fields.map(String)).toEqual([': Int16', ': Dictionary<Int8, Utf8>']);
  expect(description.names).toEqual(['n', 'tag']);
  const values = ['010001', 'feff00000300', '010001', '00000000030000000300000003000000', '612c62'];
  expect(segments[0].crc).toBe(crc32(Buffer.from(values.join(''), 'hex')));
  expect(notes).toEqual([
    {
      changes: [{ row: 0, id: 7, delta: false, entries: ['', null, 'a,b'] }],
      twins: [{ row: 1, column: 1, index: 1 }],
    },
  ]);
});
