import { expect, it } from 'vitest';
import { ByteWriter } from '../../dist/bytes/writer.js';
import { groupset } from '../../dist/indexes/groupset/index.js';
import { GROUP_LEAF } from '../../dist/indexes/groupset/leaf.js';
import { partOf } from '../../dist/indexes/key-part.js';
import { writePlace } from '../../dist/store/block.js';
import { times } from '../support/random.js';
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

it('cuts a leaf whose keys would spell out to over 32 MiB, and refuses to read one', async () => {
  const keys = times(30, (at) => [`${'x'.repeat(2 ** 21)}${1000 + at}`]);
  const { context, reader } = await built(groupset, [COLUMNS.text], keys, { settings: { pageSize: 2 ** 22 } });
  expect([...reader.leaves()].map(({ rows }) => rows)).toEqual([16, 14]);
  expect([...reader.groups()]).toHaveLength(30);

  const leaf = new ByteWriter();
  const entries = keys.map(([key]) => ({ key: partOf(key), rows: 1 }));
  for (const [at, entry] of entries.entries()) GROUP_LEAF.write(leaf, entry, entries[at - 1]);
  const state = writePlace(new ByteWriter().uint(30).byte(0), context.write(leaf.finish())).finish();
  expect(() => [...groupset.open(context, state).groups()]).toThrow('too many bytes of keys');
});
