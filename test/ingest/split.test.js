import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DIALECTS, PIECES, RFC, split, splitInChunks } from '../support/split.js';
import { fieldText, splitFields } from '../support/split-model.js';

const RUNS = { seed: 1, numRuns: 150 };
const jumble = (maxLength) => fc.string({ unit: fc.constantFrom(...PIECES), maxLength, size: 'max' });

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
