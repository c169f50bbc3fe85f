// Offsets and counts past 32 bits, without the gigabytes that would lead to them.
import { expect, onTestFinished, test } from 'vitest';
import { open } from '../../dist/index.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { squeeze } from '../../dist/page/squeeze.js';
import { sealBlocks } from '../../dist/store/block.js';
import { fileTail } from '../../dist/store/envelope.js';
import { BY } from '../../dist/store/file-reader.js';
import { encodeRoot } from '../../dist/store/root.js';
import { encodeDirectory } from '../../dist/store/segment-blocks.js';
import { buildTree } from '../../dist/store/tree.js';
import { openSource } from '../../dist/table/file-table.js';
import { serve } from '../remote/server.js';
import { csvOf, extracted, listOf, pack, readerOf } from '../support/files.js';
import { times } from '../support/random.js';

const SHIFT = 5 * 2 ** 30;
const ROWS = 200_000;
const REPEATS = 25_000;

/** A file whose blocks lie 5 GiB in, and whose one segment is listed until the table has five billion rows. */
async function hugeFile() {
  const { file } = await pack(csvOf({ id: times(ROWS, (row) => row), city: times(ROWS, (row) => `city ${row % 7}x`) }));
  const reader = readerOf(file);
  const blocks = [file];
  const append = (kind, payload) => {
    const offset = blocks.reduce((end, { length }) => end + length, SHIFT);
    return { offset, length: blocks[blocks.push(sealBlocks([[kind, payload]])) - 1].length };
  };
  const moved = (place) => ({ ...place, offset: place.offset + SHIFT });
  const { segment, summary, origin, pages } = reader.segment(BY.row, 0);
  const directory = encodeDirectory({
    segment: moved(segment),
    summary: moved(summary),
    origin,
    pages: pages.map(moved),
  });
  const entry = { ...append('directory', directory), weights: [1, ROWS, pages.length] };
  const root = encodeRoot({
    ...reader.root,
    originalBytes: REPEATS * reader.originalBytes,
    directories: buildTree(
      times(REPEATS, () => entry),
      append,
    ),
    pieces: { height: 0, entries: reader.root.pieces.entries.map(moved) },
  });
  blocks.push(fileTail(append('root', squeeze(new Arena(new Heap()), root, { level: 'fast' })).length));
  const end = Buffer.concat(blocks);
  const subarray = (from, to) => {
    const bytes = Buffer.alloc(Math.min(to, SHIFT + end.length) - from);
    if (from < file.length) file.copy(bytes, 0, from);
    if (to > SHIFT) end.copy(bytes, Math.max(SHIFT - from, 0), Math.max(from - SHIFT, 0));
    return bytes;
  };
  return { length: SHIFT + end.length, subarray };
}

test.each(['a source', 'HTTP'])('rows past 2^32 are read from bytes past 4 GiB, through %s', async (way) => {
  const file = await hugeFile();
  const read = (offset, target) => target.set(file.subarray(offset, offset + target.length));
  const table =
    way === 'HTTP'
      ? await open((await serve({ huge: file })).link())
      : openSource({ name: 'huge', size: file.length, measure: () => file.length, read, close() {} });
  onTestFinished(() => table.close());
  const row = (REPEATS - 1) * ROWS + 15;
  expect([table.rowCount, await table.row(row)]).toEqual([5e9, { id: 15, city: 'city 1x' }]);
  const selection = { rows: { start: row - 20, end: row + 20 }, where: 'id in (15, 199999)' };
  expect(String(await extracted(table, selection))).toBe('id,city\n199999,city 2x\n15,city 1x\n');
  expect((await listOf(table.scan(selection))).map(({ firstRow }) => firstRow)).toEqual([row - 16, row]);
});
