// Input that is no table can take more room as columns than it did. Its pages then hold the original lines,
// squeezed, as their one section, and a reader splits them again.
import type { Records } from '../ingest/csv/records.js';
import type { Arena } from '../kernels/arena.js';
import { pageHead } from '../page/packer.js';
import { squeeze } from '../page/squeeze.js';
import { BLOCK_OVERHEAD } from '../store/block.js';
import { type SegmentHead, writeColumnBytes, writeSegmentHead } from '../store/segment-blocks.js';
import { lastAtMost } from '../store/tree.js';
import type { Level } from '../types.js';
import type { SegmentPayloads } from './encode-columns.js';

/** Room for a page's head, and for the method of squeezing. */
const HEAD_ROOM = 20;

export function encodeLines(
  arena: Arena,
  records: Records,
  head: SegmentHead,
  level: Level,
  pageSize: number,
): SegmentPayloads {
  const pages: SegmentPayloads['pages'] = [];
  for (let from = 0; from < records.rows; ) {
    const start = records.startOf(from);
    const first = from;
    const rows = Math.max(
      1,
      lastAtMost(
        records.rows - from + 1,
        (count) => records.startOf(first + count),
        start + pageSize - BLOCK_OVERHEAD - HEAD_ROOM,
      ),
    );
    const lines = squeeze(arena, arena.heap.copyOut(start, records.startOf(from + rows) - start), { level });
    pages.push({ payload: pageHead(head.number, from, rows).blob(lines).finish(), rows });
    from += rows;
  }
  const total = pages.reduce((sum, page) => sum + page.payload.length, 0);
  const columnBytes = new Array<number>(records.columns).fill(total / records.columns);
  return {
    pieces: [],
    head: squeeze(arena, writeSegmentHead({ ...head, storage: 'lines' }).finish(), { level }),
    pages,
    summary: squeeze(arena, writeColumnBytes(columnBytes).finish(), { level }),
    columnBytes,
  };
}
