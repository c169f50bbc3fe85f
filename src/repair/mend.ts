// The parity, XORed with all that it covers, leaves the errors folded to its width. A block's checksum then tells
// where they unfold to.
import { crc32 } from 'node:zlib';
import { BLOCK_OVERHEAD, kindOfByte } from '../store/block.js';
import { fold } from '../store/parity.js';

/** Columns of the parity. They wrap around at its end. */
interface Span {
  column: number;
  length: number;
}

/** What CRC-32 gives for any bytes that end in their own CRC. */
const RESIDUE = 0x2144df1c;
const MAX_CLUSTERS = 16;
const CLUSTER_GAP = 8;
const PASSES = 3;

/** The checksum's linear part: what XORing `bytes` into a block does to it. */
function effectOf(bytes: Uint8Array, before = 0): number {
  return bytes.length === 0 ? before : ~crc32(bytes, ~before >>> 0) >>> 0;
}

/** Guesses at the columns that one spot of damage fell on: all the errors as one, and then each cluster of them. */
function spansOf(errors: Uint8Array): Span[] {
  const width = errors.length;
  const wrong = [...errors.keys()].filter((column) => errors[column] !== 0);
  const gaps = wrong.map((column, at) => ({
    column,
    gap: column - (at > 0 ? wrong[at - 1] : wrong[wrong.length - 1] - width),
  }));
  const widest = gaps.sort((a, b) => b.gap - a.gap).slice(0, MAX_CLUSTERS);
  const starts = widest.filter(({ gap }) => gap > CLUSTER_GAP).sort((a, b) => a.column - b.column);
  return [
    ...widest.slice(0, 3).map(({ column }) => ({ column, length: width })),
    ...starts.map(({ column }, at) => ({
      column,
      length: (starts[at + 1]?.column ?? starts[0].column + width) - column,
    })),
  ];
}

/** The change to `block` that a span's errors make, at the one place where they put its checksum right. */
function unfold(block: Buffer, position: number, errors: Uint8Array, { column, length }: Span): Buffer | undefined {
  const width = errors.length;
  const pattern = Buffer.concat([errors.subarray(column), errors]).subarray(0, length);
  const wanted = (crc32(block) ^ RESIDUE) >>> 0;
  const change = Buffer.alloc(block.length);
  const first = (column - (position % width) + width) % width;
  let carried: number | undefined;
  for (let start = first + Math.floor((block.length - 1 - first) / width) * width; start > -length; start -= width) {
    const [from, to] = [Math.max(start, 0), Math.min(start + length, block.length)];
    const part = pattern.subarray(from - start, to - start);
    // One row earlier, the same errors have a row of zeros more behind them.
    const effect: number =
      carried !== undefined && part.length === length
        ? effectOf(change.subarray(0, width), carried)
        : effectOf(change.subarray(to), effectOf(part));
    if (effect === wanted) {
      change.set(part, from);
      return change;
    }
    carried = part.length === length ? effect : undefined;
  }
  return undefined;
}

function givesRightHead(block: Buffer, change: Buffer): boolean {
  const length = block.readUInt32LE(1) ^ change.readUInt32LE(1);
  return kindOfByte(block[0] ^ change[0]) !== undefined && length === block.length - BLOCK_OVERHEAD;
}

/** Mends in place what it can of all the blocks that `parity` covers, and returns those. */
export function mend(blocks: readonly Buffer[], parity: Uint8Array): Set<Buffer> {
  const errors = Uint8Array.from(parity);
  const width = errors.length;
  const damaged = new Map<Buffer, number>();
  let position = 0;
  for (const block of blocks) {
    fold(errors, block, position);
    if (crc32(block) !== RESIDUE) damaged.set(block, position);
    position += block.length;
  }
  const mended = new Set<Buffer>();
  for (let pass = 0, before = -1; pass < PASSES && mended.size > before; pass++) {
    before = mended.size;
    const guesses = spansOf(errors);
    for (const [block, start] of damaged) {
      const ends = [start, start + block.length].map((edge) => ({ column: edge % width, length: width }));
      for (const span of [...ends, ...guesses]) {
        const change = unfold(block, start, errors, span);
        if (!change || !givesRightHead(block, change)) continue;
        fold(block, change, 0);
        fold(errors, change, start);
        damaged.delete(block);
        mended.add(block);
        break;
      }
    }
  }
  return mended;
}
