// What lets a scan skip a page without reading it. Like parts stand together, where they compress best:
//
//   | blob of counts | blob of number ranges | blob of text ranges |
//   counts, for each column:   | unit of its numbers: u8 | scale: uint | each page's nulls: uint | each page's parts: u8 |
//   a number range:            | least, less the column's least before: int64 | greatest less least: int64 |
//   a text range:              | shared start: blob | rest of the least: blob | rest of the greatest: blob |
//
// Parts: 1 has numbers, 2 has text, 4 the greatest text is cut short, 8 the least is.

import { ByteReader, MAX_LISTED } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { type Form, hasDate, holdsNumber } from '../columns/form.js';
import { storeForms } from '../columns/form-table.js';
import type { ScannedColumn } from '../columns/scan.js';
import { checkStored } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { PlannedColumn } from './segment-plan.js';
import { findTextRange } from './text-range.js';

/**
 * What a numeric bound counts. A `double` is a bit pattern, with the low 63 bits flipped if it is negative;
 * `nearDouble` is the same for decimals of several scales, rounded outward. `mixed` numbers have no bounds.
 */
const UNITS = ['decimal', 'double', 'nearDouble', 'boolean', 'day', 'second', 'secondOfDay', 'mixed'] as const;
export type BoundUnit = (typeof UNITS)[number];

const PART = { numbers: 1, text: 2, greatestCut: 4, leastCut: 8 };
/** Text bounds keep this many bytes after those that the least and the greatest share. */
const TEXT_BYTES = 4;
const MAX_SHARED_BYTES = 48;
/** Covers the roundings in turning a decimal into a double. */
const ROUNDING_STEPS = 4n;

export interface PageBounds {
  /** Cells with neither a number nor any text: missing, empty, or a null token. */
  nulls: number;
  numbers?: { unit: BoundUnit; scale: number; least: bigint; greatest: bigint };
  /** Where `greatestCut` is set, the greatest text only starts with `greatest`. */
  text?: { least: Uint8Array; greatest: Uint8Array; greatestCut: boolean };
  /** The bounds are values that the page holds, and of one kind. */
  exact: boolean;
}

function unitOfForm(form: Form): BoundUnit {
  if (form.kind === 'temporal') return form.days ? 'day' : hasDate(form) ? 'second' : 'secondOfDay';
  return form.kind === 'float' ? 'double' : form.kind === 'boolean' ? 'boolean' : 'decimal';
}

function unitOf(forms: readonly Form[]): { unit: BoundUnit; scale: number } {
  const [first = { unit: 'decimal', scale: 0 }, ...others] = forms
    .filter(holdsNumber)
    .map((form) => ({ unit: unitOfForm(form), scale: 'scale' in form ? form.scale : 0 }));
  if (others.some(({ unit }) => unit !== first.unit)) return { unit: 'mixed', scale: 0 };
  if (others.every(({ scale }) => scale === first.scale)) return first;
  return { unit: first.unit === 'decimal' ? 'nearDouble' : 'mixed', scale: 0 };
}

function sortableNumbers(
  scratch: Arena,
  column: ScannedColumn,
  values: Address,
  rows: number,
  unit: BoundUnit,
): Address {
  if (unit !== 'double' && unit !== 'nearDouble') return values;
  const doubles = scratch.allocate(8 * rows);
  scratch.kernels.cellDoubles(storeForms(scratch, column.forms), column.selectors, values, rows, doubles);
  scratch.kernels.orderDoubles(doubles, rows);
  return doubles;
}

function writeTextRange(out: ByteWriter, least: Uint8Array, greatest: Uint8Array): number {
  let shared = 0;
  while (shared < Math.min(least.length, MAX_SHARED_BYTES) && least[shared] === greatest[shared]) shared++;
  const end = shared + TEXT_BYTES;
  out.blob(least.subarray(0, shared)).blob(least.subarray(shared, end)).blob(greatest.subarray(shared, end));
  return PART.text | (greatest.length > end ? PART.greatestCut : 0) | (least.length > end ? PART.leastCut : 0);
}

function writeColumnBounds(
  arena: Arena,
  [out, numberRanges, textRanges]: ByteWriter[],
  { scanned: column, text: plan }: PlannedColumn,
  pageStarts: readonly number[],
): void {
  const { heap, kernels } = arena;
  const { numbers, text } = column;
  const { unit, scale } = unitOf(column.forms);
  const slack = unit === 'nearDouble' ? ROUNDING_STEPS : 0n;
  const parts: number[] = [];
  out.byte(UNITS.indexOf(unit)).uint(scale);
  arena.scoped((scratch) => {
    const found = scratch.allocate(16);
    const keys = numbers ? sortableNumbers(scratch, column, numbers.values, numbers.rows.count, unit) : 0;
    let previous = 0n;
    for (let page = 0; page + 1 < pageStarts.length; page++) {
      const [from, to] = [pageStarts[page], pageStarts[page + 1]];
      let values = numbers ? kernels.findPresentRange(keys, numbers.rows.mask, from, to, found) : 0;
      parts[page] = values > 0 ? PART.numbers : 0;
      if (values > 0) {
        const least = heap.i64[found / 8] - slack;
        numberRanges
          .int64(BigInt.asIntN(64, least - previous))
          .int64(BigInt.asIntN(64, heap.i64[found / 8 + 1] + slack - least));
        previous = least;
      }
      const strings = text && findTextRange(scratch, text, plan?.distinct, from, to);
      if (strings) parts[page] |= writeTextRange(textRanges, strings.least, strings.greatest);
      values += strings?.count ?? 0;
      out.uint(to - from - values);
    }
  });
  for (const part of parts) out.byte(part);
}

function readColumnBounds([source, numberRanges, textRanges]: ByteReader[], pages: number): PageBounds[] {
  const unit = source.choice(UNITS);
  const scale = source.uint();
  const nulls = Array.from({ length: pages }, () => source.uint());
  let least = 0n;
  return nulls.map((count) => {
    const parts = source.byte();
    const bounds: PageBounds = {
      nulls: count,
      exact:
        parts === PART.text || parts === 0 || (parts === PART.numbers && unit !== 'mixed' && unit !== 'nearDouble'),
    };
    if (parts & PART.numbers) {
      least = BigInt.asIntN(64, least + numberRanges.int64());
      bounds.numbers = { unit, scale, least, greatest: BigInt.asIntN(64, least + numberRanges.int64()) };
    }
    if (parts & PART.text) {
      const shared = textRanges.blob();
      bounds.text = {
        least: Buffer.concat([shared, textRanges.blob()]),
        greatest: Buffer.concat([shared, textRanges.blob()]),
        greatestCut: (parts & PART.greatestCut) !== 0,
      };
    }
    return bounds;
  });
}

/** `pageStarts` has each page's first row, and then the number of rows. */
export function writeBounds(
  arena: Arena,
  out: ByteWriter,
  columns: readonly PlannedColumn[],
  pageStarts: readonly number[],
): void {
  const parts = [new ByteWriter(), new ByteWriter(), new ByteWriter()];
  for (const column of columns) writeColumnBounds(arena, parts, column, pageStarts);
  for (const part of parts) out.blob(part.finish());
}

function skipColumnBounds([source, numberRanges, textRanges]: ByteReader[], pages: number): void {
  source.byte();
  source.skipNumbers(1 + pages);
  for (let page = 0; page < pages; page++) {
    const parts = source.byte();
    if (parts & PART.numbers) numberRanges.skipNumbers(2);
    for (let blob = 0; parts & PART.text && blob < 3; blob++) textRanges.skip(textRanges.uint());
  }
}

/** Those of one column, or undefined if the segment has no such column. */
export function readBoundsOf(source: ByteReader, pages: number, column: number): PageBounds[] | undefined {
  const parts = [0, 1, 2].map(() => new ByteReader(source.blob()));
  for (let before = 0; before < column && parts[0].remaining > 0; before++) skipColumnBounds(parts, pages);
  return parts[0].remaining > 0 ? readColumnBounds(parts, pages) : undefined;
}

/** The bounds of each page, for each column. */
export function readBounds(source: ByteReader, pages: number): PageBounds[][] {
  const parts = [0, 1, 2].map(() => new ByteReader(source.blob()));
  const columns: PageBounds[][] = [];
  // Each page of each column takes two bytes or more.
  checkStored(parts[0].remaining <= MAX_LISTED, 'it has more bounds than a segment can');
  while (parts[0].remaining > 0) columns.push(readColumnBounds(parts, pages));
  return columns;
}
