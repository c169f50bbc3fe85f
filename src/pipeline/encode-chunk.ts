// One thread's job in compressing: a chunk of text in, the blocks of its segments out.
import { isUtf8 } from 'node:buffer';
import { crc32, deflateRawSync } from 'node:zlib';
import { integerColumn } from '../columns/integer-column.js';
import type { Punctuation } from '../columns/punctuation.js';
import { type ScannedColumn, scanColumn, scanLineEnds } from '../columns/scan.js';
import type { PlainChunk } from '../ingest/arrow/chunks.js';
import { evenRecords, type Records } from '../ingest/csv/records.js';
import { swallowsRows } from '../ingest/csv/swallowed-rows.js';
import { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';
import { planColumns } from '../page/segment-plan.js';
import { blockLength, sealBlocks } from '../store/block.js';
import type { Description } from '../store/description.js';
import type { EncodedSegment } from '../store/file-writer.js';
import { MAX_SEGMENT_ROWS, type SegmentHead } from '../store/segment-blocks.js';
import type { Level } from '../types.js';
import type { SegmentGrant, TableWish } from './dimension-registry.js';
import { encodeColumns, type SegmentPayloads, tableWishes } from './encode-columns.js';
import { encodeLines } from './encode-lines.js';

/** What goes with rows that were put in another order. */
export interface SortedPart {
  /** Blank lines before the first row. */
  leadBytes: number;
  lengths: Uint32Array;
  cuts: Uint8Array;
  numbers: BigInt64Array | undefined;
  /** The columns that are lower levels of a hierarchy. */
  hierarchical: number[];
}

export interface ChunkJob {
  bytes: Uint8Array;
  /** In place of the bytes, the rows of a typed input. */
  plain?: PlainChunk;
  typed?: Description['typed'];
  sorted?: SortedPart;
  dialect: Punctuation;
  level: Level;
  pageSize: number;
  /** The chunk is the whole input. */
  alone: boolean;
  /** Evens out the last two pages before each cut that must be made, and before the end. */
  balanced?: boolean;
}

export interface SegmentRows {
  rows: number;
  columns: ScannedColumn[];
  lineEnds(): ScannedColumn;
  head: Omit<SegmentHead, 'number' | 'storage' | 'evidence'>;
  /** Set if the rows may be kept as lines of text. */
  text?: { start: Address; records: Records };
}

export interface GrantRequest {
  wishes: TableWish[];
  /** No more requests will come for this chunk. */
  last: boolean;
}

export interface EncodedChunk {
  segments: EncodedSegment[];
  validUtf8: boolean;
  overflowed: boolean;
  swallowed: boolean;
  /** The buffer of the job's bytes. */
  spent: ArrayBufferLike;
}

/** Bounds a thread's memory: a chunk that is denser or more ragged than its file's start becomes several segments. */
const MAX_SEGMENT_CELLS = 2_500_000;
/** What compression leaves of a table, at a guess, to know how many rows a page will hold. */
const EXPECTED_SHARE = { fast: 0.3, default: 0.15, best: 0.12 };

const NOISE_PROBE_BYTES = 8 * 1024;

/** No table resists deflate. Noise must not be granted dimension tables, whose pieces would come on top of it. */
function isNoise(bytes: Uint8Array): boolean {
  if (bytes.length < 3 * NOISE_PROBE_BYTES) return false;
  const resists = (sixth: number): boolean => {
    const start = Math.floor((bytes.length * sixth) / 6) - NOISE_PROBE_BYTES / 2;
    return (
      deflateRawSync(bytes.subarray(start, start + NOISE_PROBE_BYTES), { level: 1 }).length > 0.9 * NOISE_PROBE_BYTES
    );
  };
  return [1, 3, 5].filter(resists).length >= 2;
}

function sizeOf({ pieces, head, pages, summary }: SegmentPayloads): number {
  return [...pieces, ...pages].reduce((sum, { payload }) => sum + blockLength(payload), head.length + summary.length);
}

function seal(payloads: SegmentPayloads, head: SegmentHead): EncodedSegment {
  const { pieces, pages, summary, columnBytes, tableBytes = [], pieceBytes = [] } = payloads;
  return {
    number: head.number,
    blocks: sealBlocks([
      ...pieces.map(({ payload }) => ['piece', payload] as const),
      ['segment', payloads.head],
      ...pages.map(({ payload }) => ['page', payload] as const),
      ['summary', summary],
    ]),
    pieces: pieces.map(({ payload, entries }) => ({ length: blockLength(payload), entries })),
    headLength: blockLength(payloads.head),
    pages: pages.map(({ payload, rows }) => ({ length: blockLength(payload), rows })),
    summaryLength: blockLength(summary),
    originalBytes: head.originalBytes,
    evidence: head.evidence,
    columnBytes,
    tableBytes,
    pieceBytes,
  };
}

function fromRow(sorted: SortedPart, row: number): SortedPart {
  const { lengths, cuts, numbers } = sorted;
  return {
    ...sorted,
    leadBytes: 0,
    lengths: lengths.subarray(row),
    cuts: cuts.subarray(row),
    numbers: numbers?.subarray(row),
  };
}

function scanRecords(arena: Arena, { dialect, sorted }: ChunkJob, start: Address, records: Records): SegmentRows {
  const { heap } = arena;
  const originalBytes = records.stop - start;
  const spans = arena.allocate(8 * records.rows);
  return {
    rows: records.rows,
    columns: Array.from({ length: records.columns }, (_, column) =>
      scanColumn(arena, records.fields(column, spans), dialect),
    ),
    lineEnds: () => scanLineEnds(arena, records.lineEnds(spans)),
    head: {
      originalBytes,
      originalCrc: crc32(heap.view(start, originalBytes)),
      lead: heap.copyOut(start, records.startOf(0) - start),
    },
    // Lines that were moved may not show where they end, so they are never kept as text.
    text: sorted ? undefined : { start, records },
  };
}

async function encodeSegment(
  arena: Arena,
  job: ChunkJob,
  scanned: SegmentRows,
  ask: (wishes: TableWish[]) => Promise<SegmentGrant>,
  alone: boolean,
): Promise<EncodedSegment> {
  const { level, pageSize, sorted } = job;
  const { rows, columns, text } = scanned;
  const { originalBytes } = scanned.head;
  const planning = {
    arena,
    level,
    alone,
    pageRows: Math.max(1, Math.min(rows, Math.round((rows * pageSize) / (EXPECTED_SHARE[level] * originalBytes)))),
  };
  const tabular = !text || (rows > 0 && (alone || !isNoise(arena.heap.view(text.start, originalBytes))));
  const numbers = sorted?.numbers ? [integerColumn(arena.copyIn(sorted.numbers.subarray(0, rows)), rows)] : [];
  const planned = !tabular
    ? []
    : planColumns(planning, [...columns, ...numbers, scanned.lineEnds()], rows, sorted?.hierarchical);
  const grant = await ask(tableWishes(arena, planned));

  const head: SegmentHead = {
    ...scanned.head,
    number: grant.number,
    evidence: columns.map((column) => column.evidence),
    storage: numbers.length > 0 ? 'numbered' : 'columns',
  };
  if (!tabular) return seal(encodeLines(arena, text.records, head, level, pageSize), head);
  const asColumns = encodeColumns(planning, planned, head, grant, {
    rows,
    pageSize,
    cuts: sorted?.cuts.subarray(0, rows),
    balanced: job.balanced,
  });
  if (!text || sizeOf(asColumns) <= originalBytes + 512) return seal(asColumns, head);
  // Later segments may use the strings that this one was granted.
  const asLines = { ...encodeLines(arena, text.records, head, level, pageSize), pieces: alone ? [] : asColumns.pieces };
  return seal(sizeOf(asLines) < sizeOf(asColumns) ? asLines : asColumns, head);
}

export async function encodeChunk(
  heap: Heap,
  job: ChunkJob,
  ask: (request: GrantRequest) => Promise<SegmentGrant>,
): Promise<EncodedChunk> {
  const [input, work] = [new Arena(heap), new Arena(heap)];
  const chunk: EncodedChunk = {
    segments: [],
    validUtf8: isUtf8(job.bytes),
    overflowed: false,
    swallowed: false,
    spent: job.bytes.buffer,
  };
  try {
    const { plain, dialect } = job;
    const typed = job.typed && { ...job.typed, ...(await import('./scan-typed.js')) };
    if (typed && plain) {
      const rows = typed.scanPlainRows(work, typed.schema, dialect, plain, plain.textBytes);
      return {
        ...chunk,
        segments: [await encodeSegment(work, job, rows, (wishes) => ask({ wishes, last: true }), job.alone)],
      };
    }
    const first = input.copyIn(job.bytes);
    const end = first + job.bytes.length;
    for (let start = first, { sorted } = job; start < end; work.release()) {
      const records = evenRecords(work, start + (sorted?.leadBytes ?? 0), end, job.dialect, {
        rows: MAX_SEGMENT_ROWS,
        cells: MAX_SEGMENT_CELLS,
        lengths: sorted && work.copyIn(sorted.lengths),
      });
      const last = records.stop === end;
      const rows = typed
        ? typed.scanTypedRecords(work, typed.schema, dialect, records)
        : scanRecords(work, { ...job, sorted }, start, records);
      chunk.segments.push(
        await encodeSegment(
          work,
          { ...job, sorted },
          rows,
          (wishes) => ask({ wishes, last }),
          job.alone && last && start === first,
        ),
      );
      chunk.overflowed ||= records.overflowed;
      chunk.swallowed ||= !typed && swallowsRows(heap, records, dialect);
      start = records.stop;
      sorted &&= fromRow(sorted, records.rows);
    }
    return chunk;
  } finally {
    work.release();
    input.release();
  }
}
