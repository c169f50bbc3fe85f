import { appendFileSync, closeSync, fsyncSync, ftruncateSync, openSync } from 'node:fs';
import type { Evidence } from '../../columns/evidence.js';
import type { Arena } from '../../kernels/arena.js';
import { squeeze } from '../../page/squeeze.js';
import { BLOCK_HEAD, BLOCK_OVERHEAD, type BlockPlace, sealBlocks } from '../../store/block.js';
import { fileTail } from '../../store/envelope.js';
import { BY, FileReader } from '../../store/file-reader.js';
import { withOtherRoot } from '../../store/parity.js';
import { encodeRoot } from '../../store/root.js';
import { descriptorSource, readRange } from '../../store/source.js';

function placeBeforeRoot({ blocks, directories, root, rootPlace }: FileReader): BlockPlace {
  const segments = directories.totals[BY.segment];
  let place: BlockPlace = segments > 0 ? directories.find(BY.segment, segments - 1) : root.description;
  for (let offset = place.offset + place.length; offset < rootPlace.offset; offset += place.length)
    place = { offset, length: readRange(blocks.source, offset, BLOCK_HEAD).readUInt32LE(1) + BLOCK_OVERHEAD };
  return place;
}

/** Gives an unpublished part the column types of the whole input, by writing its root anew. Returns its new length. */
export function retypePart(arena: Arena, path: string, evidence: Evidence[]): number {
  const descriptor = openSync(path, 'a+');
  try {
    const source = descriptorSource(descriptor, path);
    const file = new FileReader(arena.heap, source, { pages: 0, tables: 0 }, source.size, evidence);
    const old = readRange(source, file.rootPlace.offset, file.rootPlace.length);
    const root = sealBlocks([['root', squeeze(arena, encodeRoot(file.root), { level: 'default' })]]);
    const place = placeBeforeRoot(file);
    const parity = file.blocks.read(place, 'parity', (payload) => withOtherRoot(payload, place, old, root));
    ftruncateSync(descriptor, place.offset);
    appendFileSync(descriptor, Buffer.concat([sealBlocks([['parity', parity]]), root, fileTail(root.length)]));
    fsyncSync(descriptor);
    return source.measure();
  } finally {
    closeSync(descriptor);
  }
}
