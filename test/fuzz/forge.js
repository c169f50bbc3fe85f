// Makes files whose checksums are all right, and whose contents are not.
import { ByteReader } from '../../dist/bytes/reader.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { squeeze, unsqueeze } from '../../dist/page/squeeze.js';
import { sealBlocks } from '../../dist/store/block.js';
import { fileHead, fileTail } from '../../dist/store/envelope.js';
import { decodeRoot, encodeRoot } from '../../dist/store/root.js';
import { decodeDirectory, encodeDirectory } from '../../dist/store/segment-blocks.js';
import { blocksOf } from '../damage/specimens.js';

const arena = new Arena(new Heap());
export const SQUEEZED = ['description', 'segment', 'summary', 'root', 'notes'];
export const packed = (bytes) => squeeze(arena, bytes, { level: 'fast' });
export const unpacked = (payload) => Buffer.from(unsqueeze(arena, payload));

/** Adds blocks to a copy of a file, and ends it with a new root. */
export class Forgery {
  constructor(file) {
    this.blocks = blocksOf(file);
    this.root = decodeRoot(new ByteReader(unpacked(this.blocks.findLast(({ kind }) => kind === 'root').payload)));
    this.parts = [fileHead(), file.subarray(fileHead().length)];
    this.length = file.length;
  }

  add(kind, payload) {
    const block = sealBlocks([[kind, payload]]);
    this.parts.push(block);
    this.length += block.length;
    return { offset: this.length - block.length, length: block.length };
  }

  /** Whatever led to the old block leads to the new one. The file's trees must have no nodes. */
  replace({ kind, offset }, payload) {
    const place = this.add(kind, payload);
    const { root } = this;
    const relink = (old) => (old.offset === offset ? Object.assign(old, place) : undefined);
    for (const entry of root.directories.entries) {
      const directory = decodeDirectory(
        new ByteReader(this.blocks.find((block) => block.offset === entry.offset).payload),
      );
      if ([directory.segment, directory.summary, ...directory.pages].some(relink))
        Object.assign(entry, this.add('directory', encodeDirectory(directory)));
    }
    [root.description, ...[root.directories, root.pieces, root.notes].flatMap(({ entries }) => entries)].some(relink);
    return this;
  }

  finish(payload = packed(encodeRoot(this.root))) {
    const { length } = this.add('root', payload);
    return Buffer.concat([...this.parts, fileTail(length)]);
  }
}

const EDGES = [0, 1, 2, 0x3f, 0x40, 0x41, 0x7f, 0x80, 0xfe, 0xff];
const LARGE = [
  [0xff, 0xff, 0x3f],
  [0xff, 0xff, 0xff, 0x7f],
  [0xff, 0xff, 0xff, 0xff, 0x0f],
  [0xff, 0xff, 0xff, 0x7f, 0, 0, 0, 0],
  [...Array(7).fill(0xff), 0x0f],
];

/** A few changes, likelier near the start, where lengths are. */
export function mutated(random, bytes, sameLength = false) {
  let result = Buffer.from(bytes);
  for (let changes = 1 + random.below(3); changes > 0 && result.length > 0; changes--) {
    const at = random.below(random() < 0.3 ? Math.min(result.length, 24) : result.length);
    const splice = (removed, added) =>
      Buffer.concat([result.subarray(0, at), Buffer.from(added), result.subarray(at + removed)]);
    const choice = random.below(sameLength ? 5 : 8);
    if (choice === 0) result[at] ^= 1 << random.below(8);
    else if (choice === 1) result[at] = random.pick(EDGES);
    else if (choice === 2) result[at] += random.pick([-1, 1]);
    else if (choice === 3) result[at] = random.below(256);
    else if (choice === 4) Buffer.from(random.pick(LARGE)).copy(result, at);
    else if (choice === 5) result = splice(1, random.pick(LARGE));
    else if (choice === 6) result = splice(1 + random.below(4), []);
    else result = splice(0, random.bytes(1 + random.below(4)));
  }
  return result;
}
