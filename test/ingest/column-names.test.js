import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnNames } from '../../dist/ingest/column-names.js';

test('a suffix never takes a name that the header has', () => {
  expect(columnNames(['a', 'a', 'a_1', 'A'], 4)).toEqual(['a', 'a_2', 'a_1', 'A']);
});

test('empty and missing names come from the position', () => {
  expect(columnNames([' x ', '', 'column1'], 4)).toEqual(['x', 'column1_1', 'column1', 'column3']);
});

test('names are always unique', () => {
  const headers = fc.array(fc.constantFrom('', 'a', 'a_1', 'a_2', 'a_1_1', 'column0', 'column1', 'column1_1'));
  fc.assert(
    fc.property(headers, fc.nat(12), (header, count) => {
      expect(new Set(columnNames(header, count)).size).toBe(count);
    }),
    { seed: 1 },
  );
});
