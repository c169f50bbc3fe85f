import { compareWithGzip, type GzipComparison } from '../../bench/vs-gzip.js';
import { grid, rightAligned } from '../grid.js';
import type { Palette } from '../palette.js';
import { counted, formatBytes, formatCount, formatRatio, formatSeconds } from '../quantities.js';
import type { Suite } from './suite.js';

export const vsGzipSuite: Suite = {
  flag: '--vs-gzip',
  description: 'size and read times against gzip (the default)',
  async run(path, palette) {
    const report = await compareWithGzip(path);
    const shape = `${formatBytes(report.originalBytes)}, ${counted(report.rows, 'row')}, ${counted(report.pages, 'page')}`;
    return { report, lines: [shape, '', ...sizeGrid(report, palette), '', ...readGrid(report, palette)] };
  },
};

function sizeGrid({ sizes, originalBytes }: GzipComparison, palette: Palette): string[] {
  const row = (name: string, bytes: number) => [
    name,
    formatCount(bytes),
    formatRatio(originalBytes / bytes),
    formatRatio(bytes / sizes.frc),
  ];
  const rows = [
    row('frc', sizes.frc),
    row('gzip, whole file', sizes.gzip),
    row('gzip, 64 KB blocks', sizes.gzipBlocks),
  ];
  return grid([{ title: 'size' }, ...rightAligned(['bytes', 'ratio', 'against frc'])], rows, palette);
}

function readGrid({ reads }: GzipComparison, palette: Palette): string[] {
  if (!reads) return ['The table has no rows, so there are no reads to time.'];
  const names = { page: 'a page', column: 'one column of a page', row: 'one row', field: 'one field' };
  const rows = (['page', 'column', 'row', 'field'] as const).map((read) => {
    const { frc, gzip } = reads[read];
    return [names[read], formatSeconds(frc), formatSeconds(gzip), formatRatio(gzip / frc)];
  });
  return [
    ...grid([{ title: 'time to decode' }, ...rightAligned(['frc', 'gzip blocks', 'speed-up'])], rows, palette),
    '',
    palette.dim('Medians of warm, scattered reads; the results were checked. gzip is timed on'),
    palette.dim('unpacking the blocks with the same rows, without splitting or parsing them.'),
  ];
}
