// The greedy packer: each page takes as many of the next rows as fit.
//
//   | segment: uint | first row in the segment: uint | rows: uint | each section's length: uint | the sections |
import { ByteWriter } from '../bytes/writer.js';
import { SCRATCH_PER_ROW, type Section } from '../encodings/writing.js';
import type { Arena } from '../kernels/arena.js';

export interface PackedPage {
  payload: Uint8Array;
  rows: number;
  sectionBytes: number[];
}

export interface Packing {
  segment: number;
  rows: number;
  /** The most bytes that a payload of more than one row may take. */
  ceiling: number;
  /** A page filled to this share is full enough. At 1, a page is full only when the next row does not fit. */
  fill: number;
}

export function pageHead(segment: number, firstRow: number, rows: number): ByteWriter {
  return new ByteWriter().uint(segment).uint(firstRow).uint(rows);
}

/** Encodes rows `from` to `to` as one page, however large. */
export function encodePage(
  arena: Arena,
  sections: readonly Section[],
  segment: number,
  from: number,
  to: number,
): PackedPage {
  const rows = to - from;
  const head = pageHead(segment, from, rows);
  const body = new ByteWriter();
  const sectionBytes = arena.scoped((work) => {
    const out = work.allocate(sections.reduce((most, section) => Math.max(most, section.capacity(from, to)), 0));
    const scratch = work.allocate(SCRATCH_PER_ROW * rows);
    return sections.map((section) => {
      const length = section.encode(from, to, out, scratch) - out;
      head.uint(length);
      body.raw(work.heap.view(out, length));
      return length;
    });
  });
  return { payload: head.raw(body.finish()).finish(), rows, sectionBytes };
}

/** Closes in on the row count from both sides. Size is nearly linear in rows, so a few trials do. */
function fillPage(
  encode: (rows: number) => PackedPage,
  available: number,
  bytesPerRow: number,
  { ceiling, fill }: Packing,
): PackedPage {
  const aim = (ceiling * (1 + 2 * fill)) / 3;
  let fitting: PackedPage | undefined;
  let tooMany = available + 1;
  let guess = aim / bytesPerRow;
  for (let trial = 0; ; trial++) {
    const fewest = (fitting?.rows ?? 0) + 1;
    const rows = Math.max(Math.min(Math.floor(guess), tooMany - 1), fewest);
    const page = encode(rows);
    const { length } = page.payload;
    if (length <= ceiling || rows === 1) fitting = page;
    else tooMany = rows;
    if (fitting && (fitting.rows + 1 === tooMany || (fill < 1 && fitting.payload.length >= fill * ceiling)))
      return fitting;
    // A jump in a frame's width misleads interpolation, so later trials bisect.
    guess = trial < 3 || tooMany > available ? (rows * aim) / length : ((fitting?.rows ?? 0) + tooMany) / 2;
    if (trial >= 6 && tooMany > available) guess = Math.max(guess, rows * 1.25);
  }
}

export function packPages(arena: Arena, sections: readonly Section[], packing: Packing): PackedPage[] {
  const pages: PackedPage[] = [];
  let bytesPerRow = sections.reduce((sum, section) => sum + section.bits, 8) / 8 / packing.rows;
  for (let from = 0; from < packing.rows; ) {
    const start = from;
    const page = fillPage(
      (rows) => encodePage(arena, sections, packing.segment, start, start + rows),
      packing.rows - from,
      bytesPerRow,
      packing,
    );
    pages.push(page);
    bytesPerRow = page.payload.length / page.rows;
    from += page.rows;
  }
  return pages;
}
