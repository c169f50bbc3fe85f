/** Seconds, over `runs` runs. */
export interface Timing {
  median: number;
  min: number;
  max: number;
  runs: number;
  /** The most memory that any run held. Only for whole processes, and only with GNU time. */
  peakBytes?: number;
}

export interface ReaderFigures {
  name: string;
  /** The whole table, on one thread. */
  scan: Timing | null;
  /** One random row. */
  row: Timing | null;
}

export interface ToolFigures {
  name: string;
  version: string;
  bytes: number;
  /** Whether restoring gave the original's bytes. Null if nothing was restored. */
  sameBytes: boolean | null;
  compress: Timing | null;
  restore: Timing | null;
  readers: ReaderFigures[];
}

/** A peer that is not installed, or that failed or gave a wrong result. */
export interface LeftOut {
  name: string;
  reason: string;
}

export interface PeerComparison {
  rows: number;
  originalBytes: number;
  threads: number;
  tools: ToolFigures[];
  /** One field of a cached page, and gunzip of one block. Null, as `get` is, for a table with no rows. */
  field: { frc: Timing; gzip: Timing } | null;
  /** `frc get` and an empty Node script, as whole processes. */
  get: { frc: Timing; node: Timing } | null;
  leftOut: LeftOut[];
}
