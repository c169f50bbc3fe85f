import { expect, it } from 'vitest';
import { groupset } from '../../dist/indexes/groupset/index.js';
import { partOf } from '../../dist/indexes/key-part.js';
import { COLUMNS, conforms } from './conformance.js';
import { pointOf } from './model.js';
import { built, changesCheaply, drawRows, expectFinds } from './warehouse.js';

const KEYS = [['allNull'], ['few'], ['many'], ['long'], ['word', 'few'], ['flag', 'text', 'double']];

conforms(
  groupset,
  KEYS.map((names) => ({ name: names.join(), key: names.map((name) => [COLUMNS[name]]), sorted: true })),
);
changesCheaply(groupset, ['skewed', 'text'], { sorted: true });

it('says how to sort a file that is not sorted', () => {
  expect(() => groupset.checkKey({ sorted: false, key: [[{ name: 'a' }], [{ name: 'b\n' }]] })).toThrow(
    'frc compress --order btree --key a,b\\n',
  );
});

it('lists the groups with their places and counts', async () => {
  const columns = [COLUMNS.word, COLUMNS.day];
  const index = await built(groupset, columns, drawRows(columns, 5000), { sorted: true, settings: { pageSize: 256 } });
  const wanted = [];
  for (const [place, { values }] of index.table.rows.entries()) {
    const parts = values.map(partOf);
    if (wanted.at(-1)?.parts.join('') === parts.join('')) wanted.at(-1).rows++;
    else wanted.push({ parts, place, rows: 1 });
  }
  expect([...index.reader.groups()]).toEqual(wanted);
  const query = [undefined, [pointOf(9100n)]];
  expect([...index.reader.groups(query)]).toEqual(wanted.filter(({ parts }) => parts[1] === partOf(9100n)));
  expectFinds(index, query);
});
