// The root block, squeezed. It may end before any of the last three parts, if those are empty.
//
//   | place of the description | original bytes: uint | columns: uint | each: evidence: uint, places: uint |
//   | tree of directory blocks, weighing 1, rows and pages | tree of pieces, weighing their entries | the order |
//   | the original's encoding | tree of notes, weighing their rows | the catalog of indexes | the edits |
//
//   edits:  | next segment, id and row number: uint | ended: u8 | tree of id runs | tree of number runs | open tables |
import type { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Evidence } from '../columns/evidence.js';
import type { Extent } from '../encodings/reading.js';
import { checkStored } from '../errors.js';
import { type BlockPlace, readPlace, writePlace } from './block.js';
import { readCatalog, type StoredIndex, writeCatalog } from './catalog.js';
import { readEvidence, writeEvidence } from './segment-blocks.js';
import { readOrder, type StoredOrder, writeOrder } from './stored-order.js';
import { readTranscoding, type Transcoding, writeTranscoding } from './transcoding.js';
import { EMPTY_TREE, readTreeTop, type TreeTop, writeTreeTop } from './tree.js';

/** What a file needs once its rows have been changed. */
export interface Edits {
  nextSegment: number;
  nextId: number;
  nextNumber: number;
  /** The last row is known to have a line end. */
  ended: boolean;
  /** The rows' ids in stored order. */
  ids: TreeTop;
  /** In a numbered file, the numbers that are in use, ascending. */
  numbers: TreeTop;
  /** For each column, the dimension table that new strings are added to. It may have no extents. */
  tables: Extent[][];
}

export interface Root {
  description: BlockPlace;
  /** Of the stored text, which is the original unless there is a `transcoding`. */
  originalBytes: number;
  evidence: Evidence[];
  directories: TreeTop;
  pieces: TreeTop;
  order: StoredOrder;
  transcoding: Transcoding | undefined;
  notes: TreeTop;
  indexes: StoredIndex[];
  edits: Edits | undefined;
}

function writeEdits(out: ByteWriter, { nextSegment, nextId, nextNumber, ended, ids, numbers, tables }: Edits): void {
  out.uint(nextSegment).uint(nextId).uint(nextNumber).byte(Number(ended));
  for (const tree of [ids, numbers]) writeTreeTop(out, tree);
  out.uint(tables.length);
  for (const extents of tables) {
    out.uint(extents.length);
    for (const { first, count } of extents) out.uint(first).uint(count);
  }
}

function readEdits(source: ByteReader): Edits {
  return {
    nextSegment: source.uint(),
    nextId: source.uint(),
    nextNumber: source.uint(),
    ended: source.choice([false, true]),
    ids: readTreeTop(source, 1),
    numbers: readTreeTop(source, 1),
    tables: source.list(() => source.list(() => ({ first: source.uint(), count: source.uint() }))),
  };
}

export function encodeRoot(root: Root): Uint8Array {
  const { evidence, notes, indexes, edits } = root;
  const out = writePlace(new ByteWriter(), root.description).uint(root.originalBytes);
  writeEvidence(out, evidence);
  for (const tree of [root.directories, root.pieces]) writeTreeTop(out, tree);
  writeOrder(out, root.order);
  writeTranscoding(out, root.transcoding);
  if (edits || indexes.length > 0 || notes.entries.length > 0) writeTreeTop(out, notes);
  if (edits || indexes.length > 0) writeCatalog(out, indexes);
  if (edits) writeEdits(out, edits);
  return out.finish();
}

export function decodeRoot(source: ByteReader): Root {
  const root = {
    description: readPlace(source),
    originalBytes: source.uint(),
    evidence: readEvidence(source),
    directories: readTreeTop(source, 3),
    pieces: readTreeTop(source, 1),
    order: readOrder(source),
    transcoding: readTranscoding(source),
    notes: source.remaining > 0 ? readTreeTop(source, 1) : EMPTY_TREE,
    indexes: source.remaining > 0 ? readCatalog(source) : [],
    edits: source.remaining > 0 ? readEdits(source) : undefined,
  };
  checkStored(
    [root.order, ...root.indexes].every(({ key }) => key.flat().every((column) => column < root.evidence.length)),
    'its key is not among its columns',
  );
  return root;
}
