import type { Palette } from '../palette.js';

/** One set of measurements that `frc bench` can make. */
export interface Suite {
  flag: string;
  description: string;
  /** Measures a table, and gives the result both for `--json` and for people. */
  run(path: string, palette: Palette): Promise<{ report: unknown; lines: string[] }>;
}
