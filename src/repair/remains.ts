// What the sound blocks say of each segment, whichever commit they belong to.
import { ByteReader } from '../bytes/reader.js';
import { MAX_TABLE_STRINGS } from '../encodings/text/dimension.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { unsqueeze } from '../page/squeeze.js';
import type { BlockKind, BlockPlace } from '../store/block.js';
import { BlockReader } from '../store/block-reader.js';
import type { PageName } from '../store/change.js';
import { unlessDamaged } from '../store/failure.js';
import { type Directory, decodeDirectory, readSegmentHead, type SegmentHead } from '../store/segment-blocks.js';
import { payloadOf, type SoundBlock, type SoundBlocks } from './sound-blocks.js';

export interface FoundSegment {
  block: BlockPlace;
  head: Omit<SegmentHead, 'lead'>;
  /** It has no rows. */
  onlyLead: boolean;
  summary?: BlockPlace;
  /** How many pages it was written with, and by its first row each one's place among them. */
  pages?: number;
  indexes: Map<number, number>;
}

export interface FoundPiece extends BlockPlace {
  first: number;
  count: number;
}

export function keyOf({ segment, firstRow, rows }: PageName): string {
  return `${segment} ${firstRow} ${rows}`;
}

export class Remains {
  readonly found: SoundBlocks;
  readonly reader: BlockReader;
  readonly arena = new Arena(new Heap());
  readonly segments = new Map<number, FoundSegment>();
  /** By `keyOf`. */
  readonly pages = new Map<string, BlockPlace>();
  /** By their offsets. */
  readonly directories = new Map<number, Directory>();
  /** They ascend, and do not overlap. */
  readonly pieces: FoundPiece[];

  constructor(found: SoundBlocks) {
    this.found = found;
    this.reader = new BlockReader(found.source, found.source.size);
    for (const [at, part] of found.parts.entries()) if (part.kind === 'segment') this.addSegment(part, at);
    for (const { page, ...place } of this.all('page'))
      if (page?.rows && !this.pages.has(keyOf(page))) this.pages.set(keyOf(page), place);
    const summaries = new Map(this.all('summary').map((block) => [block.offset, block]));
    for (const block of this.all('directory')) this.addDirectory(block, summaries);
    this.pieces = this.listPieces();
  }

  all(kind: BlockKind): SoundBlock[] {
    return this.found.parts.filter((part): part is SoundBlock => part.kind === kind);
  }

  payload(place: BlockPlace): Buffer {
    return payloadOf(this.found, place);
  }

  /** Undefined if it makes no sense. */
  read<T>(place: BlockPlace, parse: (bytes: ByteReader) => T): T | undefined {
    return unlessDamaged(() => parse(new ByteReader(this.payload(place))));
  }

  readSqueezed<T>(place: BlockPlace, parse: (bytes: ByteReader) => T): T | undefined {
    return unlessDamaged(() => parse(new ByteReader(unsqueeze(this.arena, this.payload(place)))));
  }

  /** The latest block of a kind that makes sense. */
  latest<T>(kind: BlockKind, parse: (bytes: ByteReader) => T): { place: BlockPlace; value: T } | undefined {
    for (const place of this.all(kind).reverse()) {
      const value = this.readSqueezed(place, parse);
      if (value !== undefined) return { place, value };
    }
    return undefined;
  }

  /** Pages that run unbroken from a segment block to a summary are the whole segment, and need no directory. */
  private addSegment(block: SoundBlock, at: number): void {
    const { parts } = this.found;
    const read = this.readSqueezed(block, readSegmentHead);
    if (read === undefined || this.segments.has(read.number)) return;
    const { lead, ...head } = read;
    const onlyLead = head.storage === 'lines' && lead.length === head.originalBytes;
    const indexes = new Map<number, number>();
    let [next, row] = [parts[at + 1], 0];
    while (
      next?.kind === 'page' &&
      next.page?.segment === head.number &&
      next.page.firstRow === row &&
      next.page.rows > 0
    ) {
      indexes.set(row, indexes.size);
      row += next.page.rows;
      next = parts[at + 1 + indexes.size];
    }
    const whole = next?.kind === 'summary' && (row > 0 || onlyLead);
    this.segments.set(head.number, {
      block,
      head,
      onlyLead,
      indexes,
      ...(whole && { summary: next, pages: indexes.size }),
    });
  }

  private addDirectory(block: SoundBlock, summaries: ReadonlyMap<number, BlockPlace>): void {
    const directory = this.read(block, decodeDirectory);
    if (directory === undefined) return;
    this.directories.set(block.offset, directory);
    const { origin } = directory;
    const segment = this.segments.get(origin.number);
    if (segment === undefined) return;
    segment.pages = origin.pages;
    // Bytes may have been lost or added before it.
    const summary = summaries.get(directory.summary.offset + segment.block.offset - directory.segment.offset);
    if (summary?.length === directory.summary.length) segment.summary = summary;
    for (const [index, { firstRow }] of directory.pages.entries())
      segment.indexes.set(origin.firstRow + firstRow, origin.firstPage + index);
  }

  private listPieces(): FoundPiece[] {
    const all = this.all('piece').flatMap(
      (block) =>
        this.read(block, (head) => ({ ...block, first: head.uint(), count: head.uint(MAX_TABLE_STRINGS) })) ?? [],
    );
    const pieces: FoundPiece[] = [];
    for (const piece of all.sort((a, b) => a.first - b.first)) {
      const last = pieces.at(-1);
      if (piece.count > 0 && piece.first >= (last ? last.first + last.count : 0)) pieces.push(piece);
    }
    return pieces;
  }
}
