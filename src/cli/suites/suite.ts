import type { Palette } from '../palette.js';

/** A result, both for `--json` and for people. */
export interface Findings {
  report: unknown;
  lines: string[];
}

export interface SuiteFlags {
  key?: string;
  pageSize?: number;
  runs?: number;
}

/** One set of measurements that `frc bench` can make. */
export interface Suite {
  flag: string;
  description: string;
  run(path: string, palette: Palette, flags: SuiteFlags): Promise<Findings>;
  /** Takes the place of a run on the bundled sample. */
  runGenerated?(palette: Palette): Promise<Findings>;
}
