export interface RepairOptions {
  /** Replace an existing output. */
  overwrite?: boolean;
  /** Bytes of memory for sorting, 512 MiB by default; the rest goes through temporary files. */
  memory?: number;
  signal?: AbortSignal;
}

/** `end` is excluded. A bound is null where nothing that is left tells it. */
export interface LostRange {
  start: number | null;
  end: number | null;
}

/** Neighbouring pages of the damaged file. */
export interface LostPages extends LostRange {
  /** Their rows, counted in stored order. */
  storedRows: LostRange;
  /** How many of the saved rows are stored before them. */
  savedBefore: number;
  cause: string;
}

export interface RepairResult {
  /** Of the new file. */
  rows: number;
  pages: number;
  bytes: number;
  /** The indexes that it has. */
  indexes: string[];
  /** Every row and index of the last commit is saved. */
  complete: boolean;
  /** The stretches of the damaged file that are no sound blocks. */
  damage: { offset: number; bytes: number }[];
  /** How many blocks in those were mended. */
  mendedBlocks: number;
  lost: {
    pages: LostPages[];
    /** Counted as `extract` gave them. */
    rows: LostRange[];
    indexes: { name: string; cause: string }[];
    /** Committed changes may be missing, so deleted rows may be back, and others may have older values. */
    changes: boolean;
  };
  /** What else the user should know, a line each. */
  notices: string[];
}
