// Compresses a sample as one chunk, and keeps only the sizes.
import type { Arena } from '../kernels/arena.js';
import { squeeze } from '../page/squeeze.js';
import type { Description } from '../store/description.js';
import { FileWriter } from '../store/file-writer.js';
import { INPUT_ORDER } from '../store/stored-order.js';
import type { Transcoding } from '../store/transcoding.js';
import { DimensionRegistry } from './dimension-registry.js';
import { type ChunkJob, encodeChunk } from './encode-chunk.js';
import { expectDistinct, type ValueCounts } from './value-counts.js';

export interface Trial {
  file: FileWriter;
  /** For each column, and then for what belongs to none. */
  pageBytes: number[];
  tableBytes: number[];
  /** The part of the tables that is strings, which segments share. */
  pieceBytes: number[];
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export async function runTrial(
  arena: Arena,
  description: Description,
  sample: Pick<ChunkJob, 'bytes' | 'sorted' | 'alone'>,
  transcoding?: Transcoding,
): Promise<Trial> {
  const file = new FileWriter(
    async () => {},
    (bytes) => squeeze(arena, bytes, { level: 'default' }),
  );
  await file.begin(description);
  const registry = new DimensionRegistry();
  const { segments } = await encodeChunk(arena.heap, { ...description, ...sample }, async ({ wishes }) =>
    registry.grant(wishes),
  );
  for (const segment of segments) await file.add(segment, () => ({ order: INPUT_ORDER, transcoding }));
  await file.finish(INPUT_ORDER, transcoding);
  const total = (part: 'columnBytes' | 'tableBytes' | 'pieceBytes'): number[] =>
    file.evidence.map((_, column) => sum(segments.map((segment) => segment[part][column] ?? 0)));
  const tableBytes = total('tableBytes');
  const pageBytes = total('columnBytes').map((bytes, column) => bytes - tableBytes[column]);
  const overhead = sum(segments.map((segment) => segment.blocks.length)) - sum(pageBytes) - sum(tableBytes);
  return {
    file,
    pageBytes: [...pageBytes, overhead],
    tableBytes: [...tableBytes, 0],
    pieceBytes: [...total('pieceBytes'), 0],
  };
}

/** How many times a table is as large as the sample of a trial, and how many segments it makes. */
export interface Scale {
  growth: number;
  segments: number;
}

export function scaleOf(sampleBytes: number, dataBytes: number, segmentBytes: number): Scale {
  const growth = dataBytes / (sampleBytes || 1) || 1;
  return { growth, segments: growth === 1 ? 1 : Math.max(dataBytes / segmentBytes, 1) };
}

/**
 * Pages grow with the input, and shared strings with the distinct values. A segment's own tables grow more slowly
 * than it does.
 */
export function extrapolate(
  { file, pageBytes, tableBytes, pieceBytes }: Trial,
  { growth, segments }: Scale,
  counts: readonly ValueCounts[],
): number[] {
  return pageBytes.map((bytes, column) => {
    const values = counts[column];
    const newValues = values ? expectDistinct(values, growth * file.rows) / expectDistinct(values, file.rows) : 1;
    const ownBytes = tableBytes[column] - pieceBytes[column];
    return bytes * growth + pieceBytes[column] * newValues + ownBytes * segments * Math.sqrt(growth / segments);
  });
}

/** What a file takes apart from its segments. */
export function fixedBytes({ file, pageBytes, tableBytes }: Trial): number {
  return file.bytes - sum(pageBytes) - sum(tableBytes);
}
