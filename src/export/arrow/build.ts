// Plain values as an array of any type: the reverse of ingest/arrow/flatten.ts.
import { bytesOf, packBits, writeIntegers } from '../../arrow/buffers.js';
import type { Dictionaries } from '../../arrow/dictionary.js';
import {
  type ArrowArray,
  type Field,
  isListView,
  isNested,
  isView,
  offsetWidth,
  VARIABLE,
  valueField,
  valueWidth,
} from '../../arrow/field.js';
import { VIEW } from '../../arrow/ipc.js';
import { jsonOfPlain, plainOfJson, twinIndexOf } from '../../arrow/json-cells.js';
import { checkRoom, copyBytes, type Plain, rowsWhere, sameCell, takePlain } from '../../arrow/plain.js';
import { splitJson } from '../../arrow/split-json.js';
import { checkStored, FrcError } from '../../errors.js';

export type Twins = readonly { row: number; index: number }[];

function arrayOf(field: Field, valid: Uint8Array, buffers: Uint8Array[], children: ArrowArray[] = []): ArrowArray {
  let nulls = 0;
  for (let row = 0; row < valid.length; row++) nulls += 1 - valid[row];
  return {
    field,
    length: valid.length,
    nulls,
    validity: nulls > 0 ? packBits(valid) : new Uint8Array(),
    buffers,
    children,
  };
}

function viewsOf({ valid, bytes, offsets }: Plain): Uint8Array[] {
  const words = new Int32Array(4 * valid.length);
  const views = bytesOf(words);
  let pointsOut = false;
  for (let row = 0; row < valid.length; row++) {
    const length = offsets[row + 1] - offsets[row];
    words[4 * row] = length;
    copyBytes(bytes, offsets[row], length > VIEW.inline ? 4 : length, views, row * VIEW.bytes + 4);
    if (length > VIEW.inline) words[4 * row + 3] = offsets[row];
    pointsOut ||= length > VIEW.inline;
  }
  return pointsOut ? [views, bytes] : [views];
}

function leafBuffers(field: Field, plain: Plain): Uint8Array[] {
  if (field.kind === 'null') return [];
  if (field.kind === 'bool') return [packBits(plain.bytes)];
  if (isView(field)) return viewsOf(plain);
  return plain.width === VARIABLE ? [writeIntegers(plain.offsets, offsetWidth(field)), plain.bytes] : [plain.bytes];
}

export function greatestIndex({ bits, signed }: Field): number {
  return 2 ** (bits - signed) - 1;
}

export class ArrayBuilder {
  private readonly dictionaries: Dictionaries;
  private readonly extending: boolean;

  /** When `extending`, it adds the values that a dictionary lacks. */
  constructor(dictionaries: Dictionaries, extending = false) {
    this.extending = extending;
    this.dictionaries = dictionaries;
  }

  build(field: Field, plain: Plain, twins: Twins = []): ArrowArray {
    if (field.dictionary) return this.indexes(field, field.dictionary, plain, twins);
    if (!isNested(field)) return arrayOf(field, plain.valid, leafBuffers(field, plain));
    if (field.kind === 'runEndEncoded') return this.runs(field, plain);
    const cells = jsonOfPlain(field, plain).map(splitJson);
    if (field.kind === 'union') return this.union(field, cells);
    if (field.kind !== 'struct') return this.list(field, plain.valid, cells);
    const members = field.children.map((child, member) =>
      this.fromJson(
        child,
        cells.map((items) => items[member] ?? 'null'),
      ),
    );
    return arrayOf(field, plain.valid, [], members);
  }

  private fromJson(field: Field, cells: string[]): ArrowArray {
    if (!field.dictionary) return this.build(field, plainOfJson(field, cells));
    const twins = cells.map((cell, row) => ({ row, index: twinIndexOf(cell) ?? -1 })).filter(({ index }) => index >= 0);
    return this.build(
      field,
      plainOfJson(
        field,
        cells.map((cell) => cell.replace(/^[ \t]+/, '')),
      ),
      twins,
    );
  }

  private indexes(
    field: Field,
    { id, index: type }: NonNullable<Field['dictionary']>,
    plain: Plain,
    twins: Twins,
  ): ArrowArray {
    const dictionary = this.dictionaries.withId(id);
    if (this.extending) dictionary.extend(plain);
    const indexes = dictionary.indexesOf(plain);
    // Where dictionaries were merged, a twin's old index may lead to another value.
    for (const { row, index } of twins) if (dictionary.holdsAt(index, plain, row)) indexes[row] = index;
    const valid = new Uint8Array(indexes.length);
    let highest = 0;
    for (let row = 0; row < indexes.length; row++) {
      checkStored(indexes[row] >= 0 || plain.valid[row] === 0, 'a value is missing from its dictionary');
      valid[row] = Number(indexes[row] >= 0);
      indexes[row] *= valid[row];
      highest = Math.max(highest, indexes[row]);
    }
    if (highest > greatestIndex(type)) {
      const advice = 'extract all rows as arrow-stream, or choose another format';
      throw new FrcError(
        'unsupported',
        `as one, the dictionaries have too many entries for ${type.bits}-bit indexes (${advice})`,
      );
    }
    return arrayOf(field, valid, [writeIntegers(indexes, valueWidth(type))]);
  }

  private runs(field: Field, plain: Plain): ArrowArray {
    const [endField, values] = field.children;
    const { length } = plain.valid;
    checkRoom(length, greatestIndex(endField), 'items');
    const lasts = rowsWhere(plain.valid, (_, row) => row + 1 === length || !sameCell(plain, row, plain, row + 1));
    const ends = arrayOf(endField, new Uint8Array(lasts.length).fill(1), [
      writeIntegers(
        lasts.map((row) => row + 1),
        valueWidth(endField),
      ),
    ]);
    const taken = takePlain(plain, lasts);
    const child =
      valueField(field) === field ? this.fromJson(values, jsonOfPlain(field, taken)) : this.build(values, taken);
    return arrayOf(field, new Uint8Array(length).fill(1), [], [ends, child]);
  }

  private list(field: Field, valid: Uint8Array, cells: string[][]): ArrowArray {
    const isFixed = field.kind === 'fixedSizeList';
    const lists = isFixed
      ? cells.map((items, row) => (valid[row] ? items : new Array<string>(field.size).fill('null')))
      : cells;
    const sizes = Int32Array.from(lists, (items) => items.length);
    checkStored(!isFixed || sizes.every((size) => size === field.size), 'a list is not of its fixed size');
    const offsets = new Int32Array(sizes.length + 1);
    for (let row = 0; row < sizes.length; row++) offsets[row + 1] = offsets[row] + sizes[row];
    const integers = isFixed ? [] : isListView(field) ? [offsets.subarray(0, -1), sizes] : [offsets];
    const buffers = integers.map((values) => writeIntegers(values, offsetWidth(field)));
    return arrayOf(field, valid, buffers, [this.fromJson(field.children[0], lists.flat())]);
  }

  /** A union has no nulls of its own: under a null parent it takes a null of its first type. */
  private union(field: Field, cells: string[][]): ArrowArray {
    const types = Int32Array.from(cells, ([type]) => Number(type ?? field.typeIds[0]));
    const members = field.typeIds.map((): string[] => []);
    const offsets = types.map((type, row) => {
      const own = members[field.typeIds.indexOf(type)];
      checkStored(own !== undefined, 'a union holds a type that it does not declare');
      if (!field.dense) for (const other of members) if (other !== own) other.push('null');
      return own.push(cells[row][1] ?? 'null') - 1;
    });
    const buffers = [writeIntegers(types, 1), ...(field.dense ? [bytesOf(offsets)] : [])];
    const children = members.map((items, member) => this.fromJson(field.children[member], items));
    return arrayOf(field, new Uint8Array(cells.length).fill(1), buffers, children);
  }
}
