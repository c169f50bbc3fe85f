import { btreeLines, syntheticBtreeLines } from './btree-report.js';
import { rtreeLines, syntheticRtreeLines } from './rtree-report.js';
import type { Suite } from './suite.js';

/** The report has a member for each kind of tree. */
export const indexesSuite: Suite = {
  flag: '--indexes',
  description: "trees beside uncompressed ones, and lookups beside SQLite's; with no file, on tables like the papers'",
  async run(path, palette, { key, pageSize }) {
    const { compareIndexes } = await import('../../bench/indexes.js');
    const report = await compareIndexes(path, { key: key?.split(','), pageSize });
    return { report, lines: [...btreeLines(report.btree, palette), '', ...rtreeLines(report.rtree, palette)] };
  },
  async runGenerated(palette) {
    const { compareIndexesOnSynthetic } = await import('../../bench/indexes.js');
    const report = await compareIndexesOnSynthetic();
    return {
      report,
      lines: [...syntheticBtreeLines(report.btree, palette), '', ...syntheticRtreeLines(report.rtree, palette)],
    };
  },
};
