// Repairs of files that were changed in place.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { append, createIndex, deleteRows, open, update, vacuum } from '../../dist/index.js';
import { scratchFolder } from '../scratch-folder.js';
import { extracted } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { blocksOf, built, pagesOf, repaired, rowsOf, salesText, wiped, without } from './specimens.js';

const ROWS = 900;

function randomChanges(random) {
  const where = () =>
    [random.below(ROWS)].map((first) => `id between ${first} and ${first + random.pick([0, 5, 300])}`)[0];
  const row = () => ({ id: random.below(ROWS), city: `new ${random.below(9)}`, amount: random.below(2 ** 30) });
  const kinds = [
    (path) => update(path, { set: { amount: row().amount }, where: where() }),
    (path) => append(path, times(1 + random.below(40), row)),
    (path) => deleteRows(path, { where: where() }),
  ];
  return times(6, (step) => kinds[step % kinds.length]);
}

describe.each([
  ['input order', {}],
  ['B-tree order', { order: 'btree', key: ['amount'] }],
  ['GBPack order, discarded', { order: 'gbpack', key: ['amount', 'id'], discardOrder: true }],
])('a changed file in %s', async (name, options) => {
  const index = (path) => createIndex(path, { kind: 'bitmap', key: ['city'], name: 'cities' });
  const settings = { ...options, pageSize: 1024, segmentBytes: 10_000 };
  const states = await built(salesText(ROWS), settings, index, ...randomChanges(seeded(name.length)));
  const file = states.at(-1);
  const [rows, pages] = [await rowsOf(file), await pagesOf(file)];
  const all = (...kinds) => blocksOf(file).filter(({ kind }) => kinds.includes(kind));

  test('repairs to the same text when it is sound', async () => {
    const result = await repaired(file);
    expect(result).toMatchObject({ complete: true, indexes: ['cities'], notices: [] });
    expect(await extracted(await open(result.file))).toEqual(await extracted(await open(file)));
  });

  test.each([
    ['directories', ['directory', 'parity'], true],
    ['change blocks', ['change', 'parity'], true],
    ['roots, directories and run lists', ['root', 'directory', 'runs', 'parity'], false],
  ])('keeps its last state without its %s', async (_, kinds, complete) => {
    const result = await repaired(wiped(file, ...all(...kinds)));
    expect([await rowsOf(result.file), result.complete]).toEqual([rows, complete]);
  });

  test('gives no replaced page when directories and change blocks are both gone', async () => {
    const later = all('directory', 'change', 'parity').filter(({ offset }) => offset >= states[3].length);
    const result = await repaired(wiped(file, ...later));
    expect([await rowsOf(result.file), result.complete]).toEqual([without(rows, result.lost.rows), false]);
  });

  test('says that deleted rows may be back when the last change is cut off', async () => {
    const result = await repaired(file.subarray(0, states.at(-2).length + 3));
    expect(await rowsOf(result.file)).toEqual(await rowsOf(states.at(-2)));
    expect(result).toMatchObject({ complete: false, lost: { changes: true } });
    expect(result.notices[0]).toContain('deleted rows may be back');
  });

  test('leaves out a change that was never committed', async () => {
    const result = await repaired(Buffer.concat([states.at(-2), file.subarray(states.at(-2).length)]));
    expect(await rowsOf(result.file)).toEqual(await rowsOf(states.at(-2)));
    expect(result.notices).toEqual([expect.stringContaining('never committed')]);
  });

  test('can be changed and vacuumed after it has lost a page', async () => {
    const path = scratchFolder()('t');
    const result = await repaired(wiped(file, { offset: pages[1].offset, length: 30 }));
    const kept = without(rows, result.lost.rows);
    expect([await rowsOf(result.file), kept.length]).toEqual([kept, rows.length - pages[1].rows]);
    writeFileSync(path, result.file);
    const row = { id: 1, city: 'città a', amount: 2 };
    await append(path, [row]);
    expect((await (await open(readFileSync(path))).verify()).problems).toEqual([]);
    await vacuum(path);
    expect((await rowsOf(readFileSync(path))).sort()).toEqual([...kept, JSON.stringify(row)].sort());
  });
});

test.each([
  ['a change', (path) => append(path, [{ share: 1.25 }])],
  ['a vacuum', vacuum],
])('types outlive the root after %s', async (_, change) => {
  const file = (await built('id,share\n1,5.5%\n2,7%\n', {}, change)).at(-1);
  const [before, after] = [
    await open(file),
    await open((await repaired(file.subarray(0, blocksOf(file, 'parity').at(-1).offset))).file),
  ];
  expect([after.columns, await rowsOf(after)]).toEqual([before.columns, await rowsOf(before)]);
});
