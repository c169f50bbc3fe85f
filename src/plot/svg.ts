// Draws each page's frame over two columns, as SVG.
import { FrcError } from '../errors.js';
import { keyColumns } from '../order/key-names.js';
import { printable } from '../printable.js';
import type { Table, TableInfo } from '../types.js';
import { type Axis, type Extent, measureFrames } from './page-frames.js';

const AREA = { left: 76, top: 40, width: 560, height: 400 };
const SIZE = { width: 660, height: 490 };
const LABEL_LENGTH = 22;
/** Neighbouring pages get hues that are far apart. */
const GOLDEN_ANGLE = 137.5;

export function svgText(content: string, attributes: string): string {
  const escaped = printable(content).replace(/[<>&"\uFFFE\uFFFF]/g, (mark) =>
    mark > '~' ? '\uFFFD' : `&#${mark.charCodeAt(0)};`,
  );
  return `<text ${attributes}>${escaped}</text>`;
}

/** The key's columns, and then those whose values have distances, and then any. */
function defaultAxes({ columns, key }: TableInfo): string[] {
  const names = columns.map(({ name }) => name);
  const keyed = keyColumns(key, columns).map(({ name }) => name);
  const measured = columns.filter(({ type }) => type !== 'text' && type !== 'boolean').map(({ name }) => name);
  return [...new Set([...keyed, ...measured, ...names])].slice(0, 2);
}

function place({ low, high }: Extent, { extent }: Axis, length: number): { start: number; size: number } {
  // Halving first keeps the distance between the largest doubles finite.
  const share = (value: number): number => (value / 2 - extent.low / 2) / (extent.high / 2 - extent.low / 2 || 1);
  return { start: length * share(low), size: Math.max(length * (share(high) - share(low)), 1) };
}

function labels({ name, ends }: Axis, vertical: boolean): string {
  const { left, top, width, height } = AREA;
  const length = vertical ? height : width;
  const shift = vertical
    ? `translate(${left - 10} ${top + height}) rotate(-90)`
    : `translate(${left} ${top + height + 18})`;
  const [least, greatest] = ends.map((label) =>
    label.length > LABEL_LENGTH ? `${[...label].slice(0, LABEL_LENGTH).join('')}…` : label,
  );
  const parts = [
    svgText(least, 'x="0"'),
    svgText(greatest, `x="${length}" text-anchor="end"`),
    svgText(name, `x="${length / 2}" y="${vertical ? -20 : 20}" text-anchor="middle" font-weight="bold"`),
  ];
  return `<g transform="${shift}">${parts.join('')}</g>`;
}

export async function plotPages(table: Table, info: TableInfo, names = defaultAxes(info)): Promise<string> {
  if (names.length !== 2) throw new FrcError('usage', `a plot needs two columns, not ${names.length}`);
  const { axes, frames } = await measureFrames(table, names);
  const { left, top, width, height } = AREA;
  const boxes = frames.map(({ page, extents }) => {
    const [x, y] = [place(extents[0], axes[0], width), place(extents[1], axes[1], height)];
    const [from, down, wide, tall] = [left + x.start, top + height - y.start - y.size, x.size, y.size].map(
      (value) => +value.toFixed(1),
    );
    const colour = `hsl(${Math.round((page * GOLDEN_ANGLE) % 360)},65%,42%)`;
    return `<rect x="${from}" y="${down}" width="${wide}" height="${tall}" fill="${colour}" stroke="${colour}"><title>page ${page}</title></rect>`;
  });
  const title = `${info.pages} page${info.pages === 1 ? '' : 's'} in ${info.order}${info.quality ? ' (quality)' : ''} order`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}" width="${SIZE.width}" height="${SIZE.height}" font-family="sans-serif" font-size="14">`,
    `<title>${title}</title>`,
    `<path d="M0 0H${SIZE.width}V${SIZE.height}H0z" fill="white"/>`,
    svgText(title, `x="${left}" y="26" font-size="18" font-weight="bold"`),
    `<path d="M${left - 4} ${top}V${top + height + 4}H${left + width}" fill="none" stroke="gray"/>`,
    labels(axes[0], false),
    labels(axes[1], true),
    '<g fill-opacity="0.12">',
    ...boxes,
    '</g>',
    '</svg>\n',
  ].join('\n');
}
