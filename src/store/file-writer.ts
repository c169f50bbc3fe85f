// Writes a file from front to back.
import type { NotesBlock } from '../arrow/notes.js';
import { type Evidence, mergeEvidence, NO_EVIDENCE, withDeclared } from '../columns/evidence.js';
import { type AppendBlock, type BlockPlace, sealBlocks } from './block.js';
import { type Description, encodeDescription } from './description.js';
import { fileHead, fileTail } from './envelope.js';
import { encodeRoot } from './root.js';
import { type Directory, encodeDirectory } from './segment-blocks.js';
import type { StoredOrder } from './stored-order.js';
import type { Transcoding } from './transcoding.js';
import { buildTree, type TreeEntry } from './tree.js';

/** A segment's blocks, which do not depend on where they will lie. Lengths are of whole blocks. */
export interface EncodedSegment {
  number: number;
  /** The pieces, the segment block, the pages, the summary. */
  blocks: Uint8Array;
  pieces: { length: number; entries: number }[];
  headLength: number;
  pages: { length: number; rows: number }[];
  summaryLength: number;
  originalBytes: number;
  evidence: Evidence[];
  columnBytes: number[];
  /** The part of those that is in the segment block and in pieces, and the part in pieces. */
  tableBytes: number[];
  pieceBytes: number[];
}

/** Returns its entry for the tree of directories. */
export function appendDirectory(directory: Directory, append: AppendBlock): TreeEntry {
  const { pages } = directory;
  const rows = pages.reduce((sum, page) => sum + page.rows, 0);
  return { ...append('directory', encodeDirectory(directory)), weights: [1, rows, pages.length] };
}

/** Appends the directory of a segment whose blocks lie at `start`. */
export function placeSegment(
  segment: EncodedSegment,
  start: number,
  append: AppendBlock,
): { pieces: TreeEntry[]; directory: TreeEntry } {
  let [offset, rows] = [start, 0];
  const next = (length: number): BlockPlace => {
    offset += length;
    return { offset: offset - length, length };
  };
  const pieces = segment.pieces.map(({ length, entries }) => ({ ...next(length), weights: [entries] }));
  const head = next(segment.headLength);
  const pages = segment.pages.map((page) => {
    rows += page.rows;
    return { ...next(page.length), firstRow: rows - page.rows, rows: page.rows };
  });
  const origin = { number: segment.number, firstPage: 0, firstRow: 0, pages: pages.length };
  const summary = next(segment.summaryLength);
  return { pieces, directory: appendDirectory({ segment: head, summary, origin, pages }, append) };
}

export class FileWriter {
  bytes = 0;
  rows = 0;
  pages = 0;
  originalBytes = 0;
  evidence: Evidence[] = [];
  private readonly write: (bytes: Uint8Array) => Promise<void>;
  private readonly squeeze: (bytes: Uint8Array) => Uint8Array;
  private description: BlockPlace = { offset: 0, length: 0 };
  private readonly directories: TreeEntry[] = [];
  private readonly pieces: TreeEntry[] = [];
  private readonly notes: TreeEntry[] = [];
  private readonly unwritten: Uint8Array[] = [];

  constructor(write: (bytes: Uint8Array) => Promise<void>, squeeze: (bytes: Uint8Array) => Uint8Array) {
    this.write = write;
    this.squeeze = squeeze;
  }

  async begin(description: Description): Promise<void> {
    this.append(fileHead());
    this.description = this.appendBlock('description', this.squeeze(encodeDescription(description)));
    this.originalBytes = description.preamble.length;
    this.evidence = description.names.map((_, column) =>
      withDeclared(NO_EVIDENCE, description.dialect.declared?.get(column) ?? {}),
    );
    await this.flush();
  }

  async add(segment: EncodedSegment): Promise<void> {
    const { pieces, directory } = placeSegment(segment, this.append(segment.blocks).offset, this.appendBlock);
    this.pieces.push(...pieces);
    this.directories.push(directory);
    this.rows += directory.weights[1];
    this.pages += segment.pages.length;
    this.originalBytes += segment.originalBytes;
    segment.evidence.forEach((evidence, column) => {
      this.evidence[column] = mergeEvidence(this.evidence[column] ?? NO_EVIDENCE, evidence);
    });
    await this.flush();
  }

  async addNotes(blocks: readonly NotesBlock[]): Promise<void> {
    for (const { rows, payload } of blocks)
      this.notes.push({ ...this.appendBlock('notes', this.squeeze(payload)), weights: [rows] });
    await this.flush();
  }

  async finish(order: StoredOrder, transcoding?: Transcoding): Promise<void> {
    const { description, originalBytes, evidence } = this;
    const [directories, pieces, notes] = [this.directories, this.pieces, this.notes].map((entries) =>
      buildTree(entries, this.appendBlock),
    );
    const parts = { description, originalBytes, evidence, directories, pieces, order, transcoding, notes };
    const root = encodeRoot({ ...parts, indexes: [], edits: undefined });
    this.append(fileTail(this.appendBlock('root', this.squeeze(root)).length));
    await this.flush();
  }

  private readonly appendBlock: AppendBlock = (kind, payload) => this.append(sealBlocks([[kind, payload]]));

  private append(bytes: Uint8Array): BlockPlace {
    this.unwritten.push(bytes);
    this.bytes += bytes.length;
    return { offset: this.bytes - bytes.length, length: bytes.length };
  }

  private async flush(): Promise<void> {
    for (const bytes of this.unwritten.splice(0)) await this.write(bytes);
  }
}
