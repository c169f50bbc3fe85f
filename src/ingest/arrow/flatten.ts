// Any array as plain values. A list is a JSON array, a struct an object, a union `{"type":id,"value":...}`.
import { readIntegers } from '../../arrow/buffers.js';
import type { Dictionaries, Dictionary } from '../../arrow/dictionary.js';
import { type ArrowArray, isListView, isNested, offsetWidth, valueField, valueWidth } from '../../arrow/field.js';
import { joinJson, jsonKey, jsonOfPlain, MAX_ITEMS, markTwin, plainOfJson } from '../../arrow/json-cells.js';
import { checkArrow } from '../../arrow/malformed.js';
import { checkRoom, type Plain, takePlain } from '../../arrow/plain.js';
import { lastAtMost } from '../../store/tree.js';
import { offsetsOf, readLeaf, validOf } from './leaves.js';

export interface Flattened {
  plain: Plain;
  /** The rows whose dictionary entry is a twin. */
  twins: { row: number; index: number }[];
}

function checkRange({ length }: ArrowArray, from: number, to: number): void {
  checkArrow(from >= 0 && from <= to && to <= length, 'a nested value lies outside its child array');
  checkRoom(to - from, MAX_ITEMS, 'items');
}

function lookUp(
  array: ArrowArray,
  from: number,
  to: number,
  width: number,
  signed: boolean,
  dictionary: Dictionary,
): Flattened {
  const valid = validOf(array, from, to);
  const stored = readIntegers(array.buffers[0], width, signed, from, to - from);
  const indexes = new Int32Array(to - from);
  const twins: Flattened['twins'] = [];
  const [{ size }, hasTwins] = [dictionary, dictionary.twins.size > 0];
  for (let row = 0; row < indexes.length; row++) {
    const index = valid[row] ? stored[row] : -1;
    checkArrow(!valid[row] || (index >= 0 && index < size), 'an index lies outside its dictionary');
    if (hasTwins && dictionary.twins.has(index)) twins.push({ row, index });
    indexes[row] = index;
  }
  return { plain: takePlain(dictionary.entries, indexes), twins };
}

/** The run of each row, counted from the first of them. */
function runsOf({ children: [ends] }: ArrowArray, from: number, to: number): { first: number; runs: Int32Array } {
  const read = (run: number, count: number) => readIntegers(ends.buffers[0], valueWidth(ends.field), true, run, count);
  checkArrow(ends.length * valueWidth(ends.field) <= ends.buffers[0].length, 'a buffer is too short for its runs');
  const first = lastAtMost(ends.length, (run) => read(run - 1, 1)[0], from);
  const stops = read(first, Math.min(to - from, ends.length - first));
  const runs = new Int32Array(to - from);
  let row = from;
  for (let run = 0; row < to; row = stops[run++]) {
    checkArrow(stops[run] > row, 'runs do not cover their rows');
    runs.fill(run, row - from, stops[run] - from);
  }
  return { first, runs };
}

export class Flattener {
  private readonly dictionaries: Dictionaries;

  constructor(dictionaries: Dictionaries) {
    this.dictionaries = dictionaries;
  }

  flatten(array: ArrowArray, from: number, to: number): Flattened {
    const { field } = array;
    checkRange(array, from, to);
    if (field.dictionary) {
      const { id, index } = field.dictionary;
      return lookUp(array, from, to, valueWidth(index), index.signed !== 0, this.dictionaries.withId(id));
    }
    if (!isNested(field)) return { plain: readLeaf(array, from, to), twins: [] };
    if (valueField(field) === field || from === to)
      return { plain: plainOfJson(field, this.json(array, from, to)), twins: [] };
    const { first, runs } = runsOf(array, from, to);
    const values = this.flatten(array.children[1], first, first + runs[runs.length - 1] + 1);
    return { plain: takePlain(values.plain, runs), twins: [] };
  }

  private json(array: ArrowArray, from: number, to: number): string[] {
    const { field } = array;
    checkRange(array, from, to);
    if (from === to) return [];
    if (field.dictionary || !isNested(field)) {
      const { plain, twins } = this.flatten(array, from, to);
      const cells = jsonOfPlain(field, plain);
      for (const { row, index } of twins) cells[row] = markTwin(cells[row], index);
      return cells;
    }
    const valid = validOf(array, from, to);
    const cellAt = this.nested(array, from, to, valid);
    return Array.from(valid, (present, row) => (present ? cellAt(row) : 'null'));
  }

  private nested(array: ArrowArray, from: number, to: number, valid: Uint8Array): (row: number) => string {
    const { field, children } = array;
    if (field.kind === 'union') return this.union(array, from, to);
    if (field.kind === 'struct') {
      const keys = field.children.map(({ name }) => jsonKey(name));
      const members = children.map((child) => this.json(child, from, to));
      return (row) =>
        joinJson(
          '{',
          members.map((cells, member) => keys[member] + cells[row]),
          '}',
        );
    }
    if (field.kind === 'runEndEncoded') {
      const { first, runs } = runsOf(array, from, to);
      const values = this.json(children[1], first, first + runs[runs.length - 1] + 1);
      return (row) => values[runs[row]];
    }
    const { starts, sizes } = listRanges(array, from, to);
    const itemsAt = this.ranges(
      children[0],
      starts,
      sizes.map((size, row) => size * valid[row]),
    );
    return (row) => joinJson('[', itemsAt(row), ']');
  }

  private union({ field, buffers, children }: ArrowArray, from: number, to: number): (row: number) => string {
    const types = readIntegers(buffers[0], 1, true, from, to - from);
    checkArrow(
      types.every((type) => field.typeIds.includes(type)),
      'a union holds a type that it does not declare',
    );
    const starts = field.dense ? readIntegers(buffers[1], 4, true, from, to - from) : types.map((_, row) => from + row);
    const members = children.map((child, member) =>
      this.ranges(
        child,
        starts,
        types.map((type) => Number(type === field.typeIds[member])),
      ),
    );
    return (row) => `{"type":${types[row]},"value":${members[field.typeIds.indexOf(types[row])](row)}}`;
  }

  /** The items of each range. They are made in one go, unless the ranges lie far apart. */
  private ranges(child: ArrowArray, starts: Float64Array, sizes: Float64Array): (row: number) => string[] {
    let [first, end, total] = [Infinity, 0, 0];
    sizes.forEach((size, row) => {
      if (size === 0) return;
      checkRange(child, starts[row], starts[row] + size);
      [first, end, total] = [Math.min(first, starts[row]), Math.max(end, starts[row] + size), total + size];
    });
    checkRoom(total, MAX_ITEMS, 'items');
    if (total === 0 || end - first > 16 * total)
      return (row) => (sizes[row] === 0 ? [] : this.json(child, starts[row], starts[row] + sizes[row]));
    const items = this.json(child, first, end);
    return (row) => items.slice(starts[row] - first, starts[row] - first + sizes[row]);
  }
}

function listRanges(array: ArrowArray, from: number, to: number): { starts: Float64Array; sizes: Float64Array } {
  const { field, buffers, children } = array;
  const rows = new Float64Array(to - from);
  if (field.kind === 'fixedSizeList')
    return { starts: rows.map((_, row) => (from + row) * field.size), sizes: rows.fill(field.size) };
  if (isListView(field)) {
    const [starts, sizes] = buffers.map((buffer) => readIntegers(buffer, offsetWidth(field), true, from, to - from));
    return { starts, sizes };
  }
  const starts = offsetsOf(array, from, to, children[0].length);
  return { starts, sizes: rows.map((_, row) => starts[row + 1] - starts[row]) };
}
