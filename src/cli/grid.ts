import { clip, displayWidth, pad } from '../export/display-width.js';
import { printable } from '../printable.js';
import type { Palette } from './palette.js';

export interface GridColumn {
  title: string;
  alignRight?: boolean;
  paint?: (text: string) => string;
}

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const BAR_WIDTH = 10;
const LABEL_WIDTH = 40;

/** Lines of aligned cells under their titles. Colour is added last, as it takes no room. */
export function grid(columns: readonly GridColumn[], rows: readonly string[][], palette: Palette): string[] {
  const widths = columns.map(({ title }, at) =>
    rows.reduce((most, cells) => Math.max(most, displayWidth(cells[at])), displayWidth(title)),
  );
  const line = (cells: readonly string[], painted: boolean) =>
    columns
      .map(({ alignRight = false, paint = String }, at) =>
        (painted ? paint : String)(pad(cells[at], widths[at], alignRight)),
      )
      .join('  ')
      .trimEnd();
  const titles = columns.map(({ title }) => title);
  return [palette.bold(line(titles, false)), ...rows.map((cells) => line(cells, true))];
}

export function rightAligned(titles: readonly string[]): GridColumn[] {
  return titles.map((title) => ({ title, alignRight: true }));
}

/** Columns for the cells that `shareCells` gives. */
export function shareColumns(palette: Palette): GridColumn[] {
  return [
    { title: 'share', alignRight: true },
    { title: '', paint: palette.cyan },
  ];
}

/** Each size as a percentage of their sum, and as a bar that the largest fills. */
export function shareCells(sizes: readonly number[]): string[][] {
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
  const largest = sizes.reduce((most, size) => Math.max(most, size), 1);
  return sizes.map((size) => {
    const eighths = Math.round((size / largest) * BAR_WIDTH * 8);
    return [`${((100 * size) / total).toFixed(1)}%`, '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7]];
  });
}

/** A column's name, harmless and short enough to leave room for its figures. */
export function columnLabel(name: string): string {
  return clip(printable(name), LABEL_WIDTH);
}
