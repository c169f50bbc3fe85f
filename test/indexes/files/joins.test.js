import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createIndex, dropIndex } from '../../../dist/index.js';
import { conditionMaker } from '../../query/conditions.js';
import { scratchFolder } from '../../scratch-folder.js';
import { csvOf } from '../../support/files.js';
import { seeded, times } from '../../support/random.js';
import { expectFullScanRows, indexedFile, opened } from './indexed.js';

const random = seeded(2);
const numbers = times(300, (row) => (row * 37) % 401);
const DIMENSION = csvOf({ id: numbers, code: numbers.map((number) => `c${number}`), size: numbers.map((n) => n % 5) });
const keys = times(3000, () =>
  random() < 0.03 ? null : random() < 0.02 ? 500 + random.below(9) : random.pick(numbers),
);
const FACTS = csvOf({ part: keys, code: keys.map((key) => key && `c${key}`) });

async function star(kind) {
  const path = scratchFolder();
  await indexedFile(DIMENSION, {}, [], path('parts.frpage'));
  const join = (name, column) => ({ kind, name, key: [name], references: { file: path('parts.frpage'), column } });
  await indexedFile(FACTS, { pageSize: 1024 }, [join('part', 'id'), join('code', 'code')], path('t.frpage'));
  return { path, join };
}

describe.each(['join', 'bitmap-join'])('a %s index', (kind) => {
  test('gives the rows of a full scan, with null and unmatched keys', async () => {
    const table = await opened((await star(kind)).path('t.frpage'));
    const makeCondition = conditionMaker(
      random,
      table.columns,
      times(table.rowCount, (row) => table.rowSync(row)),
    );
    const used = [];
    for (const where of ['part = 503', 'part is null', ...times(80, () => makeCondition())])
      used.push(...(await expectFullScanRows(table, where)));
    expect(new Set(used)).toEqual(new Set(['part', 'code']));
    expect(await table.find({ part: 37 })).toHaveLength(keys.filter((key) => key === 37).length);
    expect([(await table.verify()).problems, table.notices]).toEqual([[], []]);
  });

  test('holds when both files move, and when the dimension gains an index', async () => {
    const { path } = await star(kind);
    await createIndex(path('parts.frpage'), { key: ['id'] });
    mkdirSync(path('moved'));
    copyFileSync(path('parts.frpage'), path('moved/parts.frpage'));
    renameSync(path('t.frpage'), path('moved/t.frpage'));
    rmSync(path('parts.frpage'));
    expect(await expectFullScanRows(await opened(path('moved/t.frpage')), 'part = 37')).toEqual(['part']);
  });

  test('is set aside with a warning when the dimension has changed or gone', async () => {
    const { path } = await star(kind);
    const changes = [
      [
        /parts.frpage has changed/,
        () => indexedFile(DIMENSION, { order: 'btree', key: ['id'] }, [], path('parts.frpage')),
      ],
      [
        /parts.frpage has changed/,
        () => indexedFile(DIMENSION.replace('\n37,', '\n999,'), {}, [], path('parts.frpage')),
      ],
      [/parts.frpage: no such file/i, () => rmSync(path('parts.frpage'))],
    ];
    for (const [cause, change] of changes) {
      await change();
      const table = await opened(path('t.frpage'));
      expect(await expectFullScanRows(table, 'part = 37')).toEqual([]);
      expect(table.notices).toEqual([expect.stringMatching(/^the index "part" is set aside: /)]);
      expect((await table.indexes())[0].setAside).toMatch(cause);
      expect((await table.verify()).problems).toEqual([]);
    }
    await dropIndex(path('t.frpage'), 'part');
  });

  test('refuses a dimension column that repeats, is missing or has another type, and leaves the file', async () => {
    const { path, join } = await star(kind);
    const before = readFileSync(path('t.frpage'));
    const refusals = {
      size: /size of the dimension has 0 more than once/,
      nope: /parts.frpage: .*"nope"/,
      code: /types differ/,
    };
    for (const [column, message] of Object.entries(refusals))
      await expect(createIndex(path('t.frpage'), { ...join('part', column), name: 'x' })).rejects.toThrow(message);
    expect(readFileSync(path('t.frpage')).equals(before)).toBe(true);
  });
});
