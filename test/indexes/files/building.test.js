import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { transact } from '../../../dist/edit/transact.js';
import { createIndex, dropIndex } from '../../../dist/index.js';
import { Workspace } from '../../../dist/order/workspace.js';
import { Appender } from '../../../dist/store/appender.js';
import { csvOf, extracted } from '../../support/files.js';
import { LETTERS, seeded, times } from '../../support/random.js';
import { expectFullScanRows, indexedFile, opened } from './indexed.js';

const random = seeded(3);

function table(rows) {
  const column = (make) => times(rows, make);
  return csvOf({
    a: column(() => random.below(5000)),
    b: column(() => random.below(5000)),
    few: column(() => random.pick('xyz')),
    word: column(() => random.string(LETTERS, 6)),
    lat: column(() => (90 * random()).toFixed(4)),
    lon: column(() => (90 * random()).toFixed(4)),
  });
}
const TEXT = table(3000);

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test.each([
  [['few'], {}, 'bitmap', /only 3 distinct values/],
  [['word'], {}, 'btree', /distinct values/],
  [['lat', 'lon'], {}, 'rtree', /coordinates/],
  [['a/b'], {}, 'rtree', /rectangle/],
  [['few'], { order: 'btree', key: ['few'] }, 'groupset', /3 large groups/],
  [['a'], { order: 'btree', key: ['a'] }, 'btree', /pages are its leaves/],
])('with no kind, the key %j in the order %j gets a %s, and a reason', async (key, order, kind, reason) => {
  const path = await indexedFile(TEXT, { level: 'fast', ...order });
  const { size } = statSync(path);
  const index = await createIndex(path, { key });
  expect(index).toMatchObject({ kind, key, reason: expect.stringMatching(reason) });
  // The rest is a new root.
  expect(statSync(path).size - size - index.bytes).toSatisfy((rest) => rest > 0 && rest < 200);
});

test.each([2, 3, 4, 7, 64])(
  'with no kind, a column of %i values gets the smaller of a bitmap and a B-tree',
  async (values) => {
    const path = await indexedFile(csvOf({ code: times(20_000, () => random.below(values)) }), { level: 'fast' });
    const sizes = [];
    for (const kind of [undefined, 'bitmap', 'btree'])
      sizes.push((await createIndex(path, { key: ['code'], kind, name: String(kind) })).bytes);
    expect(sizes[0]).toBeLessThan(1.01 * Math.min(sizes[1], sizes[2]));
  },
);

test('with no kind, a table with no rows gets a B-tree', async () => {
  const path = await indexedFile('a,b\n', { level: 'fast', header: true });
  expect(await createIndex(path, { key: ['a'] })).toMatchObject({
    kind: 'btree',
    reason: expect.stringMatching(/no rows/),
  });
});

test('bad options get a clear error, and leave the file as it was', async () => {
  const path = await indexedFile(TEXT, { level: 'fast' }, [{ key: ['a'], name: 'first' }]);
  const before = readFileSync(path);
  for (const [options, message] of [
    [{ key: ['nope'] }, /t.frpage: .*no column.*"nope"/],
    [{ key: [] }, /key/],
    [{ key: 'a' }, /a key is a list/],
    [{ key: ['a', 'a'] }, /twice/],
    [{ key: ['b'], name: 'first' }, /named "first" already/],
    [{ key: ['b'], name: '' }, /1 to 200 characters/],
    [{ key: ['b'], kind: 'hash' }, /one of btree, rtree/],
    [{ key: ['word'], kind: 'bitsliced' }, /cannot hold the text/],
    [{ key: ['a', 'word'], kind: 'rtree' }, /"word" holds text/],
    [{ key: ['a', 'b'], kind: 'bitmap' }, /one column/],
    [{ key: ['a/b'], kind: 'btree' }, /for rectangles, use an rtree/],
    [{ key: ['few'], kind: 'groupset' }, /--order btree --key few/],
    [{ key: ['a'], kind: 'join' }, /needs --references/],
    [{ key: ['a'], kind: 'bitmap', bits: 4 }, /for an rtree/],
    [{ key: ['a', 'b'], bits: 99 }, /bits/],
    [{ key: ['b'], pageSize: 10 }, /page size/],
    [{ key: ['b'], memory: 10 }, /at least 1M/],
  ])
    await expect(createIndex(path, options), JSON.stringify(options)).rejects.toThrow(message);
  await expect(dropIndex(path, 'second')).rejects.toThrow('there is no index named "second"; it has "first"');
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a build that fails or is aborted at any block leaves the same bytes', async () => {
  const path = await indexedFile(TEXT, { level: 'fast' });
  const [before, { append }] = [readFileSync(path), Appender.prototype];
  const spy = spyOn(Appender.prototype, 'append');
  await createIndex(path, { key: ['word'] });
  const writes = spy.mock.calls.length;
  expect(writes).toBeGreaterThan(4);
  writeFileSync(path, before);
  for (let last = 1; last <= writes; last++) {
    const [controller, error] = [new AbortController(), new Error('stopped')];
    let count = 0;
    spy.mockImplementation(function (bytes) {
      if (++count === last && last % 2) throw error;
      if (count === last) controller.abort(error);
      return append.call(this, bytes);
    });
    await expect(createIndex(path, { key: ['word'], signal: controller.signal })).rejects.toThrow('stopped');
    expect(readFileSync(path).equals(before)).toBe(true);
  }
});

test('a reader keeps its state while indexes come and go', async () => {
  const path = await indexedFile(TEXT, {}, [{ key: ['a'], name: 'a' }]);
  const early = await opened(path);
  await dropIndex(path, 'a');
  await createIndex(path, { key: ['b'], name: 'b' });
  const late = await opened(path);
  expect(await expectFullScanRows(early, 'a < 9 and b < 900')).toEqual(['a']);
  expect(await expectFullScanRows(late, 'a < 9 and b < 900')).toEqual(['b']);
  expect((await extracted(late)).toString()).toBe(TEXT);
});

test.each(['btree', 'rtree', 'bitmap', 'bitsliced', 'projection', 'groupset', 'join', 'bitmap-join'])(
  'verify finds a %s that disagrees with the rows in one value',
  async (kind) => {
    const a = times(2000, (row) => row >> 3);
    const text = csvOf({ a, b: a.with(1000, 124) });
    const dimension = await indexedFile(csvOf({ id: times(250, (id) => id) }), {});
    const references = kind.endsWith('join') ? { file: dimension, column: 'id' } : undefined;
    const order = kind === 'groupset' ? { order: 'btree', key: ['a', 'b'] } : {};
    const path = await indexedFile(text, order, [
      { kind, key: ['a'], name: 'i', references, ...(kind === 'rtree' && { bits: 8 }) },
    ]);
    expect((await (await opened(path)).verify()).problems).toEqual([]);
    // The catalog now says that it is an index of the other column.
    await transact(path, {}, async (editor) => {
      const { indexes, order } = editor.root;
      editor.publish({ indexes: [{ ...indexes[0], key: [[1]] }], order: { ...order, key: order.key.toReversed() } });
    });
    expect((await (await opened(path)).verify()).problems).toEqual([expect.stringContaining('the index "i"')]);
  },
);

test('builds spill under a small memory, and give the same bytes', async () => {
  const bytes = readFileSync(await indexedFile(table(30_000), { level: 'fast' }));
  const spills = spyOn(Workspace.prototype, 'createFile');
  const path = await indexedFile('a\n1\n', {});
  for (const index of [{ key: ['word'] }, { key: ['a'], kind: 'bitmap' }, { key: ['lat', 'lon'] }]) {
    const built = [];
    for (const memory of [undefined, 2 ** 20]) {
      writeFileSync(path, bytes);
      spills.mockClear();
      await createIndex(path, { ...index, memory });
      built.push({ file: readFileSync(path), spilled: spills.mock.calls.length > 0 });
    }
    expect(
      built.map(({ spilled }) => spilled),
      index.key[0],
    ).toEqual([false, true]);
    expect(built[0].file.equals(built[1].file), index.key[0]).toBe(true);
  }
});
