// What an encoding sees when a file is read.
import type { ByteReader } from '../bytes/reader.js';
import type { Arena } from '../kernels/arena.js';
import type { Kernels } from '../kernels/exports.js';
import type { Address, Heap } from '../kernels/heap.js';
import type { Probe, ProbeOfStream } from './probe.js';

/** Reading one value decodes at most one block of this many rows. */
export const BLOCK_ROWS = 128;

/** A bookmark lets a decoder go on from inside a block. A page may have one for each section, every so many rows. */
export const BOOKMARK = { rows: 32, bytes: 16 };

export function blockStart(slot: number): number {
  return slot & -BLOCK_ROWS;
}

/** The rows that have a value are those where `table` is 1 for the value of stream `selector`. */
export interface Presence {
  selector: number;
  table: Address;
  size: number;
}

export interface Bookmarks {
  address: Address;
  stride: number;
}

/** Some rows of one page. Each read gives a vector of the slots from `from` up to `to`. */
export interface Window {
  readonly heap: Heap;
  readonly kernels: Kernels;
  /** All the rows of the page. */
  readonly rows: number;
  readonly to: number;
  /** Those of the page's first rows, by section, and the bytes to the next rows'. They start as zeros, and stay with the page. */
  readonly bookmarks?: Bookmarks;
  /** Memory that lasts until the window moves. */
  allocate(bytes: number): Address;
  section(index: number): Address;
  sectionLength(index: number): number;
  /** A stream's values, 0 where absent. They are shared: do not change them. */
  stream(id: number, from: number): Address;
  mask(presence: Presence | undefined, from: number): Address;
  /** A column's text spans, empty where it has none. They are shared too. */
  text(column: number, from: number): Address;
}

/** Names the column that a stream belongs to, or a column by its number. */
export interface Naming {
  stream(id: number): string;
  column(column: number): string;
}

/** Values that ascend with those of one plain frame in each page. */
export interface Framing {
  section: number;
  /** The frame holds the values themselves. */
  direct: boolean;
  /** The least number in the frame that stands for `value` or more. */
  reaching(value: bigint): bigint;
}

export interface VectorReader {
  /** Returns i64 values or spans, which the caller may change. Absent integers are unspecified. */
  read(window: Window, from: number): Address;
  describe(naming: Naming): string;
  /** For integers: how to read one value without a window. */
  probe?(stream: ProbeOfStream): Probe | undefined;
  /** Lets a filter compare the values without unpacking them. */
  readonly framing?: Framing | undefined;
  /** Set where every row has this value. */
  readonly constant?: bigint;
  /** Set where the text is whole entries of a dimension table. `codes` is a stream. */
  readonly dimension?: Dimension & { codes: number };
}

/** The part of a segment header that describes one vector. */
export interface HeaderSource {
  readonly header: ByteReader;
  /** Lasts as long as the segment stays cached. */
  readonly arena: Arena;
  readonly presence: Presence | undefined;
  nextSection(): number;
}

export interface IntegerSource extends HeaderSource {
  child(): VectorReader;
  /** `values` is decoded when it is first read, which allocates. */
  table(): { readonly values: Address; count: number };
  reference(): number;
}

/** A run of consecutive entries in the file's list of dimension strings. */
export interface Extent {
  first: number;
  count: number;
}

export interface DimensionTable {
  /** The spans of `count` codes, loading what pieces they need. */
  lookUp(codes: Address, mask: Address, count: number, out: Address): void;
  /** One entry as a string, which is kept for the next time. */
  textOf(code: number): string;
  /** The entries that `textOf` has given, by code, but for an empty one. It is valid until the window moves. */
  texts(): readonly (string | undefined)[];
  /** All the entries, and maybe those that later segments add, with the code of the empty one or -1. */
  list(): { entries: readonly string[]; empty: number };
}

export interface Dimension {
  /** In tables with the same id, a code stands for the same text. */
  id: number;
  size: number;
  extents: readonly Extent[];
  table: DimensionTable;
}

export interface TextSource extends HeaderSource {
  /** Returns the id of the next stream. */
  declareStream(presence: Presence | undefined): number;
  child(presence: Presence | undefined): VectorReader;
  dimensionTable(extents: Extent[]): DimensionTable;
}

export interface Encoding<Source> {
  /** Permanent: files hold it. */
  readonly id: number;
  read(source: Source): VectorReader;
}
