// A change block says which pages took the place of which. Readers never need it: it lets `repair` follow the changes
// when the root is gone.
//
//   | splices: uint | each: the pages removed, the pages added |
//   pages:  | count: uint | each: its segment's number: uint, its first row in that segment: uint, its rows: uint |
import type { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Directory } from './segment-blocks.js';

/** What a page's own head says. With no rows, it names a segment that holds only a lead. */
export interface PageName {
  segment: number;
  firstRow: number;
  rows: number;
}

/** The removed pages were neighbours. If there are none, the added ones go at the table's end. */
export interface PageSplice {
  removed: PageName[];
  added: PageName[];
}

export function namesOf({ origin, pages }: Directory): PageName[] {
  if (pages.length === 0) return [{ segment: origin.number, firstRow: 0, rows: 0 }];
  return pages.map(({ firstRow, rows }) => ({ segment: origin.number, firstRow: origin.firstRow + firstRow, rows }));
}

export function encodeChange(splices: readonly PageSplice[]): Uint8Array {
  const out = new ByteWriter().uint(splices.length);
  for (const pages of splices.flatMap(({ removed, added }) => [removed, added])) {
    out.uint(pages.length);
    for (const { segment, firstRow, rows } of pages) out.uint(segment).uint(firstRow).uint(rows);
  }
  return out.finish();
}

export function decodeChange(source: ByteReader): PageSplice[] {
  const readPages = (): PageName[] =>
    source.list(() => ({ segment: source.uint(), firstRow: source.uint(), rows: source.uint() }));
  return source.list(() => ({ removed: readPages(), added: readPages() }));
}
