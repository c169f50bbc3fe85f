import { ByteReader } from '../bytes/reader.js';
import type { Evidence } from '../columns/evidence.js';
import { checkStored } from '../errors.js';
import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import { readSegmentLayout, type SegmentLayout } from '../page/segment-layout.js';
import { unsqueeze } from '../page/squeeze.js';
import { BLOCK_OVERHEAD, type BlockKind, type BlockPlace } from './block.js';
import { BlockReader } from './block-reader.js';
import { type Description, decodeDescription } from './description.js';
import { DimensionCache } from './dimension-cache.js';
import { DirectoryWalk } from './directory-walk.js';
import { findRoot, readCommit } from './envelope.js';
import { inPages } from './failure.js';
import { PageCache } from './page-cache.js';
import { decodeRoot, type Root } from './root.js';
import { RunList } from './run-list.js';
import {
  type Directory,
  decodeDirectory,
  MAX_SEGMENT_ROWS,
  readSegmentHead,
  rowsIn,
  type SegmentHead,
} from './segment-blocks.js';
import type { ByteSource } from './source.js';
import type { StoredOrder } from './stored-order.js';
import type { Transcoding } from './transcoding.js';
import { type FoundEntry, Tree, type TreeTop } from './tree.js';
import { widenRoot } from './widen.js';

/** What the tree of directories can be searched by. */
export const BY = { segment: 0, row: 1, page: 2 } as const;

/** The pages of one directory: a whole segment, or what is left of one between pages that were replaced. */
export interface Segment extends Directory {
  /** Its position in the table. */
  number: number;
  firstRow: number;
  rows: number;
  firstPage: number;
  /** Holds all that the segment block unpacks to. */
  arena: Arena;
  contents?: { head: SegmentHead; layout: SegmentLayout | undefined };
}

export interface CacheBudget {
  pages: number;
  /** For segments and dimension tables, each. */
  tables: number;
  /** Less for segments, where each is read only once. */
  segments?: number;
}

/** What a cached segment costs outside the heap, roughly. */
const BYTES_PER_STREAM = 600;
const BYTES_PER_PAGE_ENTRY = 80;

function inListedPages(error: unknown, { starts, weights }: FoundEntry): unknown {
  return inPages(error, {
    firstPage: starts[BY.page],
    pages: weights[BY.page],
    firstRow: starts[BY.row],
    rows: weights[BY.row],
  });
}

/** Whether the rows are those of the input, and can be given in its order. */
export function isAsCompressed({ order, root }: FileReader): boolean {
  return (order.kind === 'input' || order.numbered) && root.edits === undefined;
}

/** A file's root, and its other blocks on demand. */
export class FileReader {
  readonly blocks: BlockReader;
  readonly root: Root;
  readonly rootPlace: BlockPlace;
  readonly description: Description;
  /** Of the stored text, which is the original unless there is a `transcoding`. */
  readonly originalBytes: number;
  readonly transcoding: Transcoding | undefined;
  readonly evidence: Evidence[];
  readonly order: StoredOrder;
  readonly directories: Tree;
  readonly pieces: Tree;
  readonly notes: Tree | undefined;
  readonly pages: PageCache;
  private readonly arena: Arena;
  readonly dimensions: DimensionCache;
  private readonly budget: CacheBudget;
  private readonly segments = new Map<number, Segment>();
  private segmentBytes = 0;
  private readonly walk: DirectoryWalk;
  private idList: RunList | undefined;
  private numberList: RunList | undefined;

  /** `evidence` is that of the dataset that the file is a part of. */
  constructor(
    heap: Heap,
    source: ByteSource,
    budget: CacheBudget,
    end = readCommit(source).end,
    evidence?: Evidence[],
  ) {
    this.arena = new Arena(heap);
    this.budget = budget;
    this.blocks = new BlockReader(source, end);
    this.rootPlace = findRoot(source, end);
    const stored = this.readSqueezed(this.rootPlace, 'root', decodeRoot);
    const root = evidence ? widenRoot(stored, evidence) : stored;
    this.root = root;
    this.order = root.order;
    this.transcoding = root.transcoding;
    this.originalBytes = root.originalBytes;
    this.evidence = root.evidence;
    this.directories = new Tree(this.blocks, root.directories, 3, inListedPages);
    const { totals } = this.directories;
    // Nodes that share their children could list far more than the file holds.
    checkStored(
      (totals[BY.segment] + totals[BY.page]) * BLOCK_OVERHEAD <= end &&
        totals[BY.row] <= totals[BY.page] * MAX_SEGMENT_ROWS,
      'its root lists more than the file can hold',
    );
    this.walk = new DirectoryWalk(source, this.directories);
    this.pieces = new Tree(this.blocks, root.pieces, 1);
    this.notes = root.notes.entries.length > 0 ? new Tree(this.blocks, root.notes, 1) : undefined;
    this.description = this.readSqueezed(root.description, 'description', (bytes) =>
      decodeDescription(bytes.raw(bytes.remaining)),
    );
    this.pages = new PageCache(heap, this.blocks, budget.pages);
    this.dimensions = new DimensionCache(heap, this.blocks, this.pieces);
  }

  get rowCount(): number {
    return this.directories.totals[BY.row];
  }

  /** Each stored row's id. */
  get ids(): RunList {
    const { edits } = this.root;
    this.idList ??= edits ? this.readRuns(edits.ids, edits.nextId) : RunList.counting(this.rowCount);
    return this.idList;
  }

  /** The numbers that a numbered file's rows hold, in the order of `extract`. Deleted rows leave gaps. */
  get numbers(): RunList {
    const { edits } = this.root;
    this.numberList ??= edits ? this.readRuns(edits.numbers, edits.nextNumber) : RunList.counting(this.rowCount);
    return this.numberList;
  }

  readSqueezed<T>(place: BlockPlace, kind: BlockKind, parse: (bytes: ByteReader) => T): T {
    return this.blocks.read(place, kind, (payload) => parse(new ByteReader(unsqueeze(this.arena, payload))));
  }

  /** The segment that holds a row, or a page, or has a number. */
  segment(measure: (typeof BY)[keyof typeof BY], value: number): Segment {
    const entry = this.directories.find(measure, value);
    return this.segments.get(entry.starts[BY.segment]) ?? this.loadDirectory(entry);
  }

  contents(segment: Segment): NonNullable<Segment['contents']> {
    try {
      segment.contents ??= this.loadContents(segment);
      return segment.contents;
    } catch (error) {
      segment.arena.release();
      throw inPages(error, { ...segment, pages: segment.pages.length });
    }
  }

  /** Empties a cache that is over its budget, and says whether it did. Nothing decoded before stays valid then. */
  trim(): boolean {
    const [segmentsFull, dimensionsFull] = [
      this.segmentBytes > (this.budget.segments ?? this.budget.tables),
      this.dimensions.bytes > this.budget.tables,
    ];
    if (segmentsFull && this.segments.size > 1) {
      for (const segment of this.segments.values()) {
        segment.arena.release();
        segment.contents = undefined;
      }
      this.segments.clear();
      this.segmentBytes = 0;
    } else if (dimensionsFull) this.dimensions.clear();
    else return false;
    return true;
  }

  private loadContents(segment: Segment): NonNullable<Segment['contents']> {
    return this.readSqueezed(segment.segment, 'segment', (bytes) => {
      const head = readSegmentHead(bytes);
      const { number, firstPage } = segment.origin;
      checkStored(head.number === number, `it belongs to segment ${head.number}, not ${number}`);
      if (firstPage > 0) head.lead = new Uint8Array();
      const numbered = head.storage === 'numbered';
      checkStored(segment.rows === 0 || numbered === this.order.numbered, 'it is not in the order of its file');
      const layout =
        head.storage === 'lines'
          ? undefined
          : readSegmentLayout(bytes, segment.arena, (extents) => this.dimensions.table(extents), numbered);
      // Tables for decoding are built on first use, so the estimate allows for them.
      this.segmentBytes +=
        2 * segment.arena.bytes + head.lead.length + (layout?.streams.length ?? 0) * (BYTES_PER_STREAM + 8192);
      return { head, layout };
    });
  }

  private readRuns(top: TreeTop, limit: number): RunList {
    const list = RunList.read(this.blocks, top, limit);
    checkStored(list.length === this.rowCount, 'its row ids do not add up');
    return list;
  }

  private loadDirectory(entry: FoundEntry): Segment {
    const [number, firstRow, firstPage] = entry.starts;
    const [, rows, pageCount] = entry.weights;
    let directory: Directory;
    try {
      directory = this.blocks.read(entry, 'directory', (payload) => {
        const read = decodeDirectory(new ByteReader(payload));
        const agrees = entry.weights[BY.segment] === 1 && read.pages.length === pageCount && rowsIn(read) === rows;
        checkStored(agrees, 'its pages do not add up');
        return read;
      });
    } catch (error) {
      throw inListedPages(error, entry);
    }
    const segment = { ...directory, number, firstRow, rows, firstPage, arena: new Arena(this.arena.heap) };
    this.segments.set(number, segment);
    this.walk.passed(number, directory.summary.length);
    this.segmentBytes += BYTES_PER_PAGE_ENTRY * (pageCount + 8);
    return segment;
  }
}
