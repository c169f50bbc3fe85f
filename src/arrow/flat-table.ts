import { checkArrow } from './malformed.js';

/** A FlatBuffers table. The `flatbuffers` package checks no offsets, so it only writes here. */
export class FlatTable {
  private readonly bytes: Buffer;
  private readonly start: number;
  private readonly slots: number;

  /** `pointer` is the place of the offset that leads to the table; 0 for the root. */
  constructor(bytes: Uint8Array, pointer = 0) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.start = this.follow(pointer);
    this.slots = this.start - this.read(this.start, 4);
  }

  /** A signed integer of `size` bytes. */
  int(slot: number, size: number, missing = 0): number {
    const place = this.placeOf(slot);
    return place === 0 ? missing : this.read(place, size);
  }

  table(slot: number): FlatTable | undefined {
    const place = this.placeOf(slot);
    return place === 0 ? undefined : new FlatTable(this.bytes, place);
  }

  tables(slot: number): FlatTable[] {
    return this.items(slot, 4).map((place) => new FlatTable(this.bytes, place));
  }

  blob(slot: number): Buffer {
    const { first, count } = this.vector(slot, 1);
    return this.bytes.subarray(first, first + count);
  }

  /** The place of each item of a vector, for `read`. */
  items(slot: number, size: number): number[] {
    const { first, count } = this.vector(slot, size);
    return Array.from({ length: count }, (_, index) => first + size * index);
  }

  read(place: number, size: number): number {
    this.checkRange(place, size);
    return size === 8 ? Number(this.bytes.readBigInt64LE(place)) : this.bytes.readIntLE(place, size);
  }

  private vector(slot: number, size: number): { first: number; count: number } {
    const place = this.placeOf(slot);
    if (place === 0) return { first: 0, count: 0 };
    const start = this.follow(place);
    const count = this.read(start, 4) >>> 0;
    this.checkRange(start + 4, count * size);
    return { first: start + 4, count };
  }

  private placeOf(slot: number): number {
    const entry = 4 + 2 * slot;
    const offset = entry < (this.read(this.slots, 2) & 0xffff) ? this.read(this.slots + entry, 2) & 0xffff : 0;
    return offset && this.start + offset;
  }

  private follow(pointer: number): number {
    return pointer + (this.read(pointer, 4) >>> 0);
  }

  private checkRange(place: number, size: number): void {
    checkArrow(place >= 0 && place + size <= this.bytes.length, 'an offset leads outside its metadata');
  }
}
