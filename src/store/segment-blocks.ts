// The blocks that stand around a segment's pages.
import type { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Evidence } from '../columns/evidence.js';
import { checkStored } from '../errors.js';
import { MAX_STORED_COLUMNS } from '../page/segment-layout.js';
import { type BlockPlace, MAX_BLOCK_BYTES, readPlace, writePlace } from './block.js';

/** Pages hold `columns`, `numbered` with each row's number as one more; or `lines` when those take less room. */
const STORAGES = ['columns', 'lines', 'numbered'] as const;
export const MAX_SEGMENT_ROWS = 1 << 20;
const MAX_SEGMENT_BYTES = 64 * 1024 * 1024;

export interface SegmentHead {
  number: number;
  storage: (typeof STORAGES)[number];
  originalBytes: number;
  originalCrc: number;
  /** Blank lines before the first row. */
  lead: Uint8Array;
  /** What its own cells show. Only `repair` needs it. */
  evidence: Evidence[];
}

export function writeEvidence(out: ByteWriter, evidence: readonly Evidence[]): ByteWriter {
  out.uint(evidence.length);
  for (const { seen, places } of evidence) out.uint(seen).uint(places);
  return out;
}

export function readEvidence(source: ByteReader): Evidence[] {
  return source.list(() => ({ seen: source.uint(2 ** 31), places: source.uint(0xffff) }), MAX_STORED_COLUMNS);
}

// segment block, squeezed:
//   | number: uint | storage: u8 | original bytes: uint | their CRC-32: uint | lead: blob | evidence |
//   | for columns, their layout |
export function writeSegmentHead({
  number,
  storage,
  originalBytes,
  originalCrc,
  lead,
  evidence,
}: SegmentHead): ByteWriter {
  const out = new ByteWriter().uint(number).byte(STORAGES.indexOf(storage)).uint(originalBytes).uint(originalCrc);
  return writeEvidence(out.blob(lead), evidence);
}

export function readSegmentHead(source: ByteReader): SegmentHead {
  return {
    number: source.uint(),
    storage: source.choice(STORAGES),
    originalBytes: source.uint(MAX_SEGMENT_BYTES),
    originalCrc: source.uint(),
    lead: source.blob(),
    evidence: readEvidence(source),
  };
}

export interface PageEntry extends BlockPlace {
  /** In its directory. */
  firstRow: number;
  rows: number;
}

/** Which of a segment's pages a directory lists. That is all of them, until some are replaced. */
export interface Origin {
  number: number;
  firstPage: number;
  firstRow: number;
  /** In the whole segment. */
  pages: number;
}

export interface Directory {
  segment: BlockPlace;
  summary: BlockPlace;
  origin: Origin;
  pages: PageEntry[];
}

// directory block:
//   | place of the segment block | place of the summary |
//   | the segment's number, and its pages and rows before these: uint | its pages after these: uint | pages: uint |
//   | each: offset less the end of the block listed before: int | length: uint | rows: uint |
export function encodeDirectory({ segment, summary, origin, pages }: Directory): Uint8Array {
  const out = writePlace(writePlace(new ByteWriter(), segment), summary);
  out.uint(origin.number).uint(origin.firstPage).uint(origin.firstRow);
  out.uint(origin.pages - origin.firstPage - pages.length).uint(pages.length);
  let end = segment.offset + segment.length;
  for (const page of pages) {
    out
      .int(page.offset - end)
      .uint(page.length)
      .uint(page.rows);
    end = page.offset + page.length;
  }
  return out.finish();
}

export function decodeDirectory(source: ByteReader): Directory {
  const [segment, summary] = [readPlace(source), readPlace(source)];
  const number = source.uint();
  const [firstPage, rowsBefore, pagesAfter] = [0, 1, 2].map(() => source.uint(MAX_SEGMENT_ROWS));
  let [end, firstRow] = [segment.offset + segment.length, 0];
  const pages = source.list(() => {
    const page = {
      offset: end + source.int(),
      length: source.uint(MAX_BLOCK_BYTES),
      rows: source.uint(MAX_SEGMENT_ROWS),
      firstRow,
    };
    checkStored(page.rows > 0, 'a page has no rows');
    end = page.offset + page.length;
    firstRow += page.rows;
    return page;
  }, MAX_SEGMENT_ROWS);
  checkStored(rowsBefore + firstRow <= MAX_SEGMENT_ROWS, 'it has more rows than a segment can');
  const origin = { number, firstPage, firstRow: rowsBefore, pages: firstPage + pages.length + pagesAfter };
  return { segment, summary, origin, pages };
}

export function rowsIn({ pages }: Directory): number {
  return pages.reduce((sum, page) => sum + page.rows, 0);
}

/** Only then do the segment's length and checksum hold for it. */
export function isWhole({ origin, pages }: Directory): boolean {
  return pages.length === origin.pages;
}

// summary block, squeezed:
//   | columns: uint | the bytes that each takes: uint | for columns, the pages' bounds |
export function writeColumnBytes(columnBytes: readonly number[]): ByteWriter {
  const out = new ByteWriter().uint(columnBytes.length);
  for (const bytes of columnBytes) out.uint(Math.round(bytes));
  return out;
}

export function readColumnBytes(source: ByteReader): number[] {
  return source.list(() => source.uint(), MAX_STORED_COLUMNS);
}
