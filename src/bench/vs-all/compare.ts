import { FrcError } from '../../errors.js';
import type { Finder } from './contender.js';
import { findFrc, frcFile } from './contenders/frc.js';
import { findParquet } from './contenders/parquet.js';
import { findSqlite } from './contenders/sqlite.js';
import { findStreamTools } from './contenders/stream-tools.js';
import { timeReads } from './reads.js';
import { Referee } from './referee.js';
import type { PeerComparison } from './report.js';
import { timeField, timeGet } from './small-reads.js';
import { type Trial, withTrial } from './trial.js';
import { timeWholeRuns } from './whole-runs.js';

export const FINDERS: readonly Finder[] = [findFrc, findStreamTools, findParquet, findSqlite];

/** Sets frc beside every peer that is installed, on the table at `path`. */
export function compareWithAll(path: string, runs: number): Promise<PeerComparison> {
  return withTrial(path, (trial) =>
    runTrial(trial, FINDERS, runs).catch((error: unknown) => {
      throw error instanceof FrcError ? new FrcError(error.kind, `${path}: ${error.message}`, { cause: error }) : error;
    }),
  );
}

/** `finders` must have frc's. */
export async function runTrial(trial: Trial, finders: readonly Finder[], runs: number): Promise<PeerComparison> {
  const referee = new Referee();
  const contenders = [];
  for (const find of finders)
    contenders.push(...(await find(trial, (name, reason) => referee.leftOut.push({ name, reason }))));
  const { rowCount: rows, originalBytes } = trial.reference;

  // Processes come first: the more memory this one holds, the longer it takes to start another.
  const whole = await timeWholeRuns(trial, contenders, runs, referee);
  const get = rows > 0 ? await timeGet(trial, frcFile('default'), runs) : null;
  const field = rows > 0 ? await timeField(trial, frcFile('default'), runs) : null;
  const reads = await timeReads(trial, rows > 0 ? [...whole.keys()] : [], runs, referee);

  const tools = [...whole].map(([contender, figures]) => ({ ...figures, readers: reads.get(contender) ?? [] }));
  return { rows, originalBytes, threads: trial.threads, tools, field, get, leftOut: referee.leftOut };
}
