import { expect, test } from 'vitest';
import { Dictionary } from '../../dist/arrow/dictionary.js';
import { VARIABLE } from '../../dist/arrow/field.js';
import { encodeColumnChunk } from '../../dist/export/parquet/column-chunk.js';
import { shred } from '../../dist/parquet/levels.js';
import { columnsOf } from '../../dist/parquet/shape.js';

/** A row for each letter. */
const plainOf = (letters) => ({
  width: VARIABLE,
  valid: new Uint8Array(letters.length).fill(1),
  offsets: Int32Array.from({ length: letters.length + 1 }, (_, row) => row),
  bytes: Buffer.from(letters),
});

test('a value that its dictionary lacks is an error, and no index', () => {
  const [column] = columnsOf([
    { name: 'schema', num_children: 1 },
    { name: 'grade', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'OPTIONAL' },
  ]);
  const categories = new Dictionary(column.field);
  categories.apply({ delta: false, entries: plainOf('ab') });
  const encode = (letters) => encodeColumnChunk(column.leaves[0], shred(column, plainOf(letters))[0], 4, categories);
  expect(encode('bab').chunk.meta_data.num_values).toBe(3n);
  expect(() => encode('bac')).toThrow('a value is missing from its dictionary');
});
