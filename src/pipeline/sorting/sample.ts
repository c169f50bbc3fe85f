// A sample of a table, and what its columns are like in input order.
import { type Evidence, readingOf } from '../../columns/evidence.js';
import { usePunctuation } from '../../columns/punctuation.js';
import type { Arena } from '../../kernels/arena.js';
import type { Spool } from '../../order/spool.js';
import type { Description } from '../../store/description.js';
import { runTrial, type Scale, scaleOf, type Trial } from '../trial.js';
import { countValues, type ValueCounts } from '../value-counts.js';

export interface ColumnProfile {
  column: number;
  /** Distinct values for each row, from near 0 to 1. */
  variety: number;
  constant: boolean;
  /** What it takes in pages, for each row. */
  bits: number;
  /** Its values have distances, so that it can be an axis. */
  measured: boolean;
}

export interface OrderSample {
  arena: Arena;
  description: Description;
  bytes: Uint8Array;
  scale: Scale;
  /** Those of the whole table, at a guess. */
  rows: number;
  unsorted: Trial;
  evidence: readonly Evidence[];
  counts: ValueCounts[];
  columns: ColumnProfile[];
}

const RUNS = 8;
const RUN_BYTES = 96 * 1024;
/** Wide tables need longer runs to hold enough rows. */
const RUN_BYTES_PER_COLUMN = 1024;
const MAX_RUN_BYTES = 256 * 1024;

/** Runs of whole records from all over the rows, or all of them if they are few. */
export function takeRuns(arena: Arena, spool: Spool, { dialect, names }: Description): Uint8Array[] {
  const runBytes = Math.min(Math.max(RUN_BYTES, RUN_BYTES_PER_COLUMN * names.length), MAX_RUN_BYTES);
  if (spool.bytes <= RUNS * runBytes) return [...spool.chunks()];
  const runs: Uint8Array[] = [];
  let taken = 0;
  usePunctuation(arena.kernels, dialect);
  for (let run = 0; run < RUNS; run++) {
    const offset = Math.max(taken, Math.floor((run * spool.bytes) / RUNS));
    const { bytes, start } = spool.chunkAt(offset);
    const text = arena.heap.allocate(bytes.length);
    arena.heap.u8.set(bytes, text);
    const recordBefore = (from: number, limit: number): number =>
      limit >= bytes.length ? bytes.length : arena.kernels.findLastRecord(text + from, text + limit, false) - text;
    const from = recordBefore(0, offset - start + 1);
    const to = recordBefore(from, from + runBytes);
    arena.heap.release(text);
    runs.push(Uint8Array.prototype.slice.call(bytes, from, to > from ? to : bytes.length));
    taken = start + from + runs[run].length;
    if (taken === spool.bytes) break;
  }
  return runs;
}

export async function studySample(
  arena: Arena,
  description: Description,
  runs: readonly Uint8Array[],
  table: { dataBytes: number; segmentBytes: number },
): Promise<OrderSample> {
  const bytes = Buffer.concat(runs);
  const scale = scaleOf(bytes.length, table.dataBytes, table.segmentBytes);
  const unsorted = await runTrial(arena, description, { bytes, alone: scale.segments === 1 });
  const { evidence } = unsorted.file;
  const counts = countValues(arena, bytes, description.dialect);
  const columns = evidence.map((seen, column) => ({
    column,
    variety: counts[column] ? counts[column].distinct / counts[column].rows : 0,
    constant: (counts[column]?.distinct ?? 1) === 1,
    bits: (8 * unsorted.pageBytes[column]) / Math.max(unsorted.file.rows, 1),
    measured: !['text', 'boolean'].includes(readingOf(seen).type),
  }));
  return {
    arena,
    description,
    bytes,
    scale,
    rows: unsorted.file.rows * scale.growth,
    unsorted,
    evidence,
    counts,
    columns,
  };
}
