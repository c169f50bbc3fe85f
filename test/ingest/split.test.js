import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { usePunctuation } from '../../dist/columns/punctuation.js';
import { chunkFeed } from '../../dist/ingest/byte-feed.js';
import { readChunks } from '../../dist/ingest/csv/chunks.js';
import { Records } from '../../dist/ingest/csv/records.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { listOf } from '../support/files.js';
import { times } from '../support/random.js';
import { fieldText, splitFields } from '../support/split-model.js';

const heap = new Heap();
const RUNS = { seed: 1, numRuns: 150 };
const RFC = { delimiter: ',', quote: '"', escape: '"', spaced: false };
const DIALECTS = {
  'RFC 4180': RFC,
  'semicolons and single quotes': { ...RFC, delimiter: ';', quote: "'", escape: "'" },
  'backslash escapes': { ...RFC, delimiter: '|', escape: '\\' },
  'tabs with no quoting': { ...RFC, delimiter: '\t', quote: '', escape: '' },
  'spaces after commas': { ...RFC, spaced: true },
  'spaces as delimiters': { ...RFC, delimiter: ' ' },
  'trailing delimiters and a recurring header': { ...RFC, spaced: true, width: 2, header: 'a' },
  'a single column': { ...RFC, delimiter: '' },
};
const PIECES = [...',;|\t "\'\\\n\ra\0\xff', '\r\n', 'sixteen  letters'];
const jumble = (maxLength) => fc.string({ unit: fc.constantFrom(...PIECES), maxLength, size: 'max' });

/** The fields of each record, as the kernels find them in batches of at most `cells`. */
function split(bytes, dialect, cells) {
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

async function splitInChunks(text, dialect, size, cells) {
  const bytes = Buffer.from(text, 'latin1');
  const feed = chunkFeed([bytes.subarray(5)].values());
  const chunks = await listOf(readChunks(heap, feed, bytes.subarray(0, 5), dialect, size));
  expect(Buffer.concat(chunks.map((chunk) => chunk.bytes)).toString('latin1')).toBe(text);
  expect(chunks.map(({ last }) => last)).toEqual(chunks.map((_, at) => at === chunks.length - 1));
  return chunks.flatMap((chunk) => split(chunk.bytes, dialect, cells));
}

function wellFormed({ delimiter, quote, escape: mark, spaced }) {
  const bare = jumble(4).map(
    (text) =>
      `x${[...text].filter((character) => ![delimiter, quote, mark, '\r', '\n'].includes(character)).join('')}x`,
  );
  const escaped = (character) => (character === quote || character === mark ? mark + character : character);
  const quoted = jumble(6).map((text) => quote + [...text].map(escaped).join('') + quote);
  const field = fc.oneof(bare, quote ? quoted : bare, delimiter ? fc.constant('') : bare);
  const record = fc.array(field, { minLength: 1, maxLength: delimiter ? 5 : 1 });
  const line = fc.tuple(record, fc.constantFrom('\n', '\r\n', '\r'));
  return fc
    .array(line)
    .map((lines) => lines.map(([fields, end]) => fields.join(delimiter + (spaced ? ' ' : '')) + end).join(''));
}

describe.each(Object.entries(DIALECTS))('with %s', (_, dialect) => {
  const sizes = [fc.integer({ min: 1, max: 90 }), fc.constantFrom(3, 10_000)];

  test.skipIf(dialect.width)('well-formed text splits as csv-parse splits it, wherever chunks end', () =>
    fc.assert(
      fc.asyncProperty(wellFormed(dialect), ...sizes, async (text, size, cells) => {
        const expected = parse(Buffer.from(text, 'latin1'), {
          delimiter: dialect.delimiter || '\x01',
          quote: dialect.quote || false,
          escape: dialect.escape || false,
          trim: dialect.spaced,
          encoding: 'latin1',
          record_delimiter: ['\r\n', '\n', '\r'],
          relax_column_count: true,
          skip_empty_lines: true,
        });
        const records = await splitInChunks(text, dialect, size, cells);
        expect(records.map((fields) => fields.map((field) => fieldText(field, dialect) ?? ''))).toEqual(expected);
      }),
      RUNS,
    ),
  );

  test('any text splits as the model does, wherever chunks end', () =>
    fc.assert(
      fc.asyncProperty(jumble(120), ...sizes, async (text, size, cells) => {
        expect(await splitInChunks(text, dialect, size, cells)).toEqual(splitFields(text, dialect));
      }),
      RUNS,
    ));
});

test('a stray quote does not swallow the lines after it', () => {
  expect(split(Buffer.from('1,"open\n2,b\n3,"c"\n'), RFC, 100)).toEqual([
    ['1', '"open'],
    ['2', 'b'],
    ['3', '"c"'],
  ]);
});
