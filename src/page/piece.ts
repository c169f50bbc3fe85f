// All the strings of a file's dimension tables are numbered in one list, which is stored in pieces.
//
//   | first entry: uint | entries: uint | their bytes: uint | front-coded: u8 | squeezed text |
//
// kernels/assembly/strings/piece.ts describes the text.
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { MAX_TABLE_STRINGS } from '../encodings/text/dimension.js';
import { checkStored } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { type Effort, squeeze, unsqueeze } from './squeeze.js';

const PIECE_BYTES = { fast: 64 * 1024, default: 128 * 1024, best: 2 * 1024 * 1024 };
/** Smaller tables share a piece with their neighbours, which often hold the same words. */
const OWN_PIECE_BYTES = 8 * 1024;
const MAX_PIECE_BYTES = 128 * 1024 * 1024;

/** The strings that one column adds. */
export interface Addition {
  column: number;
  /** An address and a length for each. */
  spans: Uint32Array;
  sorted: boolean;
}

export interface EncodedPiece {
  payload: Uint8Array;
  entries: number;
}

interface Draft {
  spans: number[];
  bytes: number;
  frontCoded: boolean;
  bytesOfColumn: Map<number, number>;
}

function draftPieces(additions: readonly Addition[], effort: Effort): Draft[] {
  const drafts: Draft[] = [];
  let open: Draft | undefined;
  for (const { column, spans, sorted } of additions) {
    let total = 0;
    for (let at = 1; at < spans.length; at += 2) total += spans[at] + 1;
    const large = total >= OWN_PIECE_BYTES;
    if (large) open = undefined;
    const evenShare = total / Math.ceil(total / PIECE_BYTES[effort.level]);
    for (let at = 0; at < spans.length; at += 2) {
      if (
        open === undefined ||
        open.bytes >= (large ? evenShare : PIECE_BYTES.fast) ||
        open.spans.length >= 2 * MAX_TABLE_STRINGS
      ) {
        open = {
          spans: [],
          bytes: 0,
          frontCoded: large && sorted && effort.level !== 'best',
          bytesOfColumn: new Map(),
        };
        drafts.push(open);
      }
      open.spans.push(spans[at], spans[at + 1]);
      open.bytes += spans[at + 1] + 1;
      open.bytesOfColumn.set(column, (open.bytesOfColumn.get(column) ?? 0) + spans[at + 1] + 1);
    }
    if (large) open = undefined;
  }
  return drafts;
}

/** Adds each column's share of the pieces to `columnBytes`. */
export function encodePieces(
  arena: Arena,
  additions: readonly Addition[],
  firstEntry: number,
  effort: Effort,
  columnBytes: number[],
): EncodedPiece[] {
  let first = firstEntry;
  return draftPieces(additions, effort).map(({ spans, bytes, frontCoded, bytesOfColumn }) => {
    const entries = spans.length / 2;
    const text = arena.scoped((scratch) => {
      const out = scratch.allocate(2 * bytes);
      const end = scratch.kernels.writePieceText(scratch.copyIn(Uint32Array.from(spans)), entries, frontCoded, out);
      return scratch.heap.copyOut(out, end - out);
    });
    const payload = new ByteWriter()
      .uint(first)
      .uint(entries)
      .uint(bytes - entries)
      .byte(Number(frontCoded))
      .raw(squeeze(arena, text, effort))
      .finish();
    for (const [column, share] of bytesOfColumn) columnBytes[column] += (payload.length * share) / bytes;
    first += entries;
    return { payload, entries };
  });
}

/** Returns the spans of the piece's strings, which live in `arena`. */
export function decodePiece(arena: Arena, payload: Uint8Array, first: number, entries: number): Address {
  const source = new ByteReader(payload);
  checkStored(
    source.uint() === first && source.uint(MAX_TABLE_STRINGS) === entries,
    'a piece of a dimension table is out of place',
  );
  const size = source.uint(MAX_PIECE_BYTES);
  const frontCoded = source.choice([false, true]);
  const text = unsqueeze(arena, source.raw(source.remaining));
  checkStored(
    entries <= text.length && size <= 256 * text.length,
    'a piece of a dimension table is shorter than it claims',
  );
  const [spans, out] = [arena.allocate(8 * entries), arena.allocate(size)];
  const whole = arena.scoped((scratch) =>
    arena.kernels.readPieceText(scratch.copyIn(text), text.length, entries, frontCoded, out, size, spans),
  );
  checkStored(whole === 1, 'a piece of a dimension table is malformed');
  return spans;
}
