import { readingOf } from '../columns/evidence.js';
import { columnNames } from '../ingest/column-names.js';
import { openInput } from '../ingest/input.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { squeeze } from '../page/squeeze.js';
import { DimensionRegistry } from '../pipeline/dimension-registry.js';
import { encodeChunk } from '../pipeline/encode-chunk.js';
import { automaticPageSize, type Prepared, prepare } from '../pipeline/prepare.js';
import { FileWriter } from '../store/file-writer.js';
import type { Estimate, Level } from '../types.js';
import { takeSample } from './sample.js';

interface Trial {
  file: FileWriter;
  /** For each column, and then for what belongs to none. */
  pageBytes: number[];
  tableBytes: number[];
}

/** `best` is slow, so a large table shows its gain over the default level on this share of the sample. */
const BEST_SHARE = 1 / 4;

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Compresses the runs as one chunk, and keeps only the sizes. */
async function runTrial(
  arena: Arena,
  prepared: Prepared,
  runs: Uint8Array[],
  level: Level,
  alone: boolean,
): Promise<Trial> {
  const description = { ...prepared.description, level, pageSize: automaticPageSize(level, prepared.fieldsPerRow) };
  const file = new FileWriter(
    async () => {},
    (bytes) => squeeze(arena, bytes, { level: 'default' }),
  );
  await file.begin(description);
  const registry = new DimensionRegistry();
  const { segments } = await encodeChunk(
    arena.heap,
    { ...description, bytes: Buffer.concat(runs), alone },
    async ({ wishes }) => registry.grant(wishes),
  );
  for (const segment of segments) await file.add(segment);
  await file.finish();
  const total = (part: 'columnBytes' | 'tableBytes'): number[] =>
    file.evidence.map((_, column) => sum(segments.map((segment) => segment[part][column] ?? 0)));
  const tableBytes = total('tableBytes');
  const pageBytes = total('columnBytes').map((bytes, column) => bytes - tableBytes[column]);
  const overhead = sum(segments.map((segment) => segment.blocks.length)) - sum(pageBytes) - sum(tableBytes);
  return { file, pageBytes: [...pageBytes, overhead], tableBytes: [...tableBytes, 0] };
}

/** Pages grow with the input. Tables of values grow more slowly within a segment, and each segment has its own. */
function extrapolate(
  { file, pageBytes, tableBytes }: Trial,
  { description, segmentBytes }: Prepared,
  dataBytes: number,
): number[] {
  const growth = dataBytes / (file.originalBytes - description.preamble.length || 1) || 1;
  const segments = growth === 1 ? 1 : Math.max(dataBytes / segmentBytes, 1);
  return pageBytes.map(
    (bytes, column) => bytes * growth + tableBytes[column] * segments * Math.sqrt(growth / segments),
  );
}

/** Predicts a table's size at each level from a sample of it. A table of one segment is its own sample. */
export async function estimate(path: string): Promise<Estimate> {
  const input = await openInput(path);
  try {
    const arena = new Arena(new Heap());
    const prepared = await prepare(input, {});
    const { runs, dataBytes } = await takeSample(arena, path, input, prepared);
    const sampled = sum(runs.map((run) => run.length));
    const alone = sampled === dataBytes && dataBytes < prepared.segmentBytes;
    const predict = async (level: Level, part: Uint8Array[]): Promise<{ trial: Trial; sizes: number[] }> => {
      const trial = await runTrial(arena, prepared, part, level, alone);
      return { trial, sizes: extrapolate(trial, prepared, dataBytes) };
    };

    const { trial, sizes: standard } = await predict('default', runs);
    const fast = (await predict('fast', runs)).sizes;
    const fewer = alone ? runs : runs.filter((_, run) => run % (1 / BEST_SHARE) === 0);
    const bestTrial = await predict('best', fewer);
    let best = bestTrial.sizes;
    if (!alone) {
      // Only columns that keep their bytes in pages at both levels show what coding pages gains.
      const { pageBytes } = await runTrial(arena, prepared, fewer, 'default', false);
      const inPages = (bytes: number[]): number =>
        sum(bytes.filter((_, column) => bestTrial.trial.pageBytes[column] > pageBytes[column] / 2));
      const gain = Math.min(inPages(bestTrial.trial.pageBytes) / inPages(pageBytes) || 1, 1);
      best = standard.map((bytes) => bytes * gain);
    }

    const fixedBytes = trial.file.bytes - sum(trial.pageBytes) - sum(trial.tableBytes);
    const levelsOf = (pick: (sizes: number[]) => number): Record<Level, number> => ({
      fast: Math.round(pick(fast)),
      default: Math.round(pick(standard)),
      best: Math.round(pick(best)),
    });
    const levels = levelsOf((sizes) => sum(sizes) + fixedBytes);
    const { names, preamble } = prepared.description;
    const columns = columnNames(names, trial.file.evidence.length).map((name, column) => {
      const own = levelsOf((sizes) => sizes[column] ?? 0);
      return { name, type: readingOf(trial.file.evidence[column]).type, bytes: own.default, levels: own };
    });
    return {
      bytes: levels.default,
      levels,
      originalBytes: preamble.length + dataBytes,
      sampledBytes: preamble.length + sampled,
      columns,
    };
  } finally {
    await input.close();
  }
}
