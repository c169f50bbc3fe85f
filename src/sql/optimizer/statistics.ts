// What a file says of its columns without a page being read: from the headers and bounds of a few of its segments.
import { hasZone } from '../../columns/form.js';
import { compareKeys } from '../../query/keys.js';
import { type KeyRange, PageRanges } from '../../query/page-ranges.js';
import { BY, type Segment } from '../../store/file-reader.js';
import { readColumnBytes } from '../../store/segment-blocks.js';
import type { PartSet } from '../../table/part-set.js';
import type { Database } from '../database.js';
import { Part } from '../scan/part.js';

export interface TextStorage {
  /** Of its dimension tables together. Undefined if some segments have none. */
  entries: number | undefined;
  meanBytes: number;
}

/** About how much longer text is than what it is stored in, and how long an entry of a dimension table is. */
const TEXT_RATIO = 4.5;
const ENTRY_BYTES = 14;
/** The text of so few rows can be given codes, however it is stored. */
const FEW_ROWS = 256;

export class Statistics {
  readonly rows: number;
  /** Of the file, for each row. A scan reads them all, whatever its columns. */
  readonly rowBytes: number;
  private readonly database: Database;
  private readonly table: number;
  private readonly set: PartSet;
  private readonly parts = new Map<number, { part: Part; bounds: PageRanges }>();
  private readonly ranges = new Map<number, KeyRange | undefined>();
  private readonly texts = new Map<number, TextStorage>();

  constructor(database: Database, table: number, set: PartSet) {
    this.database = database;
    this.table = table;
    this.set = set;
    this.rows = set.rowCount;
    this.rowBytes = set.parts.reduce((sum, { bytes }) => sum + bytes, 0) / (set.rowCount || 1);
  }

  /** It stands for the others in what is estimated. */
  get firstPart(): Part {
    return this.open(0).part;
  }

  isZoned(column: number): boolean {
    return this.sample(({ cursor }, segment) =>
      cursor.file
        .contents(segment)
        .layout?.columns[column]?.forms.forms.some((form) => form.kind === 'temporal' && hasZone(form)),
    ).some(Boolean);
  }

  /** Of a column that is not text. */
  range(column: number): KeyRange | undefined {
    if (!this.ranges.has(column)) {
      const ends = this.sample((part, segment, bounds) =>
        segment.pages.flatMap((_, page) => bounds.of(segment, page, part.columns[column]).values ?? []),
      ).flatMap((ranges) => ranges.flatMap(({ least, greatest }) => [least, greatest]));
      ends.sort(compareKeys);
      this.ranges.set(column, ends.length > 0 ? { least: ends[0], greatest: ends[ends.length - 1] } : undefined);
    }
    return this.ranges.get(column);
  }

  text(column: number): TextStorage {
    const storage = this.texts.get(column) ?? this.readText(column);
    this.texts.set(column, storage);
    return storage;
  }

  private readText(column: number): TextStorage {
    const tables = this.sample(({ cursor }, segment) => {
      const stored = cursor.file.contents(segment).layout?.columns[column];
      const dimension = stored && stored.numbers < 0 ? stored.text?.dimension : undefined;
      return dimension && { ...dimension, rows: segment.rows };
    });
    if (tables.length > 0 && tables.every((table) => table !== undefined)) {
      const [{ id, rows }, size] = [tables[0], Math.max(...tables.map((table) => table.size))];
      const isShared = tables.every((table) => table.id === id);
      return { entries: isShared || size < rows / 16 ? size : (size * this.rows) / rows, meanBytes: ENTRY_BYTES };
    }
    const shares = this.sample(({ cursor: { file } }, { summary, origin, pages, rows }) => {
      const bytes = file.readSqueezed(summary, 'summary', readColumnBytes)[column] ?? 0;
      return (bytes * pages.length) / origin.pages / rows;
    });
    return {
      entries: this.rows <= FEW_ROWS ? this.rows : undefined,
      meanBytes: Math.max(ENTRY_BYTES / 2, ...shares.map((share) => TEXT_RATIO * share)),
    };
  }

  private open(number: number): { part: Part; bounds: PageRanges } {
    const part = new Part(this.database, this.table, number);
    const known = this.parts.get(number);
    // A scan of a table with many parts closes them.
    const opened = known?.part.cursor === part.cursor ? known : { part, bounds: new PageRanges(part.cursor.file) };
    this.parts.set(number, opened);
    return opened;
  }

  /** Looks at the first segment and the last. */
  private sample<T>(read: (part: Part, segment: Segment, bounds: PageRanges) => T): T[] {
    const found = new Map<string, T>();
    for (const row of this.rows > 0 ? [0, this.rows - 1] : []) {
      const number = this.set.parts.findIndex(({ firstRow, rows }) => row < firstRow + rows);
      const { part, bounds } = this.open(number);
      try {
        const segment = part.cursor.file.segment(BY.row, row - part.firstRow);
        if (!found.has(`${number} ${segment.number}`))
          found.set(`${number} ${segment.number}`, read(part, segment, bounds));
      } catch (error) {
        throw part.blame(error);
      }
    }
    return [...found.values()];
  }
}
