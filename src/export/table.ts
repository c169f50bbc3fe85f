import { splitJson } from '../arrow/split-json.js';
import { isNumeric } from '../columns/evidence.js';
import { printable } from '../printable.js';
import type { ColumnType, Selection, Table } from '../types.js';
import { clip, displayWidth, pad } from './display-width.js';

/** A table, or the result of a query. */
type Source = Pick<Table, 'columns'> & { extract(options: Selection & { format: 'jsonl' }): AsyncIterable<Uint8Array> };

export interface TextTableOptions extends Selection {
  /** The terminal's width. Without it nothing is cut or left out. */
  width?: number;
}

const GAP = '  ';
const BLOCK_ROWS = 1000;
const LEAST_TEXT_WIDTH = 16;
// One long cell must not pad every other row to its length.
const MOST_PADDING = 80;

/**
 * Lays rows out in aligned columns, for people to read. Rows stream in blocks, and the names are printed
 * again when a block needs wider columns. Nulls are blank.
 */
export async function* textTable(table: Source, options: TextTableOptions = {}): AsyncGenerator<Uint8Array> {
  const { width, ...selection } = options;
  const typeOf = new Map(table.columns.map(({ name, type }) => [name, type]));
  const chosen = selection.columns ?? [...typeOf.keys()];
  const types = chosen.map((name) => typeOf.get(name));
  const names = chosen.map(printable);
  const wanted = names.map(displayWidth);
  let widths: number[] = [];

  const line = (cells: readonly string[]) => {
    const clipped = (cell: string, at: number) => (width === undefined ? cell : clip(cell, widths[at]));
    const shown = widths.map((cellWidth, at) => pad(clipped(cells[at], at), cellWidth, isNumeric(types[at])));
    return `${shown.join(GAP).trimEnd()}\n`;
  };

  for await (const rows of rowBlocks(table.extract({ ...selection, format: 'jsonl' }))) {
    for (const cells of rows) {
      for (const [at, cell] of cells.entries()) wanted[at] = Math.max(wanted[at], displayWidth(cell));
    }
    const before = widths;
    widths = width === undefined ? wanted.map((most) => Math.min(most, MOST_PADDING)) : fitWidths(wanted, types, width);
    const heading = line(names) + line(widths.map((cellWidth) => '─'.repeat(cellWidth)));
    const changed = widths.join() !== before.join();
    yield Buffer.from((changed ? (before.length > 0 ? '\n' : '') + heading : '') + rows.map(line).join(''));
  }
  if (width !== undefined && widths.length < names.length) {
    yield Buffer.from(`${clip(`(${widths.length} of ${names.length} columns; choose with --columns)`, width)}\n`);
  }
}

/** Keeps the leading columns that fit with their text narrowed, then hands spare room back to the text. */
function fitWidths(wanted: readonly number[], types: readonly (ColumnType | undefined)[], width: number): number[] {
  const widths: number[] = [];
  let spare = width + GAP.length;
  for (const [at, most] of wanted.entries()) {
    const least = Math.min(most, types[at] === 'text' ? LEAST_TEXT_WIDTH : most, width);
    if (least + GAP.length > spare) break;
    widths.push(least);
    spare -= least + GAP.length;
  }
  while (spare > 0) {
    const narrowed = [...widths.keys()].filter((at) => widths[at] < wanted[at]).slice(0, spare);
    if (narrowed.length === 0) break;
    for (const at of narrowed) widths[at]++;
    spare -= narrowed.length;
  }
  return widths;
}

/** Always gives a block, so that a table with no rows still shows its names. */
async function* rowBlocks(jsonLines: AsyncIterable<Uint8Array>): AsyncGenerator<string[][]> {
  const decoder = new TextDecoder();
  let rows: string[][] = [];
  let unfinished = '';
  for await (const chunk of jsonLines) {
    const lines = (unfinished + decoder.decode(chunk, { stream: true })).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      if (rows.length === BLOCK_ROWS) {
        yield rows;
        rows = [];
      }
      rows.push(splitJson(line).map(cellText));
    }
  }
  yield rows;
}

function cellText(json: string): string {
  if (json === 'null') return '';
  if (json.endsWith('1e999')) return String(Number(json));
  return printable(json.startsWith('"') ? JSON.parse(json) : json);
}
