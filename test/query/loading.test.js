import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { cursorOver, matchingRows } from './filtering.js';

const isParserLoaded = () =>
  Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('pgsql-ast-parser'));

test('the SQL parser is loaded for a condition, and not for a key', async () => {
  const cursor = await cursorOver('a,b\n1,2\n3,4\n');
  expect([await matchingRows(cursor, { key: { a: '3' } }), isParserLoaded()]).toEqual([[1], false]);
  expect([await matchingRows(cursor, 'a = 3'), isParserLoaded()]).toEqual([[1], true]);
});
