import type { PartVector } from '../key-part.js';

const FIRST_CAPACITY = 256;
const RECORD_HEAD = 12;

/** FNV-1a, stirred so that its high bits are as good as its low ones. */
export function hashOfPart({ bytes, offsets }: PartVector, row: number): number {
  let hash = 0x811c9dc5;
  for (let at = offsets[row]; at < offsets[row + 1]; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** A hash table from parts to places, which keeps no object for a key. */
export class PartTable {
  /** Records end to end, each  | place: f64 | hash: u32 | part |. */
  private records = Buffer.allocUnsafe(FIRST_CAPACITY);
  /** The first record starts at 1, so that 0 marks a free slot. */
  private end = 1;
  private slots = new Uint32Array(FIRST_CAPACITY);
  private size = 0;

  /** At worst, which is just after both arrays have doubled. */
  static bytesFor(keys: number, keyBytes: number): number {
    return 2 * (RECORD_HEAD * keys + keyBytes) + 16 * keys;
  }

  /** -1 if it lacks the part. */
  get(keys: PartVector, row: number, hash: number): number {
    const record = this.slots[this.find(keys, row, hash)];
    return record === 0 ? -1 : this.records.readDoubleLE(record);
  }

  /** False if it has the part already. */
  add(keys: PartVector, row: number, hash: number, place: number): boolean {
    const { bytes, offsets } = keys;
    const slot = this.find(keys, row, hash);
    if (this.slots[slot] !== 0) return false;
    const needed = this.end + RECORD_HEAD + offsets[row + 1] - offsets[row];
    if (needed > this.records.length) this.records = Buffer.concat([this.records], 2 * needed);
    this.slots[slot] = this.end;
    this.end = this.records.writeUInt32LE(hash, this.records.writeDoubleLE(place, this.end));
    for (let at = offsets[row]; at < offsets[row + 1]; at++) this.records[this.end++] = bytes[at];
    if (2 * ++this.size > this.slots.length) this.grow();
    return true;
  }

  /** A part ends at its only zero, so no length is needed to tell two apart. */
  private find({ bytes, offsets }: PartVector, row: number, hash: number): number {
    const { slots, records } = this;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      let [ours, theirs] = [slots[slot] + RECORD_HEAD, offsets[row]];
      while (theirs < offsets[row + 1] && records[ours++] === bytes[theirs]) theirs++;
      if (theirs === offsets[row + 1]) return slot;
    }
  }

  private grow(): void {
    const slots = new Uint32Array(2 * this.slots.length);
    for (const record of this.slots) {
      if (record === 0) continue;
      let slot = this.records.readUInt32LE(record + 8) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = record;
    }
    this.slots = slots;
  }
}
