import { listOf } from '../support/files.js';
import { times } from '../support/random.js';

export const VARIANTS = [
  { order: 'btree' },
  { order: 'gray' },
  { order: 'gbpack' },
  { order: 'gbpack', quality: true },
  { order: 'str' },
];

/** The rows of each page, as they are stored. */
export async function storedPages(table) {
  return (await listOf(table.pages())).map(({ page, rows }) => times(rows, (slot) => table.getSync(page, slot)));
}

export async function storedRows(table) {
  return (await storedPages(table)).flat();
}

function comparable(value, { type, scale }) {
  if (['integer', 'bigint', 'decimal', 'float'].includes(type) && typeof value === 'string') {
    const [whole, fraction = ''] = value.split('.');
    return BigInt(whole + fraction.padEnd(scale, '0'));
  }
  if (type === 'text') return Buffer.from(value).toString('latin1');
  if (type !== 'timestamp') return value;
  const [, clock, fraction = '', zone] = /^(.*?\d\d:\d\d:\d\d)(?:\.(\d+))?(.*)$/.exec(value);
  return BigInt(Date.parse(clock + (zone || 'Z'))) * 1_000_000n + BigInt(fraction.padEnd(9, '0'));
}

/** By value, with nulls last. */
function compareValues(left, right, column) {
  if (left === null || right === null) return Number(left === null) - Number(right === null);
  const [a, b] = [comparable(left, column), comparable(right, column)];
  return a < b ? -1 : Number(a > b);
}

export function compareRows(columns) {
  return (a, b) => columns.reduce((order, column) => order || compareValues(a[column.name], b[column.name], column), 0);
}

export function framesOf(pages, names) {
  return pages.map((rows) =>
    names.map((name) => [Math.min, Math.max].map((end) => end(...rows.map((row) => row[name])))),
  );
}

export function countOverlaps(frames) {
  const meet = (a, b) => a.every(([low, high], axis) => low <= b[axis][1] && b[axis][0] <= high);
  return frames.flatMap((frame, at) => frames.slice(0, at).filter((other) => meet(frame, other))).length;
}
