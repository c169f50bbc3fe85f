// Plain values to and from JSON. The strings have a character for each byte, so bytes that are not UTF-8 survive.
import { type Field, isBinary, isNested, isString, VARIABLE, valueField, valueWidth } from './field.js';
import { bufferOf, checkRoom, emptyPlain, type Plain, plainOfStrings, stringsOfPlain } from './plain.js';
import { formatScalar, writeScalar } from './scalar-text.js';

/** Bounds the strings that are made at once. */
export const MAX_ITEMS = 1 << 22;
const MAX_JSON_BYTES = 128 * 1024 * 1024;

/** A twin's index goes before its value in binary, as spaces and tabs, which no reader of the JSON sees. */
export function markTwin(json: string, index: number): string {
  return index.toString(2).replaceAll('0', ' ').replaceAll('1', '\t') + json;
}

export function twinIndexOf(json: string): number | undefined {
  const mark = /^[ \t]+/.exec(json)?.[0];
  return mark ? Number.parseInt(mark.replaceAll(' ', '0').replaceAll('\t', '1'), 2) : undefined;
}

export function joinJson(open: string, items: readonly string[], close: string): string {
  checkRoom(
    items.reduce((sum, item) => sum + item.length, 0),
    MAX_JSON_BYTES,
    'bytes',
  );
  return open + items.join(',') + close;
}

export function jsonKey(name: string): string {
  return `${Buffer.from(JSON.stringify(name)).toString('latin1')}:`;
}

export function jsonOfPlain(column: Field, plain: Plain): string[] {
  const field = valueField(column);
  checkRoom(plain.bytes.length, MAX_JSON_BYTES / 2, 'bytes');
  if (isNested(field)) return stringsOfPlain(plain).map((cell) => cell ?? 'null');
  if (isString(field)) return stringsOfPlain(plain).map((cell) => JSON.stringify(cell));
  if (isBinary(field))
    return stringsOfPlain(plain).map((cell) => JSON.stringify(cell && Buffer.from(cell, 'latin1').toString('hex')));
  const bytes = bufferOf(plain.bytes);
  const temporal = ['date', 'time', 'timestamp'].includes(field.kind);
  return Array.from(plain.valid, (valid, row) => {
    const text = valid ? formatScalar(field, bytes, row * plain.width) : 'null';
    if (valid && (temporal || text[0] === 'N')) return `"${text}"`;
    return text.endsWith('y') ? text.replace('Infinity', '1e999') : text;
  });
}

function unquote(cell: string): string {
  if (cell[0] !== '"') return cell;
  return cell.includes('\\') ? JSON.parse(cell) : cell.slice(1, -1);
}

export function plainOfJson(column: Field, json: readonly string[]): Plain {
  const field = valueField(column);
  const width = valueWidth(field);
  const cells = json.map((cell) => (cell === 'null' ? null : isNested(field) ? cell : unquote(cell)));
  if (width === VARIABLE)
    return plainOfStrings(
      isBinary(field) ? cells.map((cell) => cell && Buffer.from(cell, 'hex').toString('latin1')) : cells,
    );
  const plain = emptyPlain(width, cells.length);
  const bytes = bufferOf(plain.bytes);
  cells.forEach((cell, row) => {
    if (cell === null) return;
    plain.valid[row] = 1;
    if (isBinary(field)) bytes.write(cell, row * width, width, 'hex');
    else writeScalar(field, cell, bytes, row * width);
  });
  return plain;
}
