import { readingOf } from '../columns/evidence.js';
import { columnNames } from '../ingest/column-names.js';
import { openInput } from '../ingest/input.js';
import { checkTextOptions } from '../ingest/overrides.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { checkDeclaredTypes } from '../pipeline/declared-types.js';
import { automaticPageSize } from '../pipeline/prepare.js';
import { prepareInput } from '../pipeline/prepare-input.js';
import { type OrderSample, studySample } from '../pipeline/sorting/sample.js';
import { extrapolate, fixedBytes, runTrial, scaleOf, sum, type Trial } from '../pipeline/trial.js';
import type { Estimate, Level, TextOptions } from '../types.js';
import { takeSample } from './sample.js';
import { estimateSorting } from './sorting.js';

/** `best` is slow, so a large table shows its gain over the default level on this share of the sample. */
const BEST_SHARE = 1 / 4;
/** The orders to try, and the most of a small table to try them on. Each trial costs as much as a level's. */
const CANDIDATES = { small: 5, large: 2 };
const CHOOSING_BYTES = 512 * 1024;

/** Predicts a table's size at each level from a sample of it. A table of one segment is its own sample. */
export async function estimate(path: string, options: TextOptions = {}): Promise<Estimate> {
  checkTextOptions(options);
  const input = await openInput(path);
  try {
    const arena = new Arena(new Heap());
    const prepared = await prepareInput(input, options);
    const { runs, dataBytes } = await takeSample(arena, path, prepared);
    const sampled = sum(runs.map((run) => run.length));
    const alone = sampled === dataBytes && dataBytes < prepared.segmentBytes;
    const predict = async (level: Level, part: Uint8Array[]): Promise<{ trial: Trial; sizes: number[] }> => {
      const description = { ...prepared.description, level, pageSize: automaticPageSize(level, prepared.fieldsPerRow) };
      const bytes = Buffer.concat(part);
      const trial = await runTrial(arena, description, { bytes, alone }, prepared.text.decoding());
      return { trial, sizes: extrapolate(trial, scaleOf(bytes.length, dataBytes, prepared.segmentBytes)) };
    };

    const { trial, sizes: standard } = await predict('default', runs);
    checkDeclaredTypes(prepared.description, trial.file.evidence, sampled === dataBytes);
    const fast = (await predict('fast', runs)).sizes;
    const fewer = alone ? runs : runs.filter((_, run) => run % (1 / BEST_SHARE) === 0);
    const bestTrial = await predict('best', fewer);
    let best = bestTrial.sizes;
    const study = (part: Uint8Array[], made?: Trial): Promise<OrderSample> =>
      studySample(arena, prepared.description, part, { dataBytes, segmentBytes: prepared.segmentBytes }, made);
    const stride = Math.ceil(sampled / CHOOSING_BYTES);
    const sample = alone
      ? await study(
          runs.filter((_, run) => run % stride === 0),
          stride > 1 ? undefined : trial,
        )
      : await study(fewer);
    if (!alone) {
      // Only columns that keep their bytes in pages at both levels show what coding pages gains.
      const { pageBytes } = sample.unsorted;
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
    const sorted = await estimateSorting({
      sample,
      candidates: alone ? CANDIDATES.small : CANDIDATES.large,
      whole: alone && stride > 1 ? await study(runs, trial) : undefined,
      bytes: levels.default,
      names: columns.map(({ name }) => name),
    });
    return {
      bytes: levels.default,
      levels,
      originalBytes,
      sampledBytes: Math.round((originalBytes * (preamble.length + sampled)) / (preamble.length + dataBytes || 1)),
      columns,
      sorted,
    };
  } finally {
    await input.close();
  }
}
