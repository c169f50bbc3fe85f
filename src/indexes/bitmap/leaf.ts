// A leaf lists fragments by value, and then by segment:
//
//   fragment:  | 2 * segment + 1: uint | the value's part, front-coded | rows |     if it is the leaf's first of its value
//              | 2 * segments since the last: uint | rows |                       otherwise
//   rows:      | 2 * count: uint | for each row, the offsets skipped: uint |        a RID list
//              | 2 * count + 1: uint | words skipped: uint | words: uint | u32s |   a bitmap, without its empty ends
//
// The smaller form is taken. Neither grows when a row goes, so a leaf does not.
import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import { checkStored } from '../../errors.js';
import type { Part } from '../key-part.js';
import type { RowSetBuilder } from '../row-set.js';
import type { EntryCursor, LeafFormat } from '../warehouse/entry-tree.js';
import { countBits, SEGMENT_IDS, SEGMENT_WORDS } from '../warehouse/fragment.js';
import { KeyCursor, writeKey } from '../warehouse/front-coding.js';
import type { Entry } from '../warehouse/packer.js';
import { partOfCount } from '../warehouse/parts.js';

export interface StoredFragment extends Entry {
  part: Part;
  segment: number;
  /** Its `rows`, with a character for each byte. */
  body: string;
}

export function fragmentKey(part: Part, segment: number): string {
  return part + partOfCount(segment);
}

const body = new ByteWriter();

function writeBitmap(out: ByteWriter, offsets: readonly number[]): void {
  const skipped = offsets[0] >>> 5;
  const bytes = new Uint8Array(4 * ((offsets[offsets.length - 1] >>> 5) - skipped + 1));
  for (const offset of offsets) bytes[(offset >>> 3) - 4 * skipped] |= 1 << (offset & 7);
  out.uint(2 * offsets.length + 1).uint(skipped);
  out.uint(bytes.length / 4).raw(bytes);
}

/** The offsets ascend, and there is at least one. */
export function encodeFragment(part: Part, segment: number, offsets: readonly number[]): StoredFragment {
  body.length = 0;
  body.uint(2 * offsets.length);
  for (let at = 0; at < offsets.length; at++) body.uint(at === 0 ? offsets[0] : offsets[at] - offsets[at - 1] - 1);
  const listBytes = body.length;
  if ((offsets[offsets.length - 1] - offsets[0]) / 8 < listBytes - 4) writeBitmap(body, offsets);
  const isBitmap = body.length > listBytes && body.length < 2 * listBytes;
  const bytes = isBitmap ? body.finish().toString('latin1', listBytes) : body.finish().toString('latin1', 0, listBytes);
  return { key: fragmentKey(part, segment), rows: offsets.length, part, segment, body: bytes };
}

/** Adds the ids of a fragment's `rows`. The segment's ids run from `first` up to `end`. */
export function readRows(source: ByteReader, first: number, end: number, into: RowSetBuilder): void {
  const head = source.uint();
  let left = head >>> 1;
  if (head % 2 === 0) {
    let id = first - 1;
    for (; left > 0; left--) {
      id += source.uint() + 1;
      checkStored(id < end, 'an index names a row past the last');
      into.add(id);
    }
    return;
  }
  const start = first + 32 * source.uint();
  const words = source.raw(4 * source.uint());
  for (let at = 0; at < words.length; at += 4) {
    const word = words.readInt32LE(at);
    checkStored(start + 8 * at + 31 - Math.clz32(word) < end, 'an index names a row past the last');
    into.addWord(start + 8 * at, word);
    left -= countBits(word);
  }
  checkStored(left === 0, "an index's counts of rows do not add up");
}

export class FragmentCursor implements EntryCursor<StoredFragment> {
  readonly keys = new KeyCursor();
  rows = 0;
  private readonly payload: Buffer;
  private readonly source: ByteReader;
  private readonly idLimit: number;
  private segment = 0;
  private bodyStart = 0;

  constructor(payload: Buffer, idLimit: number) {
    this.payload = payload;
    this.source = new ByteReader(payload);
    this.idLimit = idLimit;
  }

  next(): boolean {
    const { source, payload } = this;
    if (source.remaining === 0) return false;
    const step = source.uint();
    if (step % 2 === 1) this.keys.read(source);
    this.segment = step % 2 === 1 ? (step - 1) / 2 : this.segment + step / 2;
    this.bodyStart = source.position;
    const head = source.uint(2 * SEGMENT_IDS + 1);
    this.rows = head >>> 1;
    if (head % 2 === 1) {
      source.uint(SEGMENT_WORDS);
      source.raw(4 * source.uint(SEGMENT_WORDS));
    } else {
      let [at, left] = [source.position, this.rows];
      while (left > 0 && at < payload.length) left -= 1 - (payload[at++] >>> 7);
      checkStored(left === 0, 'a structure ends early');
      source.position = at;
    }
    return true;
  }

  addRows(into: RowSetBuilder): void {
    const first = this.segment * SEGMENT_IDS;
    this.source.position = this.bodyStart;
    readRows(this.source, first, Math.min(first + SEGMENT_IDS, this.idLimit), into);
  }

  entry(): StoredFragment {
    const { segment, rows, payload, bodyStart, source } = this;
    const [part, bytes] = [this.keys.key, payload.toString('latin1', bodyStart, source.position)];
    return { key: fragmentKey(part, segment), rows, part, segment, body: bytes };
  }
}

export const FRAGMENT_LEAF: LeafFormat<StoredFragment, FragmentCursor> = {
  write(out, { part, segment, body: bytes }, previous) {
    if (previous?.part === part) out.uint(2 * (segment - previous.segment));
    else writeKey(out.uint(2 * segment + 1), part, previous?.part);
    for (let at = 0; at < bytes.length; at++) out.byte(bytes.charCodeAt(at));
  },
  open: (payload, { table }) => new FragmentCursor(payload, table.idLimit),
  same: (left, right) => left.body === right.body,
};
