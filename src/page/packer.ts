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

/** Whether a page may begin with a row. */
export const CUT = { avoid: 0, may: 1, must: 2 } as const;

export interface Packing {
  segment: number;
  rows: number;
  /** The most bytes that a payload of more than one row may take. */
  ceiling: number;
  /** A page filled to this share is full enough. At 1, a page is full only when the next row does not fit. */
  fill: number;
  /** For each row, where an order has wishes. */
  cuts?: Uint8Array;
  /** Where a run of pages must end, its last page is not left nearly empty. */
  balanced?: boolean;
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

/** Ends the page before the rows that tie with the next page's first. A page that is all ties stays as it is. */
function lowerCut(
  page: PackedPage,
  cuts: Uint8Array,
  encode: (rows: number) => PackedPage,
  { ceiling }: Packing,
): PackedPage {
  for (let rows = cuts.lastIndexOf(CUT.may); rows > 0; rows = cuts.lastIndexOf(CUT.may, rows - 1)) {
    const shorter = encode(rows);
    if (shorter.payload.length <= ceiling) return shorter;
  }
  return page;
}

/** The rows of a full page and a sparse one: as one page if they fit, and else as halves. */
function balance(
  pair: PackedPage[],
  encode: (from: number, to: number) => PackedPage,
  { ceiling }: Packing,
): PackedPage[] {
  const [full, sparse] = pair;
  if (2 * sparse.rows > full.rows) return pair;
  const rows = full.rows + sparse.rows;
  const ifFitting = (pages: PackedPage[]): PackedPage[] | undefined =>
    pages.every(({ payload }) => payload.length <= ceiling) ? pages : undefined;
  return ifFitting([encode(0, rows)]) ?? ifFitting([encode(0, rows >> 1), encode(rows >> 1, rows)]) ?? pair;
}

export function packPages(arena: Arena, sections: readonly Section[], packing: Packing): PackedPage[] {
  const pages: PackedPage[] = [];
  let bytesPerRow = sections.reduce((sum, section) => sum + section.bits, 8) / 8 / packing.rows;
  const { cuts } = packing;
  for (let from = 0, stop = 0; from < packing.rows; ) {
    const start = from;
    const encode = (rows: number): PackedPage => encodePage(arena, sections, packing.segment, start, start + rows);
    if (from === stop) stop = Math.max(cuts?.indexOf(CUT.must, from + 1) ?? 0, 0) || packing.rows;
    let page = fillPage(encode, stop - from, bytesPerRow, packing);
    if (cuts?.[from + page.rows] === CUT.avoid)
      page = lowerCut(page, cuts.subarray(from, from + page.rows), encode, packing);
    pages.push(page);
    bytesPerRow = page.payload.length / page.rows;
    from += page.rows;
    if (packing.balanced && from === stop && start > 0 && cuts?.[start] !== CUT.must) {
      const pair = pages.splice(-2);
      const first = start - pair[0].rows;
      pages.push(
        ...balance(pair, (a, b) => encodePage(arena, sections, packing.segment, first + a, first + b), packing),
      );
    }
  }
  return pages;
}
