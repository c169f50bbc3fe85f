// A chunk is a leaf that has a slot for each of some consecutive ids:
//
//   | first id: uint | slots: uint | layout: u8 | width: uint | codes | coding: u8 | a frame or a dictionary |
//
// A deleted row's code becomes 0 and nothing else changes, so deleting never makes a chunk grow.
import { ByteReader } from '../../../bytes/reader.js';
import { checkStored } from '../../../errors.js';
import type { Key } from '../../../query/expression.js';
import type { PartRange } from '../../key-part.js';
import { countAllBits, listBits } from '../fragment.js';
import { type Codes, codeWords, LAYOUTS, type Layout, MAX_PACKED_WIDTH } from './codes.js';
import type { Coding } from './coding.js';
import { Dictionary, inflateRest } from './dictionary.js';
import { Frame } from './frame.js';
import { PackedCodes } from './packed-codes.js';
import { SlicedCodes } from './sliced-codes.js';

export const MAX_SLOTS = 65_536;
/** More than the difference of any two integers takes. */
const MAX_WIDTH = 1024;

/** In the order of `CODING_TAGS`. */
const CODING_READERS: ((source: ByteReader) => Coding)[] = [
  (source) => new Frame(source),
  (source) => new Dictionary(source),
  (source) => new Dictionary(inflateRest(source)),
];

export function openCodes(layout: Layout, slots: number, width: number, words: Int32Array): Codes {
  return new (layout === 'packed' ? PackedCodes : SlicedCodes)(slots, width, words);
}

export class Chunk {
  readonly first: number;
  readonly slots: number;
  readonly coding: Coding;
  private readonly payload: Buffer;
  private readonly layout: Layout;
  private readonly width: number;
  private readonly stored: Buffer;
  private opened: Codes | undefined;

  constructor(payload: Buffer, idLimit: number) {
    const source = new ByteReader(payload);
    this.payload = payload;
    this.first = source.uint();
    this.slots = source.uint(Math.min(MAX_SLOTS, idLimit - this.first));
    this.layout = source.choice(LAYOUTS);
    this.width = source.uint(this.layout === 'packed' ? MAX_PACKED_WIDTH : MAX_WIDTH);
    checkStored(this.width > 0 && this.slots > 0, 'a chunk of an index is empty');
    this.stored = source.raw(4 * codeWords(this.layout, this.slots, this.width));
    this.coding = source.choice(CODING_READERS)(source);
  }

  get codes(): Codes {
    this.opened ??= this.copyCodes();
    return this.opened;
  }

  /** A bit for each slot whose part lies in the ranges. The codes are not touched if the coding rules that out. */
  match(ranges: readonly PartRange[]): Int32Array {
    const codeRanges = ranges
      .map(({ start, end }) => ({ start: this.coding.codeFrom(start), end: this.coding.codeFrom(end) }))
      .filter(({ start, end }) => start < end);
    return codeRanges.length > 0 ? this.codes.match(codeRanges) : new Int32Array();
  }

  /** Of its rows, ascending. */
  ids(): Float64Array {
    const present = this.codes.match([{ start: 1n, end: 1n << BigInt(this.width) }]);
    const ids = new Float64Array(countAllBits(present));
    listBits(present, this.first, ids);
    return ids;
  }

  has(id: number): boolean {
    return id >= this.first && id < this.first + this.slots && this.codes.at(id - this.first) > 0;
  }

  valueOfRow(id: number): Key | null {
    return this.coding.valueAt(this.codes, id - this.first);
  }

  /** Its payload, with those rows deleted. */
  without(ids: readonly number[]): Buffer {
    const [payload, codes] = [Buffer.from(this.payload), this.copyCodes()];
    for (const id of ids) codes.clear(id - this.first);
    payload.set(new Uint8Array(codes.words.buffer), this.stored.byteOffset - this.payload.byteOffset);
    return payload;
  }

  /** Words must be aligned, which the payload's are not. */
  private copyCodes(): Codes {
    return openCodes(this.layout, this.slots, this.width, new Int32Array(new Uint8Array(this.stored).buffer));
  }
}
