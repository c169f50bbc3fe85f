// Searches a leaf where it lies. leaf-writer.ts draws its bytes.
import { ByteReader } from '../../../bytes/reader.js';
import { checkStored } from '../../../errors.js';
import { type IdFrame, LIST_TAGS, type ListCoding, type StoredList } from '../lists/coding.js';
import { DeltaCoding } from '../lists/deltas.js';
import { eliasFanoCoding } from '../lists/elias-fano.js';
import { Patterns } from '../lists/patterns.js';
import { plainCoding } from '../lists/plain.js';
import { firstReaching } from '../tree/ordered.js';
import { readFixed } from '../tree/sizes.js';
import { BASE_BYTES, KEYS_PER_SLOT, type LeafContent } from './leaf-layout.js';
import { Postings, type Stem } from './postings.js';

function readCoding(tag: number, frame: IdFrame, source: ByteReader): ListCoding {
  if (tag === LIST_TAGS.plain) return plainCoding(frame);
  if (tag === LIST_TAGS.eliasFano) return eliasFanoCoding;
  checkStored(tag === LIST_TAGS.deltas || tag === LIST_TAGS.patterns, 'a leaf has an unknown coding');
  return new DeltaCoding(frame, tag === LIST_TAGS.patterns ? Patterns.read(source) : undefined);
}

/** A cursor on a leaf's keys. As a `StoredList`, it is the list of the key that it is on. */
export class Leaf implements StoredList {
  readonly bytes: Buffer;
  readonly keyCount: number;
  index = -1;
  start = 0;
  end = 0;
  count = 0;
  first = 0;
  private readonly source: ByteReader;
  private readonly frame: IdFrame;
  private readonly coding: ListCoding;
  private readonly slotBytes: number;
  private readonly groupCount: number;
  /** Where these sections start. */
  private readonly directory: number;
  private readonly prefixes: number;
  private readonly entries: number;
  /** The key's group, and the places of its two halves. */
  private groupEnd = 0;
  private prefixStart = 0;
  private prefixEnd = 0;
  private suffixStart = 0;
  private suffixEnd = 0;

  constructor(bytes: Buffer) {
    const source = new ByteReader(bytes);
    const [height, tag, slotBytes, width] = [source.byte(), source.byte(), source.byte(), source.byte()];
    const widthsFit = (slotBytes === 2 || slotBytes === 4) && width > 0 && width <= BASE_BYTES;
    checkStored(height === 0 && widthsFit && source.remaining > BASE_BYTES, 'a leaf has an impossible head');
    this.bytes = bytes;
    this.source = source;
    this.slotBytes = slotBytes;
    this.frame = { base: readFixed(bytes, source.position, BASE_BYTES), width };
    source.position += BASE_BYTES;
    this.coding = readCoding(tag, this.frame, source);
    this.keyCount = source.count();
    this.groupCount = source.uint(this.keyCount);
    this.directory = source.position;
    this.prefixes = this.directory + slotBytes * (2 * this.groupCount + Math.ceil(this.keyCount / KEYS_PER_SLOT));
    this.entries = this.prefixOf(this.groupCount);
    checkStored(this.keyCount > 0 && this.entries < bytes.length, 'a leaf ends early');
  }

  /** Moves to a key, or with `keyCount`, past the last. */
  seek(index: number): void {
    this.index = index - (index % KEYS_PER_SLOT) - 1;
    this.groupEnd = 0;
    if (index < this.keyCount)
      this.end = this.entries + this.slot(2 * this.groupCount + Math.floor(index / KEYS_PER_SLOT));
    while (this.index < index) this.next();
  }

  /** Moves to the first key that is not below `bound`. */
  seekKey(bound: Stem): void {
    const after = firstReaching(Math.ceil(this.keyCount / KEYS_PER_SLOT), (slot) => {
      this.seek(slot * KEYS_PER_SLOT);
      return !this.isBelow(bound);
    });
    this.seek(Math.max(after - 1, 0) * KEYS_PER_SLOT);
    while (this.isBelow(bound)) this.next();
  }

  next(): void {
    if (++this.index >= this.keyCount) return;
    if (this.index >= this.groupEnd) this.findGroup();
    const { source, frame, coding } = this;
    source.position = this.end;
    const head = source.uint(2 * this.bytes.length);
    this.suffixStart = source.position;
    this.suffixEnd = this.suffixStart + (head >>> 1);
    source.position = this.suffixEnd + frame.width;
    this.count = head & 1 ? source.uint(8 * source.remaining) : 1;
    const size = head & 1 && coding.idBytes === undefined ? source.count() : (this.count - 1) * (coding.idBytes ?? 0);
    this.start = source.position;
    this.end = this.start + size;
    checkStored(this.end <= this.bytes.length && this.count > 0 && this.count <= 8 * size + 1, 'a leaf ends early');
    this.first = frame.base + readFixed(this.bytes, this.suffixEnd, frame.width);
  }

  /** Whether it is on a key, and that is below `bound` if there is one. */
  isBelow(bound: Stem | undefined): boolean {
    if (this.index >= this.keyCount || bound === undefined) return this.index < this.keyCount;
    const split = this.prefixEnd - this.prefixStart;
    const length = split + this.suffixEnd - this.suffixStart;
    for (let at = 0; at < length && at < bound.length; at++) {
      const byte = this.bytes[at < split ? this.prefixStart + at : this.suffixStart + at - split];
      if (byte !== bound.charCodeAt(at)) return byte < bound.charCodeAt(at);
    }
    return length < bound.length;
  }

  key(): Stem {
    const prefix = this.bytes.toString('latin1', this.prefixStart, this.prefixEnd);
    return prefix + this.bytes.toString('latin1', this.suffixStart, this.suffixEnd);
  }

  /** Appends the key's ids, ascending. */
  readIds(ids: number[] = []): number[] {
    ids.push(this.first);
    if (this.count > 1) this.coding.read(this, ids);
    return ids;
  }

  idsBackward(): number[] {
    const ids: number[] = [];
    return this.count > 1 && this.coding.readBackward?.(this, ids) ? ids : this.readIds().reverse();
  }

  holds(key: Stem, id: number): boolean {
    this.seekKey(key);
    if (this.index === this.keyCount || this.key() !== key) return false;
    return this.coding.holds?.(this, id) ?? this.readIds().includes(id);
  }

  decode(): LeafContent {
    const postings = new Postings();
    for (this.seek(0); this.index < this.keyCount; this.next()) {
      postings.keys.push(this.key());
      postings.ends.push(this.readIds(postings.ids).length);
    }
    const groups = Array.from({ length: this.groupCount }, (_, group) => ({
      start: this.startOf(group),
      end: this.startOf(group + 1),
      length: this.prefixOf(group + 1) - this.prefixOf(group),
    }));
    const ordered = groups.every(({ start, end, length }, at) => start < end && length >= 0 && (at > 0 || start === 0));
    checkStored(ordered, 'the prefixes of a leaf are out of order');
    return { postings, layout: { frame: this.frame, coding: this.coding, groups, slotBytes: this.slotBytes } };
  }

  private findGroup(): void {
    const after = firstReaching(this.groupCount, (group) => this.startOf(group) > this.index);
    this.groupEnd = this.startOf(after);
    this.prefixStart = this.prefixOf(Math.max(after - 1, 0));
    this.prefixEnd = this.prefixOf(after);
  }

  private startOf(group: number): number {
    return group < this.groupCount ? this.slot(2 * group) : this.keyCount;
  }

  private prefixOf(group: number): number {
    return this.prefixes + (group === 0 ? 0 : this.slot(2 * group - 1));
  }

  private slot(at: number): number {
    return readFixed(this.bytes, this.directory + at * this.slotBytes, this.slotBytes);
  }
}
