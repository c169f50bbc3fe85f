import type { Extent } from '../encodings/reading.js';

/** The strings that a segment wants codes for. A table of its own needs only their number. */
export type TableWish = { column: number; bytes: Uint8Array; lengths: Int32Array } | { count: number };

export interface TableGrant {
  extents: Extent[];
  codes: Int32Array;
  /** Strings with this code or a later one are new, and the segment must store them. */
  firstNewCode: number;
}

export interface SegmentGrant {
  number: number;
  firstEntry: number;
  tables: TableGrant[];
}

/** What a file has handed out so far. */
export interface StoredTables {
  segments: number;
  entries: number;
  /** For each column, the table that is still open. */
  tables: readonly Extent[][];
  stringsOf(extents: readonly Extent[], size: number): string[];
}

interface SharedTable {
  codes: Map<string, number>;
  extents: Extent[];
  bytes: number;
}

// A table that outgrows these is closed and another begun, so that writers and readers stay in bounded memory.
const MAX_STRINGS = 1 << 17;
const MAX_BYTES = 4 * 1024 * 1024;
const MAX_EXTENTS = 256;
const MAX_TOTAL_BYTES = 48 * 1024 * 1024;
const BYTES_PER_STRING = 64;

/** Hands out segment numbers and dimension codes. It sees segments in file order, so threads cannot change them. */
export class DimensionRegistry {
  private readonly tables = new Map<number, SharedTable>();
  private readonly stored: StoredTables | undefined;
  private readonly unloaded: Extent[][];
  private segments: number;
  private entries: number;
  private totalBytes = 0;

  constructor(stored?: StoredTables) {
    this.stored = stored;
    this.unloaded = [...(stored?.tables ?? [])];
    this.segments = stored?.segments ?? 0;
    this.entries = stored?.entries ?? 0;
  }

  /** Where a later registry is to go on. */
  state(): { nextSegment: number; tables: Extent[][] } {
    const tables = [...this.unloaded];
    for (const [column, { extents }] of this.tables) tables[column] = extents;
    return { nextSegment: this.segments, tables: Array.from(tables, (extents) => extents ?? []) };
  }

  grant(wishes: readonly TableWish[]): SegmentGrant {
    if (this.totalBytes > MAX_TOTAL_BYTES) {
      this.tables.clear();
      this.totalBytes = 0;
    }
    const firstEntry = this.entries;
    const tables = wishes.map((wish) =>
      'count' in wish ? this.grantOwn(wish.count) : this.grantShared(wish.column, wish.bytes, wish.lengths),
    );
    return { number: this.segments++, firstEntry, tables };
  }

  private take(count: number): Extent {
    this.entries += count;
    return { first: this.entries - count, count };
  }

  private grantOwn(count: number): TableGrant {
    return { extents: [this.take(count)], codes: new Int32Array(count).map((_, code) => code), firstNewCode: 0 };
  }

  private grantShared(column: number, bytes: Uint8Array, lengths: Int32Array): TableGrant {
    const table = this.openTable(column);
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const firstNewCode = table.codes.size;
    let end = 0;
    const codes = lengths.map((length) => {
      end += length;
      const value = text.toString('latin1', end - length, end);
      const known = table.codes.get(value);
      if (known !== undefined) return known;
      table.codes.set(value, table.codes.size);
      table.bytes += length;
      this.totalBytes += length + BYTES_PER_STRING;
      return table.codes.size - 1;
    });
    if (table.codes.size > firstNewCode) table.extents.push(this.take(table.codes.size - firstNewCode));
    return { extents: [...table.extents], codes, firstNewCode };
  }

  private loadTable(column: number): SharedTable | undefined {
    const extents = this.unloaded[column] ?? [];
    const size = extents.reduce((sum, { count }) => sum + count, 0);
    if (this.stored === undefined || size === 0) return undefined;
    this.unloaded[column] = [];
    const strings = size < MAX_STRINGS ? this.stored.stringsOf(extents, size) : [];
    const codes = new Map(strings.map((text, code) => [text, code]));
    if (codes.size !== size) return undefined;
    const table = { codes, extents: [...extents], bytes: strings.reduce((sum, { length }) => sum + length, 0) };
    this.tables.set(column, table);
    this.totalBytes += table.bytes + BYTES_PER_STRING * size;
    return table;
  }

  private openTable(column: number): SharedTable {
    const table = this.tables.get(column) ?? this.loadTable(column);
    if (table && table.codes.size < MAX_STRINGS && table.bytes < MAX_BYTES && table.extents.length < MAX_EXTENTS)
      return table;
    if (table) this.totalBytes -= table.bytes + BYTES_PER_STRING * table.codes.size;
    const fresh: SharedTable = { codes: new Map(), extents: [], bytes: 0 };
    this.tables.set(column, fresh);
    return fresh;
  }
}
