import type { DimensionRequest } from '../encodings/text/vector.js';
import type { Planning } from '../encodings/writing.js';
import type { Arena } from '../kernels/arena.js';
import { writeBounds } from '../page/bounds.js';
import { type Packing, packPages } from '../page/packer.js';
import { type Addition, type EncodedPiece, encodePieces } from '../page/piece.js';
import { type PlannedColumn, writeColumns } from '../page/segment-plan.js';
import { squeeze } from '../page/squeeze.js';
import { BLOCK_OVERHEAD } from '../store/block.js';
import { type SegmentHead, writeColumnBytes, writeSegmentHead } from '../store/segment-blocks.js';
import type { SegmentGrant, TableWish } from './dimension-registry.js';

/** The payloads of a segment's blocks. */
export interface SegmentPayloads {
  pieces: EncodedPiece[];
  head: Uint8Array;
  pages: { payload: Uint8Array; rows: number }[];
  summary: Uint8Array;
  columnBytes: number[];
  /** The part of those that is not in pages, and the part of that in pieces, where known. */
  tableBytes?: number[];
  pieceBytes?: number[];
}

/** How full a page must be. Every further trial means encoding it again, which is slow at `best`. */
const FILL = { fast: 1, default: 0.92, best: 0.6 };

function requestsOf(columns: readonly PlannedColumn[]): { column: number; request: DimensionRequest }[] {
  return columns.flatMap(({ text }, column) => (text?.request ? [{ column, request: text.request }] : []));
}

function spansOf(arena: Arena, { spans, count }: DimensionRequest): Uint32Array {
  return arena.heap.u32.slice(spans / 4, spans / 4 + 2 * count);
}

export function tableWishes(arena: Arena, columns: readonly PlannedColumn[]): TableWish[] {
  return requestsOf(columns).map(({ column, request }) => {
    const { spans, count, shared } = request;
    if (!shared) return { count };
    const all = spansOf(arena, request);
    const bytes = arena.scoped((scratch) => {
      const out = scratch.allocate(arena.kernels.totalLength(spans, count));
      return arena.heap.copyOut(out, arena.kernels.concatSpans(spans, count, out) - out);
    });
    return { column, bytes, lengths: new Int32Array(count).map((_, index) => all[2 * index + 1]) };
  });
}

function applyGrant(arena: Arena, columns: readonly PlannedColumn[], grant: SegmentGrant): Addition[] {
  return requestsOf(columns).map(({ column, request }, index) => {
    const { extents, codes, firstNewCode } = grant.tables[index];
    request.grant(extents, codes);
    return {
      column,
      sorted: request.sorted,
      spans: spansOf(arena, request).filter((_, at) => codes[at >> 1] >= firstNewCode),
    };
  });
}

export function encodeColumns(
  planning: Planning,
  columns: readonly PlannedColumn[],
  head: SegmentHead,
  grant: SegmentGrant,
  { pageSize, ...packing }: Pick<Packing, 'rows' | 'cuts' | 'balanced'> & { pageSize: number },
): SegmentPayloads {
  const { arena, level } = planning;
  const bytes = columns.map(() => 0);
  const pieces = encodePieces(
    arena,
    applyGrant(arena, columns, grant),
    grant.firstEntry,
    { level, thorough: planning.alone },
    bytes,
  );

  const pieceBytes = [...bytes];
  const header = writeSegmentHead(head);
  const { sections, owners, headerBytes } = writeColumns(planning, columns, header);
  const squeezedHead = squeeze(arena, header.finish(), { level });
  headerBytes.forEach((length, column) => {
    bytes[column] += (length * squeezedHead.length) / header.length;
  });

  const tableBytes = [...bytes];
  const pages = packPages(arena, sections, {
    ...packing,
    segment: head.number,
    ceiling: pageSize - BLOCK_OVERHEAD,
    fill: FILL[level],
  });
  const pageStarts = [0];
  for (const page of pages) {
    pageStarts.push(pageStarts[pageStarts.length - 1] + page.rows);
    page.sectionBytes.forEach((length, section) => {
      bytes[owners[section]] += length;
    });
  }

  // Row numbers and line ends are no columns to the user.
  const own = columns.slice(0, head.storage === 'numbered' ? -2 : -1);
  const summary = writeColumnBytes(bytes.slice(0, -1));
  writeBounds(arena, summary, own, pageStarts);
  return {
    pieces,
    head: squeezedHead,
    pages,
    summary: squeeze(arena, summary.finish(), { level }),
    columnBytes: bytes.slice(0, own.length),
    pieceBytes,
    tableBytes: tableBytes.slice(0, own.length),
  };
}
