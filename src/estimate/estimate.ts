import { readingOf } from '../columns/evidence.js';
import { columnNames } from '../ingest/column-names.js';
import { openInput } from '../ingest/input.js';
import { checkTextOptions } from '../ingest/overrides.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { keyNames } from '../order/key-names.js';
import { checkDeclaredTypes } from '../pipeline/declared-types.js';
import { automaticPageSize } from '../pipeline/prepare.js';
import { type PreparedInput, prepareInput } from '../pipeline/prepare-input.js';
import { WorkerPool } from '../pipeline/threads.js';
import { extrapolate, fixedBytes, runTrial, scaleOf, sum, type Trial } from '../pipeline/trial.js';
import { countValues } from '../pipeline/value-counts.js';
import type { Column, Estimate, Level, TextOptions } from '../types.js';
import { takeSample } from './sample.js';
import type { SortingFindings, SortingJob } from './sorting.js';

/** `best` is slow, so a large table shows its gain over the default level on this share of the sample. */
const BEST_SHARE = 1 / 4;
/** The orders to try, and the most of a small table to try them on. Each trial costs as much as a level's. */
const CANDIDATES = { small: 5, large: 2 };
const CHOOSING_BYTES = 512 * 1024;

function sortingJob(
  { description, segmentBytes }: PreparedInput,
  runs: Uint8Array[],
  dataBytes: number,
  alone: boolean,
): SortingJob {
  const stride = alone ? Math.ceil(dataBytes / CHOOSING_BYTES) : 1;
  return {
    description,
    runs: runs.filter((_, run) => run % stride === 0),
    candidates: alone ? CANDIDATES.small : CANDIDATES.large,
    whole: stride > 1 ? Buffer.concat(runs) : undefined,
    dataBytes,
    segmentBytes,
  };
}

/** Sizes are given against `bytes`, the estimate for input order, which rests on more rows. */
function sortingEstimate(
  { best, unsortedBytes }: SortingFindings,
  bytes: number,
  columns: readonly Pick<Column, 'name'>[],
): Estimate['sorted'] {
  if (best === undefined) return null;
  const scaled = (size: number): number => Math.round((size * bytes) / (unsortedBytes ?? bytes));
  const key = keyNames(
    best.key,
    columns.map(({ name }) => name),
  );
  return { order: best.order, key, bytes: scaled(best.bytes), discardedBytes: scaled(best.discardedBytes) };
}

/** Predicts a table's size at each level from a sample of it. A table of one segment is its own sample. */
export async function estimate(path: string, options: TextOptions = {}): Promise<Estimate> {
  checkTextOptions(options);
  const input = await openInput(path);
  const pool = new WorkerPool<SortingJob, SortingFindings>(new URL('./sorting-worker.js', import.meta.url), 1);
  try {
    pool.warmUp(1);
    const arena = new Arena(new Heap());
    const prepared = await prepareInput(input, options);
    const { runs, dataBytes } = await takeSample(arena, path, prepared);
    const sampled = sum(runs.map((run) => run.length));
    const alone = sampled === dataBytes && dataBytes < prepared.segmentBytes;
    const fewer = alone ? runs : runs.filter((_, run) => run % (1 / BEST_SHARE) === 0);
    const sorting = pool.run(sortingJob(prepared, fewer, dataBytes, alone), []);
    // A failure is reported when the result is needed.
    sorting.catch(() => {});
    const counts = alone ? [] : countValues(arena, Buffer.concat(runs), prepared.description.dialect);
    const predict = async (level: Level, part: Uint8Array[]): Promise<{ trial: Trial; sizes: number[] }> => {
      const description = { ...prepared.description, level, pageSize: automaticPageSize(level, prepared.fieldsPerRow) };
      const bytes = Buffer.concat(part);
      const trial = await runTrial(arena, description, { bytes, alone }, prepared.text.decoding());
      return { trial, sizes: extrapolate(trial, scaleOf(bytes.length, dataBytes, prepared.segmentBytes), counts) };
    };

    const { trial, sizes: standard } = await predict('default', runs);
    checkDeclaredTypes(prepared.description, trial.file.evidence, sampled === dataBytes);
    const fast = (await predict('fast', runs)).sizes;
    const bestTrial = await predict('best', fewer);
    let best = bestTrial.sizes;
    const findings = await sorting;
    if (!alone) {
      // Only columns that keep their bytes in pages at both levels show what coding pages gains.
      const { pageBytes } = findings;
      const inPages = (bytes: number[]): number =>
        sum(bytes.filter((_, column) => bestTrial.trial.pageBytes[column] > pageBytes[column] / 2));
      const gain = Math.min(inPages(bestTrial.trial.pageBytes) / inPages(pageBytes) || 1, 1);
      best = standard.map((bytes) => bytes * gain);
    }

    const levelsOf = (pick: (sizes: number[]) => number): Record<Level, number> => ({
      fast: Math.round(pick(fast)),
      default: Math.round(pick(standard)),
      best: Math.round(pick(best)),
    });
    const levels = levelsOf((sizes) => sum(sizes) + fixedBytes(trial));
    const { names, preamble } = prepared.description;
    const originalBytes = prepared.typed?.bytesRead() ?? prepared.text.originalLength(preamble.length + dataBytes);
    const columns = columnNames(names, trial.file.evidence.length).map((name, column) => {
      const own = levelsOf((sizes) => sizes[column] ?? 0);
      return { name, type: readingOf(trial.file.evidence[column]).type, bytes: own.default, levels: own };
    });
    return {
      bytes: levels.default,
      levels,
      originalBytes,
      sampledBytes: Math.round((originalBytes * (preamble.length + sampled)) / (preamble.length + dataBytes || 1)),
      columns,
      sorted: sortingEstimate(findings, levels.default, columns),
    };
  } finally {
    await Promise.all([pool.close(), input.close()]);
  }
}
