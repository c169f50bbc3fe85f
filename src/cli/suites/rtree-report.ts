import type { SyntheticIndexComparison } from '../../bench/indexes.js';
import type { RtreeComparison, RtreeReads } from '../../bench/rtrees.js';
import { printable } from '../../printable.js';
import { grid, rightAligned } from '../grid.js';
import type { Palette } from '../palette.js';
import { counted, formatCount } from '../quantities.js';

function nameOf({ kind, volume = 0 }: RtreeReads): string {
  return kind === 'window' ? `window ${100 * volume}%` : kind === 'partial' ? 'partial match' : kind;
}

export function percentage(part: number, whole: number): string {
  return `${Math.round((100 * part) / whole)}%`;
}

export function rtreeLines(comparison: RtreeComparison | null, palette: Palette): string[] {
  if (comparison === null) return ['No R-tree: it needs a key with no text in it.'];
  const { rows, key, pageSize, bits, trees, queries } = comparison;
  const sizes = Object.entries(trees).map(([name, { bytes, pages }]) => [
    name,
    ...[bytes, pages].map(formatCount),
    (bytes / rows).toFixed(2),
    percentage(bytes, trees.uncompressed.bytes),
  ]);
  const reads = queries.map((query) => {
    const { uncompressed, gbpack, str } = query.pagesRead;
    return [
      nameOf(query),
      ...[query.rows, query.falseCandidates.gbpack, uncompressed].map((mean) => mean.toFixed(1)),
      ...[gbpack, str].map((pages) => `${pages.toFixed(1)} ${`(${percentage(pages, uncompressed)})`.padStart(6)}`),
    ];
  });
  return [
    `R-tree on ${printable(key.join(', '))}: ${counted(rows, 'row')}, pages of ${formatCount(pageSize)} bytes, ${bits} bits a coordinate`,
    '',
    ...grid([{ title: 'tree' }, ...rightAligned(['bytes', 'pages', 'bytes a row', 'share'])], sizes, palette),
    '',
    ...grid([{ title: 'query' }, ...rightAligned(['rows', 'false', 'uncompressed', 'gbpack', 'str'])], reads, palette),
    '',
    palette.dim('Means for one query: the rows found, the false candidates of gbpack, and the index pages read.'),
  ];
}

export function syntheticRtreeLines(tables: SyntheticIndexComparison['rtree'], palette: Palette): string[] {
  const titles = ['rows', 'columns', 'range', 'page', 'size', ...tables[0].queries.map(nameOf)];
  const cells = tables.map(({ distribution, rows, columns, range, pageSize, trees, queries }) => [
    distribution,
    ...[rows, columns, range, pageSize].map(formatCount),
    percentage(trees.gbpack.bytes, trees.uncompressed.bytes),
    ...queries.map(({ pagesRead }) => percentage(pagesRead.gbpack, pagesRead.uncompressed)),
  ]);
  return [
    "R-trees by GBPack: size and index pages read, as shares of the uncompressed tree's:",
    ...grid([{ title: 'values' }, ...rightAligned(titles)], cells, palette),
  ];
}
