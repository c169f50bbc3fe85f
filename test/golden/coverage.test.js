// A new id on disk needs a new golden file: add a case to scripts/golden/cases.js, and run `npm run golden`.
import { crc32 } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { ByteReader } from '../../dist/bytes/reader.js';
import { STORED_CODECS } from '../../dist/codecs/registry.js';
import { FORM_KINDS } from '../../dist/columns/form.js';
import { INTEGER_ENCODINGS } from '../../dist/encodings/integers/registry.js';
import { TEXT_ENCODINGS } from '../../dist/encodings/text/registry.js';
import { open } from '../../dist/index.js';
import { LIST_TAGS } from '../../dist/indexes/btree/lists/coding.js';
import { BLOCK_KINDS } from '../../dist/store/block.js';
import { INDEX_KINDS } from '../../dist/store/catalog.js';
import { ORDERS } from '../../dist/store/stored-order.js';
import { readBtree } from '../format/reader/btree.js';
import { readFile } from '../format/reader/file.js';
import { partsOf, readRecords } from './records.js';

const SOUND = readRecords().filter(({ fails }) => !fails);

/** Most ids are places in a list, which the reader hands to `choice`. Gives the items met of each list. */
function watchChoices() {
  const met = new Map();
  const { choice } = ByteReader.prototype;
  vi.spyOn(ByteReader.prototype, 'choice').mockImplementation(function (list) {
    const item = choice.call(this, list);
    if (typeof item !== 'boolean') met.set(list, (met.get(list) ?? new Set()).add(item));
    return item;
  });
  return met;
}

test('the golden files have every encoding, codec, level, origin, order and kind of index', async () => {
  const spies = [
    ...INTEGER_ENCODINGS.map((encoding) => [`integer encoding ${encoding.id}`, vi.spyOn(encoding, 'read')]),
    ...TEXT_ENCODINGS.map((encoding) => [`text encoding ${encoding.id}`, vi.spyOn(encoding, 'read')]),
    ...STORED_CODECS.map((codec, id) => [`codec ${id}`, vi.spyOn(codec, 'decode')]),
  ];
  const met = watchChoices();
  for (const { path } of SOUND) {
    const table = await open(path);
    await table.verify();
    await table.close();
  }
  expect([...met.keys()]).toEqual(
    expect.arrayContaining([ORDERS, INDEX_KINDS, FORM_KINDS, ['fast', 'default', 'best']]),
  );
  expect([
    ...spies.filter(([, spy]) => spy.mock.calls.length === 0).map(([name]) => name),
    ...[...met].flatMap(([list, items]) => list.filter((item) => !items.has(item))),
  ]).toEqual([]);
});

function* blockKindsIn(file) {
  for (let at = 40; at < file.length; ) {
    const isTail = file.readUInt32LE(at + 4) === crc32(file.subarray(at, at + 4));
    if (!isTail) yield file[at];
    at += isTail ? 12 : 9 + file.readUInt32LE(at + 1);
  }
}

test('they have every kind of block', () => {
  const kinds = SOUND.flatMap(({ path }) => partsOf(path)).flatMap((file) => [...blockKindsIn(file)]);
  expect(new Set(kinds)).toEqual(new Set(Object.values(BLOCK_KINDS)));
});

test("they have every coding of a B-tree's lists", () => {
  const used = SOUND.filter(({ name }) => name.startsWith('index-')).flatMap(({ path }) => {
    const { root, payloadAt } = readFile(partsOf(path)[0]);
    const trees = root.indexes.filter(({ kind }) => kind === 'btree');
    return trees.flatMap(({ state }) => [...readBtree(state, payloadAt).used]);
  });
  expect(new Set(used)).toEqual(
    new Set(['prefixes', 'primer', ...Object.values(LIST_TAGS).map((tag) => `coding ${tag}`)]),
  );
});
