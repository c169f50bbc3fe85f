// Generated text that draws out the parts of the format that test/format/tables.js does not.
import iconv from 'iconv-lite';
import { csvOf } from '../../test/support/files.js';
import { DIGITS, seeded, times } from '../../test/support/random.js';

const HEX = '0123456789abcdef';

/** Text in pairs and in templates, and columns whose bounds are rounded or of no use. */
export function rarities(rows) {
  const random = seeded(21);
  const column = (make) => times(rows, make);
  return csvOf({
    pairs: column(() => random.string('abcde', 20)),
    lower: column(() => `key-${random.string(HEX, 12)}`),
    upper: column(() => `0x${random.string(HEX, 12).toUpperCase()}`),
    mixed: column((row) => (row % 2 ? `2024-03-${10 + random.below(19)}` : random.below(999))),
    scales: column((row) => (row % 2 ? `0.00000${1 + random.below(9)}` : `1${random.string(DIGITS, 16)}`)),
  });
}

/** Few values that nothing predicts, for the static arithmetic coder. */
export function dice(rows) {
  const random = seeded(23);
  return csvOf({ id: times(rows, (row) => row), face: times(rows, () => Math.floor(4 * random() ** 4)) });
}

/** Two clusters of one key's rows, far apart. */
export function clusters(rows) {
  return csvOf({ id: times(rows, (row) => row), k: times(rows, (row) => (row < 40 || row >= rows - 40 ? 0 : row)) });
}

export function towns(rows) {
  return csvOf({
    id: times(rows, (row) => row),
    town: times(rows, (row) => `town ${'ab'[row % 2]}${'x'.repeat(row >> 9)}`),
  });
}

function lines(cells, { delimiter = ',', lineEnd = '\n' } = {}) {
  const random = seeded(22);
  const rows = times(200, (row) => [row, ...cells.map((choices) => random.pick(choices))]);
  return [['id', ...cells.map((_, column) => `c${column}`)], ...rows]
    .map((row) => row.join(delimiter) + lineEnd)
    .join('');
}

const ESCAPED = { backslashes: 'escapes' };
const numbered = (make) => times(60, make);

/** By name, each with its text and the options that read it. */
export const DIALECTS = {
  quotes: [
    lines([numbered((n) => (n % 9 ? `"a${n}"` : '')), numbered((n) => `"${'b'.repeat(n % 9)}"`)], { lineEnd: '\r' }),
  ],
  backslashes: [lines([numbered((n) => `"say \\"${n}\\" in C:\\dir"`), numbered((n) => `a\\"${n}`)])],
  mysql: [lines([numbered((n) => `a\\,${n}\\\nb`), numbered((n) => (n % 3 ? `x${n}` : '\\N'))]), ESCAPED],
  'mysql-crlf': [lines([numbered((n) => `a\\,${n}\\\r\nb`)], { lineEnd: '\r\n' }), ESCAPED],
  'mysql-quoted': [lines([numbered((n) => `"a,\\"${n}\\\nb"`), numbered((n) => (n % 3 ? `"x${n}"` : '\\N'))]), ESCAPED],
  postgres: [
    lines([numbered((n) => `a\\t${n}\\nb`), numbered((n) => (n % 3 ? `x${n}` : '\\N'))], { delimiter: '\t' }),
    ESCAPED,
  ],
  python: [lines([numbered((n) => `a\\,${n}\\"b`)], { lineEnd: '\r\n' }), ESCAPED],
  'windows-1252': [
    Buffer.concat([iconv.encode(lines([['Zürich', '5 €', 'façade']]), 'cp1252'), Buffer.from('200,\x81\n', 'latin1')]),
  ],
  'utf-16': [iconv.encode(`\ufeff${lines([['Zürich', '東京', '😀']])}`, 'utf-16le')],
  'shift-jis': [iconv.encode(lines([['東京', 'おおさか', 'ナゴヤ']]), 'shift_jis'), { encoding: 'shift_jis' }],
};
