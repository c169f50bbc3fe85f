// The cost model, in nanoseconds of one thread. It counts reading, decoding, the work in memory, and what spills.
import type { Catalog } from '../catalog.js';
import { type Origin, originOf, type Reference } from '../plan/attributes.js';
import { ROWS_PER_SEEK, WHOLE_COLUMN_SHARE } from '../scan/fetcher.js';
import { CELL_BYTES } from '../vectors/row-store.js';
import { KIND, type Kind } from '../vectors/vector.js';

export const COST = {
  /** For each byte: of a page that is read and checked, of one that is copied, and of a spill file, written and read. */
  readByte: 0.8,
  copyByte: 0.25,
  spillByte: 3,
  /** For each value. */
  decodeNumber: 4,
  decodeText: 12,
  decodeTextByte: 0.4,
  lookUpCode: 2,
  operation: 1.5,
  /** For each row. */
  build: 20,
  probe: 6,
  /** More for each probe of a table that is too large for the processor's cache. */
  cacheMiss: 12,
  pair: 4,
  sortStep: 6,
  followJoinIndex: 15,
  /** For each key that is sought in an index, and for each page that is read for a few rows. */
  indexSeek: 6000,
  pageSeek: 15_000,
};

/** How many times slower the values of `--best` decode. */
const BEST_FACTOR = 40;
const CACHE_BYTES = 2 * 1024 * 1024;
/** What the dictionary takes for an entry, beyond its text, and the share of the memory that one column may have. */
const ENTRY_OVERHEAD = 40;
const DICTIONARY_SHARE = 1 / 8;
/** Of text that a query works out. */
const TEXT_BYTES = 16;

export class Costs {
  /** What one operator can count on. */
  readonly share: number;
  private readonly catalog: Catalog;
  private readonly memory: number;

  constructor(catalog: Catalog, memory: number) {
    this.catalog = catalog;
    this.memory = memory;
    this.share = memory / 2;
  }

  /** How a scan can hand on a column without decompressing it, if it can. */
  compressedKind(reference: Reference): Kind | undefined {
    const origin = reference.type === 'text' ? originOf(reference) : undefined;
    if (origin === undefined) return undefined;
    const { entries, meanBytes } = this.textOf(origin);
    if (entries !== undefined && entries * (meanBytes + ENTRY_OVERHEAD) <= DICTIONARY_SHARE * this.memory)
      return KIND.code;
    return this.catalog.database.isLarge(origin.table) ? undefined : KIND.place;
  }

  /** What a value takes beyond its cell, once it is decompressed. */
  textBytes(reference: Reference): number {
    const origin = originOf(reference);
    return reference.type !== 'text' ? 0 : origin ? this.textOf(origin).meanBytes : TEXT_BYTES;
  }

  /** The bytes of a row, with the attributes of `tag` compressed. */
  width(live: readonly Reference[], tag: readonly Reference[]): number {
    return live.reduce(
      (sum, reference) => sum + CELL_BYTES + (tag.includes(reference) ? 0 : this.textBytes(reference)),
      0,
    );
  }

  /** Of one stored number, or one code. */
  decoding(table: number): number {
    return COST.decodeNumber * this.slowness(table);
  }

  /** Of one text, in a scan that has read its page. */
  decodingText(reference: Reference): number {
    const { table } = originOf(reference) as Origin;
    return (COST.decodeText + COST.decodeTextByte * this.textBytes(reference)) * this.slowness(table);
  }

  /** Of decompressing an attribute this many times, away from its scan. */
  decompressing(reference: Reference, times: number): number {
    if (this.compressedKind(reference) === KIND.code) return times * COST.lookUpCode;
    const { rows, rowBytes } = this.catalog.tables[(originOf(reference) as Origin).table].statistics;
    const [decoding, reading] = [this.decodingText(reference), rows * rowBytes * COST.readByte];
    const seeking =
      times * ROWS_PER_SEEK * decoding + Math.min(times * COST.pageSeek, reading * Math.ceil(times / 4096));
    const bytes = rows * (CELL_BYTES + this.textBytes(reference));
    const isWhole = times * ROWS_PER_SEEK >= rows && bytes <= WHOLE_COLUMN_SHARE * this.memory;
    return isWhole ? reading + rows * decoding + times * (COST.lookUpCode + this.missing(bytes)) : seeking;
  }

  /** For each probe of a table of this size. */
  missing(bytes: number): number {
    return COST.cacheMiss * Math.max(0, 1 - CACHE_BYTES / bytes);
  }

  /** Of a sort of rows whose records have this many bytes, which is written out twice if it does not fit. */
  sorting(rows: number, bytes: number, budget = this.share): number {
    const total = rows * (bytes + 48);
    return (
      rows * COST.sortStep * Math.log2(rows + 2) +
      total * (4 * COST.copyByte + (total > budget ? 2 * COST.spillByte : 0))
    );
  }

  private slowness(table: number): number {
    return this.catalog.tables[table].statistics.firstPart.cursor.file.description.level === 'best' ? BEST_FACTOR : 1;
  }

  private textOf({ table, column }: Origin) {
    return this.catalog.tables[table].statistics.text(column);
  }
}
