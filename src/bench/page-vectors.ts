// Gives the codecs what they would meet in a file: the integer streams of real columns, a page at a time.
import { ByteWriter } from '../bytes/writer.js';
import type { CodecColumn } from '../codecs/codec.js';
import type { Stream } from '../encodings/stream.js';
import type { Arena } from '../kernels/arena.js';
import { type PlannedColumn, planColumns } from '../page/segment-plan.js';
import { type CodecResult, compareCodecs } from './codecs.js';
import { type Coverage, readFirstSegment } from './first-segment.js';

/** About two pages at the best level; some of the codecs are slow. */
const SAMPLE_BYTES = 2 * 1024 * 1024;

export interface CodecComparison extends Coverage {
  vectors: number;
  values: number;
  codecs: CodecResult[];
}

/** A text plan names its streams only as it is written, which needs its dimension codes. */
function streamsOf(arena: Arena, { streams, text }: PlannedColumn): Stream[] {
  const all = [...streams];
  if (text?.request) {
    const { count } = text.request;
    const codes = new Int32Array(count).map((_, code) => code);
    text.request.grant([{ first: 0, count }], codes);
  }
  text?.write({ header: new ByteWriter(), arena, addSection() {}, declareStream: (stream) => void all.push(stream) });
  return all;
}

function cutIntoPages(stream: Stream, pageRows: number): CodecColumn[] {
  const vector = stream.plan.core;
  const { count, mask } = vector.rows;
  const pages: CodecColumn[] = [];
  for (let from = 0; from < count; from += pageRows) {
    const rows = Math.min(pageRows, count - from);
    pages.push({ values: vector.at(from), count: rows, mask: mask && mask + from, contexts: [] });
  }
  return pages;
}

export async function compareCodecsOnTable(path: string): Promise<CodecComparison> {
  const { coverage, columns, planning } = await readFirstSegment(path, 'best', SAMPLE_BYTES);
  const vectors = planColumns(planning, columns, coverage.rows)
    .flatMap((column) => streamsOf(planning.arena, column))
    // A constant takes no room in a page, so no codec ever sees one.
    .filter((stream) => !stream.plan.core.isConstant)
    .flatMap((stream) => cutIntoPages(stream, planning.pageRows));
  return {
    ...coverage,
    vectors: vectors.length,
    values: vectors.reduce((sum, { count }) => sum + count, 0),
    codecs: compareCodecs(planning.arena, vectors),
  };
}
