// A page costs only its own rows, but many rows hang on each of the blocks around the pages. Parity lets `repair`
// mend a damaged spot in those. They are laid end to end, cut into rows of equal width, and the rows are XORed.
//
//   | blocks: uint | each: its length: uint, the bytes from its end to the next, or to this block: uint |
//   | length of the root that follows this block, and is covered last, or 0: uint | the parity |
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import { BLOCK_KINDS, BLOCK_OVERHEAD, type BlockPlace, kindOfByte, MAX_BLOCK_BYTES, sealBlocks } from './block.js';
import { fileTail } from './envelope.js';

const GROUP_BYTES = 16 * 1024 * 1024;
/** The parity takes one byte for this many of its group. */
const SHARE = 512;
const MIN_WIDTH = 16;

/** XORs into `parity` bytes that begin at `position` of all that it covers. */
export function fold(parity: Uint8Array, bytes: Uint8Array, position: number): void {
  for (let at = 0, column = position % parity.length; at < bytes.length; column = 0)
    while (column < parity.length && at < bytes.length) parity[column++] ^= bytes[at++];
}

/** The blocks that the parity block at `place` covers, in order. */
export function decodeParity(payload: Uint8Array, place: BlockPlace): { covered: BlockPlace[]; parity: Uint8Array } {
  const source = new ByteReader(payload);
  const listed = source.list(() => ({ length: source.uint(MAX_BLOCK_BYTES), gap: source.uint() }));
  let offset = place.offset - listed.reduce((sum, { length, gap }) => sum + length + gap, 0);
  const covered = listed.map(({ length, gap }) => {
    offset += length + gap;
    return { offset: offset - length - gap, length };
  });
  const rootLength = source.uint(MAX_BLOCK_BYTES);
  if (rootLength > 0) covered.push({ offset: place.offset + place.length, length: rootLength });
  const sound = source.remaining > 0 && covered.every(({ length }) => length >= BLOCK_OVERHEAD);
  checkStored(sound, 'it does not list what it covers');
  return { covered, parity: source.raw(source.remaining) };
}

/** The payload of a parity block that precedes a root, once another root takes that one's place. */
export function withOtherRoot(payload: Uint8Array, place: BlockPlace, old: Uint8Array, root: Uint8Array): Uint8Array {
  const { covered, parity: before } = decodeParity(payload, place);
  const position = covered.slice(0, -1).reduce((sum, { length }) => sum + length, 0);
  const parity = new Uint8Array(before);
  for (const bytes of [old, root]) fold(parity, bytes, position);
  const list = payload.subarray(0, payload.length - parity.length - new ByteWriter().uint(old.length).finish().length);
  return new ByteWriter().raw(list).uint(root.length).raw(parity).finish();
}

/** Passes blocks on to a file, and adds the parity blocks. */
export class ParityWriter {
  private readonly put: (bytes: Uint8Array) => BlockPlace;
  private covered: { offset: number; bytes: Uint8Array }[] = [];
  private start: number;
  private end: number;

  constructor(put: (bytes: Uint8Array) => BlockPlace, start: number) {
    this.put = put;
    this.start = this.end = start;
  }

  /** Takes whole blocks. A group ends only after a directory, so a segment's blocks stay together. */
  add(blocks: Uint8Array): BlockPlace {
    const place = this.put(blocks);
    const view = Buffer.from(blocks.buffer, blocks.byteOffset, blocks.length);
    for (let at = 0, length = 0; at + BLOCK_OVERHEAD <= view.length; at += length) {
      const kind = kindOfByte(view[at]);
      length = view.readUInt32LE(at + 1) + BLOCK_OVERHEAD;
      if (kind !== undefined && kind !== 'page' && kind !== 'index')
        this.covered.push({ offset: place.offset + at, bytes: new Uint8Array(view.subarray(at, at + length)) });
    }
    this.end = place.offset + place.length;
    if (view[0] === BLOCK_KINDS.directory && this.end - this.start >= GROUP_BYTES) this.closeGroup();
    return place;
  }

  /** Ends a state of the file. */
  addRoot(payload: Uint8Array): void {
    const root = sealBlocks([['root', payload]]);
    this.closeGroup(root);
    this.put(root);
    const tail = this.put(fileTail(root.length));
    this.start = this.end = tail.offset + tail.length;
  }

  /** Forgets what was added after `end`. */
  rewind(end: number): void {
    this.covered = this.covered.filter(({ offset }) => offset < end);
    [this.start, this.end] = [Math.min(this.start, end), end];
  }

  private closeGroup(root: Uint8Array = new Uint8Array()): void {
    const { covered, end } = this;
    const out = new ByteWriter().uint(covered.length);
    covered.forEach(({ offset, bytes }, at) => {
      out.uint(bytes.length).uint((covered[at + 1]?.offset ?? end) - offset - bytes.length);
    });
    const all = [...covered.map(({ bytes }) => bytes), root];
    const total = all.reduce((sum, bytes) => sum + bytes.length, 0);
    const allowed = Math.max(Math.floor(Math.min(end - this.start, GROUP_BYTES) / SHARE), MIN_WIDTH);
    const parity = new Uint8Array(Math.min(total, allowed));
    let position = 0;
    for (const bytes of all) {
      fold(parity, bytes, position);
      position += bytes.length;
    }
    const place = this.put(sealBlocks([['parity', out.uint(root.length).raw(parity).finish()]]));
    this.covered = [];
    this.start = this.end = place.offset + place.length;
  }
}
