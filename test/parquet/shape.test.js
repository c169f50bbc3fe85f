import { expect, test } from 'vitest';
import { columnsOf } from '../../dist/parquet/shape.js';

const leaf = (name, repetition_type, rest) => ({ name, repetition_type, type: 'INT32', ...rest });
const group = (name, repetition_type, num_children, converted_type) => ({
  name,
  repetition_type,
  num_children,
  converted_type,
});
const list = group('x', 'OPTIONAL', 1, 'LIST');
const columnOf = (elements) => columnsOf([{ name: 'root', num_children: 1 }, ...elements])[0];
const typeOf = ({ kind, nullable, children }) =>
  `${kind}${nullable ? '?' : ''}${children.length > 0 ? `<${children.map(typeOf)}>` : ''}`;

// The cases of "Backward-compatibility rules" in Parquet's LogicalTypes.md.
test.each([
  [[list, group('list', 'REPEATED', 1), leaf('element', 'OPTIONAL')], 'list?<int?>', [3, 1]],
  [[list, leaf('element', 'REPEATED')], 'list?<int>', [2, 1]],
  [
    [list, group('element', 'REPEATED', 2), leaf('a', 'REQUIRED'), leaf('b', 'REQUIRED')],
    'list?<struct<int,int>>',
    [2, 1],
  ],
  [[list, group('array', 'REPEATED', 1), leaf('a', 'REQUIRED')], 'list?<struct<int>>', [2, 1]],
  [[list, group('x_tuple', 'REPEATED', 1), leaf('a', 'REQUIRED')], 'list?<struct<int>>', [2, 1]],
  [[list, group('array', 'REPEATED', 1, 'LIST'), leaf('array', 'REPEATED')], 'list?<list<int>>', [3, 2]],
  [[leaf('x', 'REPEATED')], 'list<int>', [1, 1]],
  [
    [
      group('x', 'OPTIONAL', 1, 'MAP_KEY_VALUE'),
      group('map', 'REPEATED', 2),
      leaf('key', 'REQUIRED'),
      leaf('value', 'OPTIONAL'),
    ],
    'map?<struct<int,int?>>',
    [2, 1],
  ],
])('schema %# has its type and levels', (elements, type, levels) => {
  const {
    field,
    leaves: [{ defined, repeated }],
  } = columnOf(elements);
  expect([typeOf(field), [defined, repeated]]).toEqual([type, levels]);
});

test.each([{ logical_type: { field_99: {} } }, { converted_type: 'UTF8' }])(
  'a leaf with %j is refused by its column',
  (annotation) => {
    expect(() => columnOf([list, leaf('element', 'REPEATED', annotation)])).toThrow(/column "x" has a Parquet type/);
  },
);
