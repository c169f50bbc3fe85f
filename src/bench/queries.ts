// Times each optimizer's plans on TPC-H, as Chen, Gehrke and Korn did.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FrcError } from '../errors.js';
import { compress, type Optimizer, open, type QueryOptions, type QueryStats, query } from '../index.js';
import { printable } from '../printable.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { QUERY_SET } from './query-set.js';
import { TPCH_TABLES } from './tpch-queries.js';
import { generateTpch } from './tpch-tables.js';

export const STRATEGIES: readonly Optimizer[] = ['eager', 'lazy', 'transient', 'two-step', 'min-1', 'min-2', 'opt'];

export interface StrategyRun extends Pick<QueryStats, 'estimatedCost' | 'plansPriced' | 'bytesSpilled'> {
  /** With planning, and with the rows written as CSV. */
  milliseconds: number;
  /** It was stopped, and would have taken longer. */
  stopped: boolean;
}

export interface QueryComparison {
  lineItems: number;
  /** With ample memory, and with tight. */
  settings: { memory: number; queries: Record<string, Record<string, StrategyRun>> }[];
}

const GENERATED_SCALE = 0.01;
const AMPLE_MEMORY = 1024 ** 3;
/** The paper has 5 MB for 600,000 line items. */
const TIGHT_BYTES_PER_ITEM = 8;
const LEAST_MEMORY = 256 * 1024;
/** The quickest of a few runs counts. A run is stopped once it is this many times slower than the eager plan. */
const RUNS = { most: 3, milliseconds: 1000, slowdown: 20 };

async function timed(
  sql: string,
  tables: Record<string, string>,
  options: QueryOptions,
  limit: number,
): Promise<StrategyRun> {
  let best: StrategyRun | undefined;
  for (let run = 0, spent = 0; best === undefined || (run < RUNS.most && spent < RUNS.milliseconds); run++) {
    const [started, signal] = [performance.now(), limit < Infinity ? AbortSignal.timeout(Math.ceil(limit)) : undefined];
    let stats = { estimatedCost: 0, plansPriced: 0, bytesSpilled: 0 };
    try {
      const result = await query(sql, tables, { ...options, signal });
      stats = result.stats;
      for await (const _ of result.extract({ format: 'csv' }));
      stats = result.stats;
    } catch (error) {
      if (error !== signal?.reason) throw error;
    }
    const milliseconds = performance.now() - started;
    const { estimatedCost, plansPriced, bytesSpilled } = stats;
    if (!best || milliseconds < best.milliseconds)
      best = { milliseconds, stopped: signal?.aborted ?? false, estimatedCost, plansPriced, bytesSpilled };
    spent += milliseconds;
  }
  return best;
}

async function tableIn(folder: string, name: string, scratch: string): Promise<string> {
  const [packed, text] = ['.frpage', '.csv'].map((extension) => join(folder, name + extension));
  if (existsSync(packed)) return packed;
  if (!existsSync(text))
    throw new FrcError(
      'io',
      `${printable(folder)}: --queries needs a folder of the TPC-H tables, and found no ${name}.frpage or ${name}.csv`,
    );
  await compress(text, join(scratch, `${name}.frpage`));
  return join(scratch, `${name}.frpage`);
}

/** `folder` has each table as NAME.frpage or NAME.csv. Without one, small tables are generated. */
export function compareStrategies(folder?: string, queries = QUERY_SET): Promise<QueryComparison> {
  return withTemporaryFolder(async (scratch) => {
    for (const [name, text] of Object.entries(folder === undefined ? generateTpch(GENERATED_SCALE) : {}))
      await compress(Buffer.from(text), join(scratch, `${name}.frpage`));
    const tables: Record<string, string> = {};
    for (const name of TPCH_TABLES) tables[name] = await tableIn(folder ?? scratch, name, scratch);
    const items = await open(tables.lineitem);
    await items.close();
    const report: QueryComparison = { lineItems: items.rowCount, settings: [] };
    for (const memory of [AMPLE_MEMORY, Math.max(TIGHT_BYTES_PER_ITEM * items.rowCount, LEAST_MEMORY)]) {
      const results: QueryComparison['settings'][number]['queries'] = {};
      for (const [name, sql] of Object.entries(queries)) {
        const runs: Record<string, StrategyRun> = {};
        // Otherwise the first strategy would pay for compiling the code that they all run.
        await timed(sql, tables, { memory }, Infinity);
        for (const optimizer of STRATEGIES) {
          const limit = Math.max(RUNS.slowdown * (runs.eager?.milliseconds ?? Infinity), RUNS.milliseconds);
          runs[optimizer] = await timed(sql, tables, { optimizer, memory }, limit);
        }
        results[name] = runs;
      }
      report.settings.push({ memory, queries: results });
    }
    return report;
  });
}
