// Writes a file from front to back.
import type { NotesBlock } from '../arrow/notes.js';
import { type Evidence, mergeEvidence, NO_EVIDENCE, withDeclared } from '../columns/evidence.js';
import type { AppendBlock, BlockPlace } from './block.js';
import { BlockWriter } from './block-writer.js';
import { type Description, encodeDescription } from './description.js';
import { encodeOutline } from './outline.js';
import { encodeRoot, type Root } from './root.js';
import { type Directory, encodeDirectory } from './segment-blocks.js';
import { INPUT_ORDER, type StoredOrder } from './stored-order.js';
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

/** What leads to a segment whose blocks lie at `start`. */
export function layOutSegment(segment: EncodedSegment, start: number): { pieces: TreeEntry[]; directory: Directory } {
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
  return { pieces, directory: { segment: head, summary, origin, pages } };
}

/** What is known of the whole table, given the evidence so far and the length of the text so far. */
export type Outlook = (evidence: readonly Evidence[], textBytes: number) => Pick<Root, 'order' | 'transcoding'>;

export class FileWriter {
  rows = 0;
  pages = 0;
  originalBytes = 0;
  evidence: Evidence[] = [];
  private readonly blocks: BlockWriter;
  private readonly squeeze: (bytes: Uint8Array) => Uint8Array;
  private description: BlockPlace = { offset: 0, length: 0 };
  private readonly directories: TreeEntry[] = [];
  private readonly pieces: TreeEntry[] = [];
  private readonly notes: TreeEntry[] = [];
  private settled = false;
  /** Tells when the table needs a new outline. One with nothing declared, sorted or transcoded needs none. */
  private outlined: string | undefined = JSON.stringify([INPUT_ORDER, undefined]);

  constructor(write: (bytes: Uint8Array) => Promise<void>, squeeze: (bytes: Uint8Array) => Uint8Array) {
    this.blocks = new BlockWriter(write);
    this.squeeze = squeeze;
  }

  get bytes(): number {
    return this.blocks.bytes;
  }

  async begin(description: Description): Promise<void> {
    this.description = this.blocks.block('description', this.squeeze(encodeDescription(description)));
    this.originalBytes = description.preamble.length;
    this.evidence = description.names.map((_, column) =>
      withDeclared(NO_EVIDENCE, description.dialect.declared?.get(column) ?? {}),
    );
    if (description.typed || description.dialect.declared?.size) this.outlined = undefined;
    await this.blocks.flush();
  }

  /** Fixes the columns' types, whatever the segments show. */
  settle(evidence: readonly Evidence[]): void {
    [this.evidence, this.settled, this.outlined] = [[...evidence], true, undefined];
  }

  async add(segment: EncodedSegment, outlook?: Outlook): Promise<void> {
    const { blocks } = this;
    this.originalBytes += segment.originalBytes;
    for (const [column, evidence] of this.settled ? [] : segment.evidence.entries())
      this.evidence[column] = mergeEvidence(this.evidence[column] ?? NO_EVIDENCE, evidence);
    if (outlook) this.outline(outlook(this.evidence, this.originalBytes));
    const { pieces, directory } = layOutSegment(segment, blocks.append(segment.blocks).offset);
    const entry = appendDirectory(directory, blocks.block);
    this.pieces.push(...pieces);
    this.directories.push(entry);
    this.rows += entry.weights[1];
    this.pages += segment.pages.length;
    await blocks.flush();
  }

  async addNotes(notes: readonly NotesBlock[]): Promise<void> {
    for (const { rows, payload } of notes)
      this.notes.push({ ...this.blocks.block('notes', this.squeeze(payload)), weights: [rows] });
    await this.blocks.flush();
  }

  async finish(order: StoredOrder, transcoding?: Transcoding): Promise<void> {
    const { blocks, description, originalBytes, evidence } = this;
    if (this.directories.length > 1) blocks.repeatShared();
    const [directories, pieces, notes] = [this.directories, this.pieces, this.notes].map((entries) =>
      buildTree(entries, blocks.block),
    );
    const parts = { description, originalBytes, evidence, directories, pieces, order, transcoding, notes };
    await blocks.finish(this.squeeze(encodeRoot({ ...parts, indexes: [], edits: undefined })));
  }

  private outline({ order, transcoding }: ReturnType<Outlook>): void {
    const gist = JSON.stringify([order, transcoding?.encoding]);
    if (gist === this.outlined) return;
    this.outlined = gist;
    const outline = { evidence: this.evidence, settled: this.settled, order, encoding: transcoding?.encoding };
    this.blocks.block('outline', this.squeeze(encodeOutline(outline)));
  }
}
