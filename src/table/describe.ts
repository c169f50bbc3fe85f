// Says in plain words how each column is stored.
import { holdsNumber } from '../columns/form.js';
import type { Naming } from '../encodings/reading.js';
import { describeOrder } from '../order/key-names.js';
import type { SegmentLayout } from '../page/segment-layout.js';
import { BY } from '../store/file-reader.js';
import { readColumnBytes } from '../store/segment-blocks.js';
import type { ColumnInfo, TableInfo } from '../types.js';
import type { Cursor } from './cursor.js';

/** Encodings are told from this many segments, spread over the file. */
const DESCRIBED_SEGMENTS = 16;

/** The streams of each column, in order. */
function streamsByColumn(layout: SegmentLayout): number[][] {
  const streams = layout.columns.map((): number[] => []);
  layout.streams.forEach(({ column }, id) => {
    streams[column].push(id);
  });
  return streams;
}

function describeColumn(layout: SegmentLayout, column: number, streams: number[], naming: Naming): string {
  const { forms, numbers, text } = layout.columns[column];
  const words = (id: number): string => layout.streams[id].reader.describe(naming);
  const parts: string[] = [];
  if (numbers >= 0) parts.push(words(numbers) || 'constant');
  if (text) {
    // Under a dimension table the one stream holds the codes; other text encodings have lengths and the like.
    const codes = text.describe(naming).startsWith('dimension') ? words(streams[streams.length - 1]) : '';
    parts.push(`${numbers >= 0 ? 'exceptions in ' : ''}${[text.describe(naming), codes].filter(Boolean).join(', ')}`);
  }
  const spellings = forms.forms.filter((form) => (numbers >= 0 ? holdsNumber(form) : form.kind === 'text')).length;
  if (spellings > 1) parts.push(`${spellings} spellings`);
  if (forms.forms.some((form) => form.kind === 'literal' || form.kind === 'absent'))
    parts.push(parts.length === 0 ? 'empty' : 'nulls');
  return parts.join('; ');
}

/** From the number of rows that each describes. */
export function usualEncoding(encodings: ReadonlyMap<string, number>): string {
  const [usual = 'no cells'] = [...encodings].sort((a, b) => b[1] - a[1]).map(([words]) => words);
  const varies = new Set([...encodings.keys()].map((words) => words.replace(/\d+/g, ''))).size > 1;
  return varies && !usual.startsWith('mostly ') ? `mostly ${usual}` : usual;
}

function describeColumns(cursor: Cursor): { columns: ColumnInfo[]; rowNumberBytes: number } {
  const { file, columns } = cursor;
  const nameOf = (layout: SegmentLayout | undefined, column: number): string => {
    if (layout === undefined || column < layout.fieldColumns) return columns[column]?.name ?? '';
    return column === layout.columns.length - 1 ? 'the line ends' : 'the row number';
  };
  const totals = columns.map(() => ({ bytes: 0, encodings: new Map<string, number>() }));
  const segments = file.directories.totals[BY.segment];
  let rowNumberBytes = 0;
  for (let number = 0; number < segments; number++) {
    cursor.trim();
    const segment = file.segment(BY.segment, number);
    const share = segment.pages.length / (segment.origin.pages || 1);
    const listed = file.readSqueezed(segment.summary, 'summary', readColumnBytes).map((all) => Math.round(all * share));
    if (file.order.numbered) rowNumberBytes += listed.pop() ?? 0;
    const columnBytes = listed.slice(0, columns.length);
    for (const [column, bytes] of columnBytes.entries()) totals[column].bytes += bytes;
    if (number % Math.ceil(segments / DESCRIBED_SEGMENTS) !== 0) continue;
    const { layout } = file.contents(segment);
    const naming = {
      column: (column: number) => nameOf(layout, column),
      stream: (id: number) => nameOf(layout, layout?.streams[id].column ?? 0),
    };
    const streams = layout ? streamsByColumn(layout) : [];
    for (const column of columnBytes.keys()) {
      const words =
        layout && column < layout.fieldColumns
          ? describeColumn(layout, column, streams[column], naming)
          : 'kept as lines of text';
      totals[column].encodings.set(words, (totals[column].encodings.get(words) ?? 0) + segment.rows);
    }
  }
  const described = columns.map(({ name, type, scale }, column) => {
    const { bytes, encodings } = totals[column];
    return { name, type, scale, encoding: usualEncoding(encodings), bytes };
  });
  return { columns: described, rowNumberBytes };
}

export function describeTable(cursor: Cursor): Omit<TableInfo, 'indexes'> {
  const { file } = cursor;
  const { level, pageSize } = file.description;
  const { columns, rowNumberBytes } = describeColumns(cursor);
  return {
    rows: file.rowCount,
    pages: file.directories.totals[BY.page],
    bytes: file.blocks.end,
    originalBytes: (file.transcoding ?? file).originalBytes,
    ...describeOrder(
      file.order,
      columns.map(({ name }) => name),
    ),
    rowNumberBytes,
    level,
    pageSize,
    columns,
  };
}
