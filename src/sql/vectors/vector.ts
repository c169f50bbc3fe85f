// What operators pass to each other.
import { Speller } from '../../export/speller.js';
import type { Kernels } from '../../kernels/exports.js';
import type { Address, Heap } from '../../kernels/heap.js';
import type { Scalar, Typed } from '../../query/expression.js';
import { MAX_INT64, MIN_INT64 } from '../../query/keys.js';
import { decodeWide, encodeWide } from './wide.js';

/**
 * What the eight bytes of a row hold, as kernels/assembly/sql/cells.ts numbers them. Text is a span, or is still
 * compressed: as a `code` of the query's dictionary, or as the `place` of its row in its file.
 */
export const KIND = { integer: 0, double: 1, text: 2, code: 3, place: 4 } as const;
export type Kind = (typeof KIND)[keyof typeof KIND];

/** A `wide` number is a span of what `encodeWide` gives. One that fits 64 bits is never wide. */
export const GAP = { none: 0, null: 1, wide: 3 };

export interface Vector {
  kind: Kind;
  values: Address;
  /** A byte for each row. A null text has an empty span. */
  gaps: Address;
}

/** It lasts until its operator is asked for the next, and must not be changed. */
export interface Batch {
  rows: number;
  vectors: Vector[];
}

export type Batches = AsyncIterable<Batch>;

/** No batch has more. */
export const BATCH_ROWS = 4096;

export function kindOf({ type }: Typed): Kind {
  return type === 'text' ? KIND.text : type === 'double' ? KIND.double : KIND.integer;
}

export function isCompressed(kind: Kind): boolean {
  return kind === KIND.code || kind === KIND.place;
}

export function vectorFrom({ kind, values, gaps }: Vector, row: number): Vector {
  return { kind, values: values + 8 * row, gaps: gaps + row };
}

export function sliceBatch({ vectors }: Batch, from: number, to: number): Batch {
  return { rows: to - from, vectors: vectors.map((vector) => vectorFrom(vector, from)) };
}

export function scalarAt(heap: Heap, { kind, values, gaps }: Vector, row: number): Scalar | null {
  const gap = heap.u8[gaps + row];
  if (gap === GAP.null) return null;
  if (gap === GAP.none && kind !== KIND.text) return (kind === KIND.double ? heap.f64 : heap.i64)[values / 8 + row];
  const start = heap.u32[values / 4 + 2 * row];
  const bytes = heap.u8.toString('latin1', start, start + heap.u32[values / 4 + 2 * row + 1]);
  return kind === KIND.text ? bytes : decodeWide(bytes);
}

/** Room for an operator's vectors, until `reset`. */
export class Memory extends Speller {
  readonly kernels: Kernels = this.heap.kernels;

  filled(bytes: number, byte: number): Address {
    const address = this.allocate(bytes);
    this.kernels.fillBytes(address, bytes, byte);
    return address;
  }

  copy(from: Address, bytes: number): Address {
    const address = this.allocate(bytes);
    this.heap.u8.copyWithin(address, from, from + bytes);
    return address;
  }

  /** `data` must not be a view of the heap. */
  copyIn(data: ArrayBufferView): Address {
    const address = this.allocate(data.byteLength);
    this.heap.u8.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    return address;
  }

  vector(kind: Kind, rows: number): Vector {
    return { kind, values: this.allocate(8 * rows), gaps: this.allocate(rows) };
  }

  copyVector({ kind, values, gaps }: Vector, rows: number): Vector {
    return { kind, values: this.copy(values, 8 * rows), gaps: this.copy(gaps, rows) };
  }

  repeated(kind: Kind, value: Scalar | null, rows: number): Vector {
    const vector = this.vector(kind, rows);
    this.set(vector, 0, value);
    const { heap } = this;
    const first = vector.values / 8;
    this.kernels.fillIntegers(vector.values, rows, heap.i64[first]);
    this.kernels.fillBytes(vector.gaps, rows, heap.u8[vector.gaps]);
    return vector;
  }

  set({ values, gaps }: Vector, row: number, value: Scalar | null): void {
    const { heap } = this;
    const isWide = typeof value === 'bigint' && (value < MIN_INT64 || value > MAX_INT64);
    if (isWide) this.setSpan(values, row, encodeWide(value));
    else if (typeof value === 'string') this.setSpan(values, row, value);
    else if (typeof value === 'number') heap.f64[values / 8 + row] = value;
    else heap.i64[values / 8 + row] = value ?? 0n;
    heap.u8[gaps + row] = isWide ? GAP.wide : Number(value === null);
  }

  setSpan(spans: Address, row: number, bytes: string): void {
    const start = this.allocate(bytes.length);
    this.heap.u32[spans / 4 + 2 * row] = start;
    this.heap.u32[spans / 4 + 2 * row + 1] = this.heap.u8.write(bytes, start, 'latin1');
  }

  /** `indexes` are i32. One below 0 gives a null. */
  pick({ kind, values, gaps }: Vector, indexes: Address, count: number): Vector {
    const picked = this.vector(kind, count);
    this.kernels.gatherCells(values, gaps, indexes, count, picked.values, picked.gaps);
    return picked;
  }

  pickRows(vectors: readonly Vector[], indexes: Address, rows: number): Batch {
    return { rows, vectors: vectors.map((vector) => this.pick(vector, indexes, rows)) };
  }

  /** Each value less `least`, as i32. It is -1 for a null, and unless it is below `size`. */
  indexes({ values, gaps }: Vector, rows: number, size: number, least = 0n): Address {
    const indexes = this.allocate(4 * rows);
    this.kernels.indexesOfCells(values, gaps, rows, least, size, indexes);
    return indexes;
  }

  /** The rows whose verdict is yes, as i32. */
  passing(verdicts: Address, rows: number): { slots: Address; count: number } {
    const slots = this.allocate(4 * rows);
    return { slots, count: this.kernels.listPassing(verdicts, rows, slots) };
  }

  /** Copies the bytes that the spans point at to this memory, and returns their number. */
  own({ kind, values, gaps }: Vector, rows: number): number {
    const bytes = this.kernels.measureSpanBytes(values, gaps, kind, rows);
    if (bytes > 0) this.kernels.ownSpanBytes(values, gaps, kind, rows, this.allocate(bytes));
    return bytes;
  }

  /** A u32 for each row. */
  hashes({ rows, vectors }: Batch): Address {
    const hashes = this.filled(4 * rows, 0);
    for (const { values, gaps, kind } of vectors) this.kernels.hashCells(values, gaps, kind, rows, hashes);
    return hashes;
  }

  /** Calls `visit` for each row that has this gap. */
  eachWith(gap: number, gaps: Address, rows: number, visit: (row: number) => void): void {
    const find = (from: number): number => this.kernels.findVerdict(gaps, from, rows, gap, true);
    for (let row = find(0); row < rows; row = find(row + 1)) visit(row);
  }

  has(gap: number, gaps: Address, rows: number): boolean {
    return this.kernels.findVerdict(gaps, 0, rows, gap, true) < rows;
  }
}
