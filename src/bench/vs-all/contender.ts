import type { Command } from './command.js';
import type { Trial } from './trial.js';

/** A row's values in column order. `undefined` stands for a column that the format does not hold. */
export type Cells = readonly unknown[];

export interface Scanned {
  seconds: number;
  rowCount: number;
  /** The rows that were asked for. */
  picked: Cells[];
}

/** An open file. A reader keeps its own time, as it may live in another process. */
export interface Reader {
  /** Decodes every row on one thread. `pick` holds row numbers in rising order, and is empty in timed runs. */
  scan?(pick: readonly number[]): Promise<Scanned>;
  /** Reads these rows one at a time. */
  readRows?(rows: readonly number[]): Promise<{ seconds: number; last: Cells }>;
  close(): Promise<void> | void;
}

/** One tool at one setting. Its commands run in the trial's folder, and its file names lie there. */
export interface Contender {
  name: string;
  version: string;
  /** A failure of frc ends the benchmark, while that of a peer only leaves the peer out. */
  own?: boolean;
  /** It must restore the very bytes, and not only the same values. */
  exact?: boolean;
  file: string;
  /** Writes `file`. A function does so for a tool that has no command, and is not timed. */
  compress: Command | (() => void);
  /** Writes the table to `RESTORED`. */
  restore?: Command;
  readers?: Record<string, (path: string) => Promise<Reader> | Reader>;
}

/** Finds what is installed, and tells `missing` the rest, with how to get it. */
export type Finder = (
  trial: Trial,
  missing: (name: string, reason: string) => void,
) => Promise<Contender[]> | Contender[];

export const RESTORED = 'restored.csv';

/** Makes a reader's `readRows` from a call for one row. Only the last result is turned into cells. */
export function rowByRow<Result>(
  read: (row: number) => Result | Promise<Result>,
  cellsOf: (result: Result) => Cells,
): NonNullable<Reader['readRows']> {
  return async (rows) => {
    let last: Result | Promise<Result> | undefined;
    const started = performance.now();
    for (let at = 0; at < rows.length; at++) {
      last = read(rows[at]);
      // Awaiting a plain value would cost as much as the quickest reads.
      if (last instanceof Promise) last = await last;
    }
    return { seconds: (performance.now() - started) / 1000, last: cellsOf(last as Result) };
  };
}

/** Makes a reader's `scan` from a source of batches. */
export function batchByBatch<Batch extends { rowCount: number }>(
  batches: () => AsyncIterable<Batch> | Iterable<Batch>,
  cellsOf: (batch: Batch, slot: number) => Cells,
): NonNullable<Reader['scan']> {
  return async (pick) => {
    const picked: Cells[] = [];
    let rowCount = 0;
    const started = performance.now();
    for await (const batch of batches()) {
      const end = rowCount + batch.rowCount;
      while (picked.length < pick.length && pick[picked.length] < end) {
        picked.push(cellsOf(batch, pick[picked.length] - rowCount));
      }
      rowCount = end;
    }
    return { seconds: (performance.now() - started) / 1000, rowCount, picked };
  };
}
