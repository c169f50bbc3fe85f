import type { Address } from '../../kernels/heap.js';
import type { Extent } from '../reading.js';
import type { Stream } from '../stream.js';
import type { Rows } from '../vector.js';
import type { Plan, Planning, TextSink } from '../writing.js';

/** A segment's worth of strings. Absent rows have empty spans. */
export interface TextVector {
  readonly spans: Address;
  readonly rows: Rows;
  /** The stream that says which rows are present. */
  readonly selector: Stream | undefined;
}

/** The distinct strings in order of appearance, and each row's number among them (i32). */
export interface DistinctStrings {
  spans: Address;
  count: number;
  bytes: number;
  indexes: Address;
}

/** Strings that a segment wants in a dimension table. */
export interface DimensionRequest {
  readonly spans: Address;
  readonly count: number;
  /** Shared strings join the column's table. The others get a table of their own. */
  readonly shared: boolean;
  readonly sorted: boolean;
  /** Called once, before the plan is written, with the table's extents and each string's code. */
  grant(extents: Extent[], codes: Int32Array): void;
}

export interface TextPlan extends Plan<TextSink> {
  /** Set where the plan stores whole strings as codes. */
  readonly distinct?: DistinctStrings;
  readonly request?: DimensionRequest;
}

export type TextPlanner = (planning: Planning, text: TextVector) => TextPlan;
