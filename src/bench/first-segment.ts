// The start of a table, split and scanned as compressing would, for the suites that look inside columns.
import { type ScannedColumn, scanColumn } from '../columns/scan.js';
import type { Planning } from '../encodings/writing.js';
import { columnNames } from '../ingest/column-names.js';
import { readChunks } from '../ingest/csv/chunks.js';
import { Records } from '../ingest/csv/records.js';
import { decodeInput } from '../ingest/encoding/decode.js';
import { openText } from '../ingest/input.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { prepare } from '../pipeline/prepare.js';
import { MAX_SEGMENT_ROWS } from '../store/segment-blocks.js';

// Both as in pipeline/encode-chunk.ts, so that columns are planned as they would be in a file.
const MAX_CELLS = 2_500_000;
const EXPECTED_SHARE = { default: 0.15, best: 0.12 };

/** How much of a table was measured. */
export interface Coverage {
  rows: number;
  sampledBytes: number;
  /** The table has no other rows. */
  whole: boolean;
}

export interface FirstSegment {
  coverage: Coverage;
  names: string[];
  columns: ScannedColumn[];
  planning: Planning;
  pageSize: number;
}

export async function readFirstSegment(
  path: string,
  level: keyof typeof EXPECTED_SHARE,
  maxBytes = Infinity,
): Promise<FirstSegment> {
  const input = await openText(path, 'a benchmark');
  try {
    const decoded = await decodeInput(input, undefined);
    const { description, start, segmentBytes } = await prepare(decoded, { level });
    const { dialect, pageSize } = description;
    const arena = new Arena(new Heap());
    const first = await readChunks(arena.heap, decoded, start, dialect, Math.min(segmentBytes, maxBytes)).next();
    const { bytes, last } = first.done ? { bytes: new Uint8Array(), last: true } : first.value;

    const text = arena.copyIn(bytes);
    const end = text + bytes.length;
    const records = new Records(arena, text, end, dialect, { rows: MAX_SEGMENT_ROWS, cells: MAX_CELLS });
    const { rows } = records;
    const spans = arena.allocate(8 * rows);
    const columns = Array.from({ length: records.columns }, (_, column) =>
      scanColumn(arena, records.fields(column, spans), dialect),
    );

    const coverage = { rows, sampledBytes: records.stop - text, whole: last && records.stop === end };
    const fitting = Math.round((rows * pageSize) / (EXPECTED_SHARE[level] * (coverage.sampledBytes || 1)));
    const planning = { arena, level, alone: coverage.whole, pageRows: Math.max(1, Math.min(rows, fitting)) };
    return { coverage, names: columnNames(description.names, columns.length), columns, planning, pageSize };
  } finally {
    await input.close();
  }
}
