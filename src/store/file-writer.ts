// Writes a file from front to back. The root block, squeezed, comes last:
//
//   | place of the description | original bytes: uint | columns: uint | each: evidence: uint, places: uint |
//   | tree of directory blocks, weighing 1, rows and pages | tree of pieces, weighing their entries | the order |
//   | the original's encoding | if there are notes, their tree, weighing their rows |
import type { NotesBlock } from '../arrow/notes.js';
import { ByteWriter } from '../bytes/writer.js';
import { type Evidence, mergeEvidence, NO_EVIDENCE, withDeclared } from '../columns/evidence.js';
import { type BlockKind, type BlockPlace, sealBlocks, writePlace } from './block.js';
import { type Description, encodeDescription } from './description.js';
import { fileHead, fileTail } from './envelope.js';
import { encodeDirectory } from './segment-blocks.js';
import { type StoredOrder, writeOrder } from './stored-order.js';
import { type Transcoding, writeTranscoding } from './transcoding.js';
import { type TreeEntry, writeTree } from './tree.js';

/** A segment's blocks, which do not depend on where they will lie. Lengths are of whole blocks. */
export interface EncodedSegment {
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

  constructor(write: (bytes: Uint8Array) => Promise<void>, squeeze: (bytes: Uint8Array) => Uint8Array) {
    this.write = write;
    this.squeeze = squeeze;
  }

  async begin(description: Description): Promise<void> {
    await this.append(fileHead());
    this.description = await this.appendBlock('description', this.squeeze(encodeDescription(description)));
    this.originalBytes = description.preamble.length;
    this.evidence = description.names.map((_, column) =>
      withDeclared(NO_EVIDENCE, description.dialect.declared?.get(column) ?? {}),
    );
  }

  async add(segment: EncodedSegment): Promise<void> {
    let { offset } = await this.append(segment.blocks);
    const next = (length: number): BlockPlace => {
      offset += length;
      return { offset: offset - length, length };
    };
    for (const { length, entries } of segment.pieces) this.pieces.push({ ...next(length), weights: [entries] });
    const head = next(segment.headLength);
    let rows = 0;
    const pages = segment.pages.map((page) => {
      rows += page.rows;
      return { ...next(page.length), firstRow: rows - page.rows, rows: page.rows };
    });
    const directory = await this.appendBlock(
      'directory',
      encodeDirectory({ segment: head, pages, summary: next(segment.summaryLength) }),
    );
    this.directories.push({ ...directory, weights: [1, rows, pages.length] });
    this.rows += rows;
    this.pages += pages.length;
    this.originalBytes += segment.originalBytes;
    segment.evidence.forEach((evidence, column) => {
      this.evidence[column] = mergeEvidence(this.evidence[column] ?? NO_EVIDENCE, evidence);
    });
  }

  async addNotes(blocks: readonly NotesBlock[]): Promise<void> {
    for (const { rows, payload } of blocks)
      this.notes.push({ ...(await this.appendBlock('notes', this.squeeze(payload))), weights: [rows] });
  }

  async finish(order: StoredOrder, transcoding?: Transcoding): Promise<void> {
    const root = writePlace(new ByteWriter(), this.description).uint(this.originalBytes).uint(this.evidence.length);
    for (const { seen, places } of this.evidence) root.uint(seen).uint(places);
    for (const entries of [this.directories, this.pieces])
      await writeTree(root, entries, (node) => this.appendBlock('node', node));
    writeOrder(root, order);
    writeTranscoding(root, transcoding);
    if (this.notes.length > 0) await writeTree(root, this.notes, (node) => this.appendBlock('node', node));
    const { length } = await this.appendBlock('root', this.squeeze(root.finish()));
    await this.append(fileTail(length));
  }

  private appendBlock(kind: BlockKind, payload: Uint8Array): Promise<BlockPlace> {
    return this.append(sealBlocks([[kind, payload]]));
  }

  private async append(bytes: Uint8Array): Promise<BlockPlace> {
    const place = { offset: this.bytes, length: bytes.length };
    this.bytes += bytes.length;
    await this.write(bytes);
    return place;
  }
}
