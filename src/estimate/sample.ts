// Takes runs of whole records from all over an input.
import { open } from 'node:fs/promises';
import { type Punctuation, usePunctuation } from '../columns/punctuation.js';
import { type ByteFeed, chunkFeed } from '../ingest/byte-feed.js';
import { type Chunk, readChunks } from '../ingest/csv/chunks.js';
import { Records } from '../ingest/csv/records.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { PreparedInput } from '../pipeline/prepare-input.js';

export interface Sample {
  runs: Uint8Array[];
  /** All the input's bytes after the header. */
  dataBytes: number;
}

const RUNS = 8;
const RUN_BYTES = 64 * 1024;
/** Wide tables need longer runs to show how their columns relate. */
const RUN_BYTES_PER_COLUMN = 1024;
const MAX_RUN_BYTES = 512 * 1024;
const TESTED_ROWS = 4;
const TESTED_LINES = 64;

function runBytesFor({ description }: PreparedInput): number {
  return Math.min(Math.max(RUN_BYTES, RUN_BYTES_PER_COLUMN * description.names.length), MAX_RUN_BYTES);
}

function fieldCounts(arena: Arena, start: Address, end: Address, dialect: Punctuation): Records {
  return new Records(arena, start, end, dialect, { rows: TESTED_ROWS, cells: end - start });
}

/** A line may begin inside quotes, so a run starts where some records in a row have the usual number of fields. */
function wholeRecords(
  arena: Arena,
  window: Buffer,
  dialect: Punctuation & { newline: string },
  fields: number,
): Uint8Array {
  const text = arena.copyIn(window);
  const end = text + window.length;
  const nextLine = (from: number): number => window.indexOf(dialect.newline, from) + dialect.newline.length;
  let start = nextLine(0);
  for (
    let line = 0, at = start;
    line < TESTED_LINES && window.includes(dialect.newline, at);
    line++, at = nextLine(at)
  ) {
    const records = fieldCounts(arena, text + at, end, dialect);
    if (records.columns !== fields || records.narrowest !== fields) continue;
    start = at;
    break;
  }
  return window.subarray(start, arena.kernels.findLastRecord(text + start, end, false) - text);
}

async function seekRuns(arena: Arena, path: string, size: number, prepared: PreparedInput): Promise<Uint8Array[]> {
  const { dialect, preamble } = prepared.description;
  const first = arena.copyIn(prepared.start);
  usePunctuation(arena.kernels, dialect);
  const fields = fieldCounts(arena, first, first + prepared.start.length, dialect).columns;
  const file = await open(path);
  try {
    const reads = Array.from({ length: RUNS }, async (_, run) => {
      const window = Buffer.alloc(runBytesFor(prepared));
      const offset = preamble.length + Math.floor(((size - preamble.length - window.length) * (run + 0.5)) / RUNS);
      const { bytesRead } = await file.read(window, 0, window.length, Math.max(offset, preamble.length));
      return arena.scoped((scratch) => wholeRecords(scratch, window.subarray(0, bytesRead), dialect, fields));
    });
    return (await Promise.all(reads)).filter((run) => run.length > 0);
  } finally {
    await file.close();
  }
}

/** Keeps all of an input that is one segment. Of a longer one it keeps every second run, then every fourth, and so on. */
async function streamRuns(arena: Arena, input: ByteFeed, prepared: PreparedInput): Promise<Sample> {
  let runs: Uint8Array[] = [];
  let [dataBytes, seen, stride] = [0, 0, 1];
  for await (const { bytes } of readChunks(
    arena.heap,
    input,
    prepared.start,
    prepared.description.dialect,
    runBytesFor(prepared),
  )) {
    if (seen++ % stride === 0) runs.push(bytes);
    dataBytes += bytes.length;
    while (dataBytes >= prepared.segmentBytes && runs.length >= 2 * RUNS) {
      runs = runs.filter((_, run) => run % 2 === 0);
      stride *= 2;
    }
  }
  return { runs, dataBytes };
}

async function* bytesOf(chunks: AsyncIterable<Chunk>): AsyncGenerator<Uint8Array> {
  for await (const { bytes } of chunks) yield bytes;
}

export async function takeSample(arena: Arena, path: string, prepared: PreparedInput): Promise<Sample> {
  const input = prepared.text;
  if (prepared.typed) return streamRuns(arena, chunkFeed(bytesOf(prepared.typed.textChunks())), prepared);
  const dataBytes = (input.size ?? 0) - prepared.description.preamble.length;
  const seekable = dataBytes >= prepared.segmentBytes && input.decoding() === undefined;
  const runs = seekable ? await seekRuns(arena, path, input.size ?? 0, prepared) : [];
  return runs.length > 0 ? { runs, dataBytes } : streamRuns(arena, input, prepared);
}
