import { rtreeLines, syntheticRtreeLines } from './rtree-report.js';
import type { Suite } from './suite.js';

/** The report has a member for each kind of tree. */
export const indexesSuite: Suite = {
  flag: '--indexes',
  description: "size and pages read beside uncompressed trees; with no file, on tables like the papers'",
  async run(path, palette, { key, pageSize }) {
    const { compareIndexes } = await import('../../bench/indexes.js');
    const report = await compareIndexes(path, { key: key?.split(','), pageSize });
    return { report, lines: rtreeLines(report.rtree, palette) };
  },
  async runGenerated(palette) {
    const { compareIndexesOnSynthetic } = await import('../../bench/indexes.js');
    const report = await compareIndexesOnSynthetic();
    return { report, lines: syntheticRtreeLines(report.rtree, palette) };
  },
};
