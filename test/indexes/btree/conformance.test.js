import { describe } from 'vitest';
import { btree, uncompressedBtree } from '../../../dist/indexes/btree/index.js';
import { COLUMNS, conforms } from '../conformance.js';

const keyed = (names, rest) => ({ name: names.join(', '), key: names.map((name) => [COLUMNS[name]]), ...rest });
const SMALL_PAGES = { settings: { pageSize: 96 }, rows: 900 };

describe('a secondary tree', () =>
  conforms(btree, [
    ...['constant', 'allNull', 'skewed', 'many', 'huge', 'double', 'long'].map((name) => keyed([name], { rows: 600 })),
    ...[['flag'], ['text'], ['few', 'word', 'day']].map((names) => keyed(names, SMALL_PAGES)),
  ]));

describe('a tree over a sorted table', () =>
  conforms(
    btree,
    [['allNull'], ['many'], ['huge'], ['long'], ['few', 'word', 'wide']].map((names) =>
      keyed(names, { sorted: true, settings: { pageSize: 48 }, rows: 900 }),
    ),
  ));

describe('an uncompressed tree', () =>
  conforms(uncompressedBtree, [keyed(['few', 'text'], SMALL_PAGES), keyed(['day'], { ...SMALL_PAGES, sorted: true })]));
