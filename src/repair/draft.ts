// Copies pages, and the blocks that they need, into a new file. Nothing is encoded again.
import { ByteWriter } from '../bytes/writer.js';
import { MAX_TABLE_STRINGS } from '../encodings/text/dimension.js';
import { checkStored } from '../errors.js';
import { squeeze } from '../page/squeeze.js';
import type { AppendBlock, BlockKind, BlockPlace } from '../store/block.js';
import { BlockWriter } from '../store/block-writer.js';
import type { PageName } from '../store/change.js';
import { appendDirectory } from '../store/file-writer.js';
import { encodeOutline } from '../store/outline.js';
import { encodeRoot, type Root } from '../store/root.js';
import { type Origin, writeColumnBytes } from '../store/segment-blocks.js';
import { buildTree, type TreeEntry } from '../store/tree.js';
import type { Facts } from './facts.js';
import { type FoundSegment, keyOf, type Remains } from './remains.js';

export interface DraftPlan {
  /** In stored order. Each one's block and its segment's are sound. */
  pages: readonly PageName[];
  /** Unless it is undefined, lost strings up to this many are made empty. Otherwise reading one fails. */
  strings: number | undefined;
  rest(append: AppendBlock): Pick<Root, 'originalBytes' | 'transcoding' | 'edits'>;
}

interface Run {
  segment: FoundSegment;
  origin: Origin;
  /** The segment's summary is of no use, or gone. */
  unbounded: boolean;
  pages: PageName[];
}

const MAX_LOST_STRINGS = 2 ** 28;

/** Pages that follow each other in their segment share a directory. */
function runsOf({ segments }: Remains, pages: readonly PageName[]): Run[] {
  const unplaced = new Set(
    pages
      .filter(({ segment, firstRow, rows }) => {
        const own = segments.get(segment);
        return own?.pages === undefined || (rows > 0 && !own.indexes.has(firstRow));
      })
      .map(({ segment }) => segment),
  );
  const runs: Run[] = [];
  for (const page of pages) {
    const { segment: number, firstRow } = page;
    const [run, segment] = [runs.at(-1), segments.get(number) as FoundSegment];
    const last = run?.pages.at(-1);
    if (run && last?.segment === number && last.firstRow + last.rows === firstRow) {
      run.pages.push(page);
      continue;
    }
    const firstPage = unplaced.has(number) ? Math.min(firstRow, 1) : (segment.indexes.get(firstRow) ?? 0);
    const origin = { number, firstRow, firstPage, pages: segment.pages ?? 0 };
    runs.push({ segment, origin, unbounded: unplaced.has(number) || !segment.summary, pages: [page] });
  }
  // Such a run must not pass for a whole segment, which is held to its checksum.
  for (const { origin, pages: own } of runs)
    if (unplaced.has(origin.number)) origin.pages = origin.firstPage + own.length + 1;
  return runs;
}

export class Draft {
  private readonly remains: Remains;
  private readonly facts: Facts;
  private readonly blocks: BlockWriter;
  private readonly pieces: TreeEntry[] = [];
  private readonly written = new Map<number, { segment: BlockPlace; summary: BlockPlace }>();
  private piecesDone = 0;
  private strings = 0;

  constructor(remains: Remains, facts: Facts, write: (bytes: Uint8Array) => Promise<void>) {
    this.remains = remains;
    this.facts = facts;
    this.blocks = new BlockWriter(write);
  }

  async write({ pages, strings, rest }: DraftPlan): Promise<void> {
    const { blocks, facts } = this;
    const description = this.copy('description', facts.descriptionPlace);
    blocks.block('outline', this.squeeze(encodeOutline(facts)));
    const entries: TreeEntry[] = [];
    for (const run of runsOf(this.remains, pages)) {
      this.copyPieces(run.segment.block.offset, strings !== undefined);
      entries.push(this.copyRun(run));
      await blocks.flush();
    }
    this.copyPieces(Infinity, strings !== undefined);
    this.fillStrings(strings ?? 0, true);
    const copied = facts.notes.map((entry) => ({ ...this.copy('notes', entry), weights: entry.weights }));
    if (this.written.size > 1) blocks.repeatShared();
    const [directories, pieces, notes] = [entries, this.pieces, copied].map((list) => buildTree(list, blocks.block));
    const { evidence, order } = facts;
    const root = { description, evidence, order, directories, pieces, notes, indexes: [], ...rest(blocks.block) };
    await blocks.finish(this.squeeze(encodeRoot(root)));
  }

  private squeeze(bytes: Uint8Array): Uint8Array {
    return squeeze(this.remains.arena, bytes, { level: 'default' });
  }

  private copy(kind: BlockKind, place: BlockPlace): BlockPlace {
    return this.blocks.block(kind, this.remains.payload(place));
  }

  /** Each goes before the first segment that it lay before. */
  private copyPieces(before: number, readable: boolean): void {
    const { pieces } = this.remains;
    // The copy of a lost piece lies at the file's end, so the next one tells where it belongs.
    const isDue = (at: number): boolean => pieces.slice(at, at + 2).some(({ offset }) => offset < before);
    for (; isDue(this.piecesDone); this.piecesDone++) {
      const piece = pieces[this.piecesDone];
      this.fillStrings(piece.first, readable);
      this.pieces.push({ ...this.copy('piece', piece), weights: [piece.count] });
      this.strings += piece.count;
    }
  }

  /** Pages refer to strings by their numbers, so lost ones keep their places. */
  private fillStrings(end: number, readable: boolean): void {
    checkStored(end - this.strings <= MAX_LOST_STRINGS, 'its dimension tables have impossible numbers');
    while (this.strings < end) {
      const count = Math.min(end - this.strings, MAX_TABLE_STRINGS);
      const out = new ByteWriter();
      if (readable)
        out
          .uint(this.strings)
          .uint(count)
          .uint(0)
          .byte(0)
          .raw(this.squeeze(Buffer.alloc(count, '\n')));
      this.pieces.push({ ...this.blocks.block('piece', out.finish()), weights: [count] });
      this.strings += count;
    }
  }

  private copySummary({ segment, unbounded, pages }: Run): BlockPlace {
    if (segment.summary && !unbounded) return this.copy('summary', segment.summary);
    const columns = segment.head.evidence.length + Number(segment.head.storage === 'numbered');
    const bytes = pages.reduce((sum, page) => sum + (this.remains.pages.get(keyOf(page))?.length ?? 0), 0);
    return this.blocks.block(
      'summary',
      this.squeeze(writeColumnBytes(new Array(columns).fill(bytes / columns)).finish()),
    );
  }

  /** Only a whole segment has its summary right after its pages, which is how a later repair knows one. */
  private copyRun(run: Run): TreeEntry {
    const { origin } = run;
    const names = run.pages.filter(({ rows }) => rows > 0);
    const known = this.written.get(origin.number);
    const segment = known?.segment ?? this.copy('segment', run.segment.block);
    const early = known?.summary ?? (names.length === origin.pages ? undefined : this.copySummary(run));
    const pages = names.map((name) => ({
      ...this.copy('page', this.remains.pages.get(keyOf(name)) as BlockPlace),
      firstRow: name.firstRow - origin.firstRow,
      rows: name.rows,
    }));
    const summary = early ?? this.copySummary(run);
    this.written.set(origin.number, { segment, summary });
    return appendDirectory({ segment, summary, origin, pages }, this.blocks.block);
  }
}
