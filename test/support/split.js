// Runs the kernels' splitter.
import assert from 'node:assert/strict';
import { usePunctuation } from '../../dist/columns/punctuation.js';
import { chunkFeed } from '../../dist/ingest/byte-feed.js';
import { readChunks } from '../../dist/ingest/csv/chunks.js';
import { Records } from '../../dist/ingest/csv/records.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { listOf } from './files.js';
import { times } from './random.js';

const heap = new Heap();
export const RFC = { delimiter: ',', quote: '"', escape: '"', spaced: false };
export const DIALECTS = {
  'RFC 4180': RFC,
  'semicolons and single quotes': { ...RFC, delimiter: ';', quote: "'", escape: "'" },
  'backslash escapes': { ...RFC, delimiter: '|', escape: '\\' },
  'tabs with no quoting': { ...RFC, delimiter: '\t', quote: '', escape: '' },
  'spaces after commas': { ...RFC, spaced: true },
  'spaces as delimiters': { ...RFC, delimiter: ' ' },
  'trailing delimiters and a recurring header': { ...RFC, spaced: true, width: 2, header: 'a' },
  'a single column': { ...RFC, delimiter: '' },
};
export const PIECES = [...',;|\t "\'\\\n\ra\0\xff', '\r\n', 'sixteen  letters'];

/** The fields of each record, as the kernels find them in batches of at most `cells`. */
export function split(bytes, dialect, cells) {
  return new Arena(heap).scoped((arena) => {
    const found = [];
    const first = arena.copyIn(bytes);
    usePunctuation(heap.kernels, dialect);
    for (let start = first; start < first + bytes.length; ) {
      const records = new Records(arena, start, first + bytes.length, dialect, { rows: 1000, cells });
      const spans = arena.allocate(8 * records.rows);
      const batch = times(records.rows, () => []);
      for (let column = 0; column < records.columns; column++) {
        records.fields(column, spans);
        batch.forEach((fields, row) => {
          const [address, length] = heap.u32.subarray(spans / 4 + 2 * row);
          if (address !== 0) fields.push(heap.view(address, length).toString('latin1'));
        });
      }
      found.push(...batch);
      start = records.stop;
    }
    return found;
  });
}

export async function splitInChunks(text, dialect, size, cells) {
  const bytes = Buffer.from(text, 'latin1');
  const feed = chunkFeed([bytes.subarray(5)].values());
  const chunks = await listOf(readChunks(heap, feed, bytes.subarray(0, 5), dialect, size));
  assert.equal(Buffer.concat(chunks.map((chunk) => chunk.bytes)).toString('latin1'), text);
  assert.deepEqual(
    chunks.map(({ last }) => last),
    chunks.map((_, at) => at === chunks.length - 1),
  );
  return chunks.flatMap((chunk) => split(chunk.bytes, dialect, cells));
}
