import type { BtreeComparison } from '../../bench/btrees.js';
import type { IndexComparison } from '../../bench/indexes.js';
import type { LookupTimes } from '../../bench/lookups.js';
import { NO_SQLITE } from '../../bench/sqlite.js';
import { printable } from '../../printable.js';
import { grid, rightAligned } from '../grid.js';
import type { Palette } from '../palette.js';
import { counted, formatCount } from '../quantities.js';
import { percentage } from './rtree-report.js';

function lookupLines(
  { rows, findSeconds, rowSeconds, sqlite }: LookupTimes,
  bytes: number,
  palette: Palette,
): string[] {
  const micros = (seconds: number): string => `${(1e6 * seconds).toFixed(1)} µs`;
  const line = (name: string, format: (value: number) => string, own: number, theirs?: number): string[] => [
    name,
    format(own),
    ...(theirs === undefined ? [] : [format(theirs), (own / theirs).toFixed(2)]),
  ];
  const cells = [
    line('index bytes', formatCount, bytes, sqlite?.indexBytes),
    line(`a key's rows (${rows.toFixed(1)})`, micros, findSeconds, sqlite?.findSeconds),
    line('a row by number', micros, rowSeconds, sqlite?.rowSeconds),
  ];
  const titles = rightAligned(sqlite ? ['frc', 'SQLite', 'ratio'] : ['frc']);
  return ['', ...grid([{ title: 'lookups' }, ...titles], cells, palette), palette.dim(sqlite?.name ?? NO_SQLITE)];
}

export function btreeLines(comparison: IndexComparison['btree'], palette: Palette): string[] {
  if (comparison === null) return ['No B-tree: the key is a rectangle.'];
  const { rows, key, pageSize, distinct, clusterRatio, trees, lookups } = comparison;
  const cells = Object.entries(trees).map(([name, { bytes, pages, pagesRead }]) => [
    name,
    ...[bytes, pages].map(formatCount),
    percentage(bytes, trees.uncompressed.bytes),
    ...[pagesRead.point, pagesRead.range].map((mean) => mean.toFixed(1)),
  ]);
  const titles = ['bytes', 'pages', 'share', 'read for a key', 'for 1% of the rows'];
  return [
    `B-tree on ${printable(key.join(', '))}: ${counted(rows, 'row')}, ${counted(distinct, 'key')}, cluster ratio ${percentage(clusterRatio, 1)}, pages of ${formatCount(pageSize)} bytes`,
    '',
    ...grid([{ title: 'tree' }, ...rightAligned(titles)], cells, palette),
    ...(lookups ? lookupLines(lookups, trees.compressed.bytes, palette) : []),
  ];
}

export function syntheticBtreeLines(tables: readonly BtreeComparison[], palette: Palette): string[] {
  const cells = tables.map(({ clusterRatio, trees: { compressed, uncompressed } }) => [
    percentage(clusterRatio, 1),
    ...[uncompressed.bytes, compressed.bytes].map(formatCount),
    percentage(uncompressed.bytes - compressed.bytes, uncompressed.bytes),
  ]);
  return [
    `B-trees on ${counted(tables[0].rows, 'row')}:`,
    ...grid(rightAligned(['cluster ratio', 'uncompressed', 'compressed', 'saving']), cells, palette),
  ];
}
