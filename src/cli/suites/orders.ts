import {
  compareOrders,
  compareOrdersOnSynthetic,
  type OrderFigures,
  type SyntheticComparison,
} from '../../bench/orders.js';
import { printable } from '../../printable.js';
import { grid, rightAligned } from '../grid.js';
import type { Palette } from '../palette.js';
import { counted, formatCount } from '../quantities.js';
import type { Suite } from './suite.js';

function nameOf({ order, quality }: OrderFigures): string {
  return quality ? 'quality' : order;
}

function syntheticGrid(
  tables: readonly SyntheticComparison[],
  cell: (order: OrderFigures, rows: number) => number,
  palette: Palette,
): string[] {
  return grid(
    [{ title: 'values' }, ...rightAligned(['rows', 'columns', 'range', 'page', ...tables[0].orders.map(nameOf)])],
    tables.map(({ distribution, rows, columns, range, pageSize, orders }) => [
      distribution,
      ...[rows, columns, range, pageSize].map(formatCount),
      ...orders.map((order) => cell(order, rows).toFixed(1)),
    ]),
    palette,
  );
}

export const ordersSuite: Suite = {
  flag: '--orders',
  description: "size and pages read in each order; with no file, on tables like the paper's",
  async run(path, palette, { key, pageSize }) {
    const report = await compareOrders(path, { key: key?.split(','), pageSize });
    const rows = report.orders.map((order) => [
      nameOf(order),
      ...[order.bytes ?? 0, order.discardedBytes, order.pages].map(formatCount),
      ...Object.values(order.pagesRead).map((pages) => pages.toFixed(1)),
    ]);
    const titles = ['bytes', 'order discarded', 'pages', 'window', 'first column', 'last column'];
    const lines = [
      `${counted(report.rows, 'row')}, on the key ${printable(report.key.join(', '))}`,
      '',
      ...grid([{ title: 'order' }, ...rightAligned(titles)], rows, palette),
      '',
      palette.dim('The last three are the mean pages read by ranges that hold about 1% of the rows.'),
    ];
    return { report, lines };
  },
  async runGenerated(palette) {
    const report = await compareOrdersOnSynthetic();
    const lines = [
      'Bits a row, at the fast level, with the order discarded:',
      ...syntheticGrid(report, ({ discardedBytes }, rows) => (8 * discardedBytes) / rows, palette),
      '',
      'Percentage of the pages read by a window that holds about 1% of the rows:',
      ...syntheticGrid(report, ({ pagesRead, pages }) => (100 * (pagesRead.window ?? 0)) / pages, palette),
    ];
    return { report, lines };
  },
};
