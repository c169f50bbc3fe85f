// Gaps as two-way numbers, in blocks of a cache line. A list of several blocks has a primer, which lets a reader start
// at any block or at the end:
//
//   | last id | for each block but the first: the id reached, and where its first code starts: u8 | codes |
//
// Blocks are cut by bytes alone, so a code may straddle two. Fewer bytes then never mean more blocks.
import type { ByteWriter } from '../../../bytes/writer.js';
import { firstReaching } from '../tree/ordered.js';
import { readFixed, uintBytes, writeFixed } from '../tree/sizes.js';
import { type IdFrame, LIST_TAGS, type ListCoding, NO_PARAMETERS, type StoredList } from './coding.js';
import { NO_PATTERNS, type Patterns } from './patterns.js';
import { TwoWayReader, writeTwoWay } from './two-way.js';

const BLOCK_BYTES = 64;

export function primerBytes(codeBytes: number, width: number): number {
  return codeBytes <= BLOCK_BYTES ? 0 : Math.ceil(codeBytes / BLOCK_BYTES) * (width + 1) - 1;
}

export class DeltaCoding implements ListCoding {
  readonly tag: number;
  readonly patterns: Patterns;
  private readonly frame: IdFrame;

  constructor(frame: IdFrame, patterns = NO_PATTERNS) {
    this.frame = frame;
    this.patterns = patterns;
    this.tag = patterns === NO_PATTERNS ? LIST_TAGS.deltas : LIST_TAGS.patterns;
  }

  get parameters(): Uint8Array {
    return this.patterns === NO_PATTERNS ? NO_PARAMETERS : this.patterns.stored();
  }

  size(ids: readonly number[], start: number, end: number): number {
    const bytes = this.codeBytes(ids, start, end);
    return bytes + primerBytes(bytes, this.frame.width);
  }

  write(out: ByteWriter, ids: readonly number[], start: number, end: number): void {
    const { base, width } = this.frame;
    const total = this.codeBytes(ids, start, end);
    if (total > BLOCK_BYTES) writeFixed(out, ids[end - 1] - base, width);
    for (let at = start, bytes = 0, edge = BLOCK_BYTES; edge < total; edge += BLOCK_BYTES) {
      while (bytes < edge) bytes += uintBytes(this.codeAt(ids, ++at));
      writeFixed(out, ids[at] - base, width);
      out.byte(bytes - edge);
    }
    for (let at = start + 1; at < end; at++) writeTwoWay(out, this.codeAt(ids, at));
  }

  read(list: StoredList, ids: number[]): void {
    const codes = new TwoWayReader(list.bytes, this.codesOf(list));
    for (let left = list.count - 1, id = list.first; left > 0; left--) {
      id += this.patterns.gapOf(codes.next()) + 1;
      ids.push(id);
    }
  }

  readBackward(list: StoredList, ids: number[]): boolean {
    if (this.blocksOf(list) === 1) return false;
    const codes = new TwoWayReader(list.bytes, list.end);
    let id = this.idAt(list, list.start);
    ids.push(id);
    for (let left = list.count - 1; left > 0; left--) {
      id -= this.patterns.gapOf(codes.previous()) + 1;
      ids.push(id);
    }
    return true;
  }

  /** Reads the primer and one block. */
  holds(list: StoredList, wanted: number): boolean {
    const { width } = this.frame;
    const entryOf = (block: number): number => list.start + block * (width + 1) - 1;
    const block = firstReaching(this.blocksOf(list) - 1, (before) => this.idAt(list, entryOf(before + 1)) > wanted);
    const skipped = block === 0 ? 0 : block * BLOCK_BYTES + list.bytes[entryOf(block) + width];
    const codes = new TwoWayReader(list.bytes, this.codesOf(list) + skipped);
    let id = block === 0 ? list.first : this.idAt(list, entryOf(block));
    while (id < wanted && codes.position < list.end) id += this.patterns.gapOf(codes.next()) + 1;
    return id === wanted;
  }

  private codeAt(ids: readonly number[], at: number): number {
    return this.patterns.codeOf(ids[at] - ids[at - 1] - 1);
  }

  private codeBytes(ids: readonly number[], start: number, end: number): number {
    let bytes = 0;
    for (let at = start + 1; at < end; at++) bytes += uintBytes(this.codeAt(ids, at));
    return bytes;
  }

  private blocksOf({ start, end }: StoredList): number {
    return Math.ceil((end - start + 1) / (BLOCK_BYTES + this.frame.width + 1));
  }

  private codesOf(list: StoredList): number {
    return list.start + primerBytes(this.blocksOf(list) * BLOCK_BYTES, this.frame.width);
  }

  private idAt({ bytes }: StoredList, at: number): number {
    return this.frame.base + readFixed(bytes, at, this.frame.width);
  }
}
