import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { type Distinct, findDistinct, sortDistinct } from './distinct.js';
import { BLOCK_ROWS } from './reading.js';

/** Which rows have a value. `mask` is 0 when all do. */
export interface Rows {
  readonly count: number;
  readonly mask: Address;
  readonly present: number;
}

export function allRows(count: number): Rows {
  return { count, mask: 0, present: count };
}

/** The rows whose selector has a 1 in `table`. */
export function selectRows(arena: Arena, selectors: Address, count: number, table: Uint8Array): Rows {
  const mask = arena.allocate(count);
  const present = arena.kernels.selectMask(selectors, count, arena.copyIn(table), table.length, mask);
  return { count, mask: present === count ? 0 : mask, present };
}

const SAMPLE_RUNS = 16;
const SAMPLE_ROWS = SAMPLE_RUNS * BLOCK_ROWS;
const QUANTILES = 63;
const MAX_DISTINCT = 1 << 16;

/** Whole blocks spread over `count` items, so that a sample keeps its runs and trends. */
export function sampleBlocks(arena: Arena, items: Address, count: number, itemSize: number): Address {
  if (items === 0 || count <= 2 * SAMPLE_ROWS) return items;
  const sample = arena.allocate(SAMPLE_ROWS * itemSize);
  arena.kernels.sampleRuns(items, count, itemSize, SAMPLE_RUNS, BLOCK_ROWS, sample);
  return sample;
}

export function sampleSize(count: number): number {
  return count <= 2 * SAMPLE_ROWS ? count : SAMPLE_ROWS;
}

export function sampleRows(arena: Arena, { count, mask }: Rows): Rows {
  const size = sampleSize(count);
  const flags = sampleBlocks(arena, mask, count, 1);
  return { count: size, mask: flags, present: arena.kernels.countPresent(flags, size) };
}

/** A segment's worth of i64 values, with statistics made on demand. Absent rows repeat the value before them. */
export class IntegerVector {
  readonly arena: Arena;
  readonly values: Address;
  readonly rows: Rows;
  private extremes: { low: bigint; high: bigint } | undefined;
  private sampled: IntegerVector | undefined;
  private sorted: BigInt64Array | undefined;
  private numbered: Distinct | undefined | null = null;

  /** Overwrites the absent rows of `values`. */
  constructor(arena: Arena, values: Address, rows: Rows) {
    this.arena = arena;
    this.values = values;
    this.rows = rows;
    if (rows.mask !== 0) arena.kernels.fillHoles(values, rows.mask, rows.count, values);
  }

  get count(): number {
    return this.rows.count;
  }

  /** The address of a row's value. */
  at(row: number): Address {
    return this.values + 8 * row;
  }

  get isConstant(): boolean {
    return this.arena.kernels.allEqual(this.values, this.count) === 1;
  }

  get range(): { low: bigint; high: bigint } {
    if (this.extremes === undefined) {
      const out = this.arena.allocate(16);
      this.arena.kernels.findRange(this.values, this.count, out);
      this.extremes = { low: this.arena.heap.i64[out / 8], high: this.arena.heap.i64[out / 8 + 1] };
    }
    return this.extremes;
  }

  get sample(): IntegerVector {
    this.sampled ??= sampleSize(this.rows.present) === this.rows.present ? this : this.takeSample();
    return this.sampled;
  }

  /** Ascending values at even steps of rank. */
  get quantiles(): BigInt64Array {
    if (this.sorted === undefined) {
      const size = Math.min(this.count, QUANTILES);
      const out = this.arena.allocate(8 * size);
      this.arena.kernels.sortedSample(this.values, this.count, size, out);
      this.sorted = this.arena.heap.i64.slice(out / 8, out / 8 + size);
    }
    return this.sorted;
  }

  /** Ascending. Undefined when too few values repeat for a table of them to pay. */
  get distinct(): Distinct | undefined {
    if (this.numbered === null) {
      const { arena, values, rows } = this;
      const limit = Math.min(MAX_DISTINCT, rows.present * 0.8 + 1);
      const found = findDistinct(arena, { values, count: rows.count, mask: rows.mask, range: this.range, limit });
      this.numbered = found && sortDistinct(arena, found, rows);
    }
    return this.numbered;
  }

  private takeSample(): IntegerVector {
    const rows = sampleRows(this.arena, this.rows);
    return rows.present < BLOCK_ROWS
      ? this
      : new IntegerVector(this.arena, sampleBlocks(this.arena, this.values, this.count, 8), rows);
  }
}
