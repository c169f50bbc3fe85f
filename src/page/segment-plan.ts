// Decides how a segment's columns are stored, and writes that down for `segment-layout.ts` to read:
//
//   | columns, with the line ends as the last: uint | each column | each stream's integer encoding |
//   column:  | forms: uint | each form | if any form is text, the text encoding |
//
// Streams and sections are numbered as they come. A column has a stream of forms if it has several forms, then
// one of numbers if any form holds one, then the streams of its text encoding.

import type { ByteWriter } from '../bytes/writer.js';
import { writeForm } from '../columns/form-codec.js';
import type { ScannedColumn } from '../columns/scan.js';
import { relateStreams } from '../encodings/relations/relate.js';
import { Stream, type StreamRole } from '../encodings/stream.js';
import type { TextColumn } from '../encodings/text/overlap.js';
import { planText } from '../encodings/text/plan.js';
import type { TextPlan } from '../encodings/text/vector.js';
import { allRows } from '../encodings/vector.js';
import type { Planning, Section } from '../encodings/writing.js';

export interface PlannedColumn {
  scanned: ScannedColumn;
  streams: Stream[];
  text: TextPlan | undefined;
}

/** How many of the text columns before it a column may share text with. */
const TEXT_NEIGHBOURS = 8;

function roleOf({ forms }: ScannedColumn): StreamRole {
  return forms.some((form) => form.kind === 'float') ? 'float' : 'quantity';
}

/** Plans each column on its own. Dimension requests must be granted before `writeColumns`. */
export function planColumns(
  planning: Planning,
  columns: readonly ScannedColumn[],
  rows: number,
  hierarchical: readonly number[] = [],
): PlannedColumn[] {
  const lenders: TextColumn[] = [];
  return columns.map((scanned, column) => {
    const selector =
      scanned.selectors === 0 ? undefined : new Stream(planning, 'selector', scanned.selectors, allRows(rows));
    const numbers =
      scanned.numbers && new Stream(planning, roleOf(scanned), scanned.numbers.values, scanned.numbers.rows, selector);
    const streams = [selector, numbers].filter((stream) => stream !== undefined);
    if (scanned.text === undefined) return { scanned, streams, text: undefined };
    const vector = { ...scanned.text, selector };
    const text = planText(planning, vector, {
      numeric: scanned.text.numeric,
      hierarchical: hierarchical.includes(column),
      others: lenders.slice(-TEXT_NEIGHBOURS),
    });
    if (!text.borrows) lenders.push({ column, text: vector });
    return { scanned, streams, text };
  });
}

export interface WrittenColumns {
  sections: Section[];
  /** The column that each section belongs to. */
  owners: number[];
  /** What each column added to the header. */
  headerBytes: number[];
}

export function writeColumns(
  planning: Planning,
  columns: readonly PlannedColumn[],
  header: ByteWriter,
): WrittenColumns {
  const written: WrittenColumns = { sections: [], owners: [], headerBytes: columns.map(() => 0) };
  const streams: Stream[] = [];
  const streamOwners: number[] = [];
  let owner = 0;
  const sink = {
    header,
    arena: planning.arena,
    addSection(section: Section): void {
      written.sections.push(section);
      written.owners.push(owner);
    },
    declareStream(stream: Stream): void {
      stream.id = streams.push(stream) - 1;
      streamOwners.push(owner);
    },
  };
  const charge = (column: number, write: () => void): void => {
    const start = header.length;
    owner = column;
    write();
    written.headerBytes[column] += header.length - start;
  };

  header.uint(columns.length);
  columns.forEach(({ scanned, streams: own, text }, column) => {
    charge(column, () => {
      header.uint(scanned.forms.length);
      for (const form of scanned.forms) writeForm(header, form);
      own.forEach(sink.declareStream);
      text?.write(sink);
    });
  });
  relateStreams(planning, streams);
  for (const stream of streams)
    charge(streamOwners[stream.id], () => stream.plan.write({ ...sink, contexts: stream.contexts }));
  return written;
}
