// Finds a file's blocks by their checksums alone, and the damaged stretches between them.
import { crc32 } from 'node:zlib';
import { FrcError } from '../errors.js';
import { BLOCK_HEAD, BLOCK_OVERHEAD, type BlockKind, type BlockPlace, kindOfByte, MAX_BLOCK_BYTES } from './block.js';
import { fileHead, fileTail, HEAD_BYTES, TAIL_BYTES } from './envelope.js';
import { type ByteSource, readRange } from './source.js';

export interface FoundBlock extends BlockPlace {
  kind: BlockKind;
  payload: Buffer;
}

export interface Damage extends BlockPlace {
  kind: 'damage';
  /** Set if it is one block, whose head is still right. */
  was?: BlockKind;
}

type Claim = BlockPlace & { kind: BlockKind };

const WINDOW_BYTES = 256 * 1024;
/** Garbage claims long blocks by chance, so a longer one is tried only if another seems to follow it. */
const LONG_BYTES = 256 * 1024;
const SHORT_BYTES = 1024;

class Scanner {
  private readonly source: ByteSource;
  private readonly end: number;
  /** For bytes that are checked in vain. Past it only short blocks are sought, and past twice that none. */
  private readonly budget: number;
  private wasted = 0;

  constructor(source: ByteSource, end: number) {
    this.source = source;
    this.end = end;
    this.budget = MAX_BLOCK_BYTES + 4 * end;
  }

  *all(start: number): Generator<FoundBlock | Damage> {
    for (let offset = start; offset < this.end; ) {
      const found = this.blockAt(offset) ?? this.damageAt(offset);
      yield found;
      offset += found.length;
      if (found.kind === 'root' && this.holds(offset, fileTail(found.length))) offset += TAIL_BYTES;
    }
  }

  private holds(offset: number, bytes: Buffer): boolean {
    const inside = offset >= 0 && offset + bytes.length <= this.end;
    return inside && readRange(this.source, offset, bytes.length).equals(bytes);
  }

  private claimAt(offset: number): Claim | undefined {
    return offset + BLOCK_HEAD > this.end ? undefined : claimIn(readRange(this.source, offset, BLOCK_HEAD), 0, offset);
  }

  private blockAt(offset: number): FoundBlock | undefined {
    const claim = this.claimAt(offset);
    return claim && this.check(claim);
  }

  /** Whether the bytes are a block of the claimed length, whatever length their head gives. */
  private check({ kind, offset, length }: Claim): FoundBlock | undefined {
    if (length < BLOCK_OVERHEAD || length > MAX_BLOCK_BYTES || offset + length > this.end) return undefined;
    const bytes = readRange(this.source, offset, length);
    bytes.writeUInt32LE(length - BLOCK_OVERHEAD, 1);
    if (crc32(bytes.subarray(0, -4)) === bytes.readUInt32LE(length - 4))
      return { kind, offset, length, payload: bytes.subarray(BLOCK_HEAD, -4) };
    if (length > SHORT_BYTES) this.wasted += length;
    if (this.wasted > 2 * this.budget) throw new FrcError('limit', 'it has too many false starts of blocks to search');
    return undefined;
  }

  private isWorthChecking({ offset, length }: Claim): boolean {
    if (length <= SHORT_BYTES) return true;
    return this.wasted < this.budget && (length <= LONG_BYTES || this.claimAt(offset + length) !== undefined);
  }

  /** Where the next sound block begins, or the end. */
  private nextBlock(from: number): number {
    for (
      let start = from, size = SHORT_BYTES;
      start < this.end;
      start += size, size = Math.min(2 * size, WINDOW_BYTES)
    ) {
      const window = readRange(this.source, start, Math.min(size + BLOCK_HEAD - 1, this.end - start));
      for (let at = 0; at + BLOCK_HEAD <= window.length; at++) {
        const claim = claimIn(window, at, start + at);
        if (claim && this.isWorthChecking(claim) && this.check(claim)) return claim.offset;
      }
    }
    return this.end;
  }

  /** A cell may hold another `.frpage` file, whose blocks must not pass for this one's. */
  private damageAt(offset: number): Damage {
    const next = this.nextBlock(offset + 1);
    const claim = this.claimAt(offset);
    const upTo = (end: number, was?: BlockKind): Damage => ({ kind: 'damage', offset, length: end - offset, was });
    if (claim === undefined) return upTo(next);
    const end = offset + claim.length;
    if (end === next) return upTo(next, claim.kind);
    if (end < next || next === this.end || this.check({ ...claim, length: next - offset })) return upTo(next);
    if (this.blockAt(end)) return upTo(end, claim.kind);
    const holdsFile = offset > 0 && this.holds(next - HEAD_BYTES, fileHead().subarray(0, 16));
    return upTo(holdsFile ? Math.min(end, this.end) : next);
  }
}

function claimIn(bytes: Buffer, at: number, offset: number): Claim | undefined {
  const kind = kindOfByte(bytes[at]);
  if (kind === undefined) return undefined;
  const length = bytes.readUInt32LE(at + 1) + BLOCK_OVERHEAD;
  return length <= MAX_BLOCK_BYTES ? { kind, offset, length } : undefined;
}

/** All that lies from `start` up to `end`, but for sound tails. */
export function scanBlocks(source: ByteSource, start: number, end: number): Generator<FoundBlock | Damage> {
  return new Scanner(source, end).all(start);
}
