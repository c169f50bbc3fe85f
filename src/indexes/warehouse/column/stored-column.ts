// One column by row id: a tree of chunks, in which a chunk's key is the part of its first id.
import { checkStored, FrcError } from '../../../errors.js';
import type { Workspace } from '../../../order/workspace.js';
import { type Part, type PartRange, partAt, partOf, valueOfPart } from '../../key-part.js';
import type { IndexState, KeyedRows, KeyQuery, Search, WritingContext } from '../../kind.js';
import { type RowSet, RowSetBuilder } from '../../row-set.js';
import { NOT_THE_ROWS } from '../entry-tree.js';
import { countAllBits } from '../fragment.js';
import { partOfCount } from '../parts.js';
import { type Branch, covers, type Link, Tree } from '../tree.js';
import { buildTree, rewriteTree } from '../tree-writer.js';
import { visitById } from './by-id.js';
import { Chunk } from './chunk.js';
import { ChunkWriter, type ColumnStyle } from './chunk-writer.js';

/** An estimate of a search's rows reads this many chunks. */
const SAMPLED_CHUNKS = 8;

/** With no part, the row is deleted. */
interface RowEdit {
  key: string;
  id: number;
  part?: Part;
}

export function buildColumn(
  context: WritingContext,
  style: ColumnStyle,
  rows: Iterable<KeyedRows>,
): Promise<IndexState> {
  return buildTree(context, async (emit) => {
    const writer = new ChunkWriter(context, style, emit);
    await visitById(context.workspace, rows, (id, part) => writer.add(id, part));
    writer.finish();
  });
}

export class StoredColumn extends Tree {
  private last: { leaf: Branch; chunk: Chunk } | undefined;

  chunkOf(leaf: Branch): Chunk {
    if (this.last?.leaf === leaf) return this.last.chunk;
    const { blocks, table } = this.context;
    const chunk = blocks.read(leaf.place, (payload) => {
      const read = new Chunk(payload, table.idLimit);
      const inPlace = [read.first, read.first + read.slots - 1].every((id) => covers(leaf, partOfCount(id)));
      checkStored(inPlace, "an index's chunks are out of order");
      return read;
    });
    this.last = { leaf, chunk };
    return chunk;
  }

  /** Quickest when one id is near the last. */
  chunkWith(id: number): Chunk {
    if (this.last?.chunk.has(id)) return this.last.chunk;
    const leaf = this.leafOf(partOfCount(id));
    const chunk = leaf && this.chunkOf(leaf);
    if (chunk?.has(id)) return chunk;
    throw new FrcError('corrupt', `the index has no row with the id ${id}`);
  }

  /** `match` gives a bit for each of a chunk's slots. */
  rowsWhere(match: (chunk: Chunk) => Int32Array): RowSet {
    const found = new RowSetBuilder();
    for (const leaf of this.leaves()) {
      const chunk = this.chunkOf(leaf);
      const mask = match(chunk);
      for (let at = 0; at < mask.length; at++) found.addWord(chunk.first + 32 * at, mask[at]);
    }
    return found.finish();
  }

  search([ranges]: KeyQuery): Search | undefined {
    return ranges && { rows: this.estimate(ranges), exact: true, run: () => this.rowsWhere((at) => at.match(ranges)) };
  }

  async checkRows(workspace: Workspace, rows: Iterable<KeyedRows>): Promise<void> {
    let count = 0;
    await visitById(workspace, rows, (id, part) => {
      checkStored(this.chunkWith(id).valueOfRow(id) === valueOfPart(part), NOT_THE_ROWS);
      count++;
    });
    checkStored(count === this.rows, NOT_THE_ROWS);
    for (const leaf of this.leaves()) {
      const chunk = this.chunkOf(leaf);
      const known = countAllBits(chunk.codes.match([{ start: 1n, end: chunk.coding.highest + 1n }]));
      checkStored(known === leaf.rows && chunk.ids().length === known, NOT_THE_ROWS);
      await workspace.pause();
    }
  }

  change(context: WritingContext, style: ColumnStyle, removed: Float64Array, added: KeyedRows): Promise<IndexState> {
    const edits = new Map<number, RowEdit>();
    for (const id of removed) edits.set(id, { key: partOfCount(id), id });
    for (const [row, id] of added.ids.entries())
      edits.set(id, { key: partOfCount(id), id, part: partAt(added.columns[0], row) });
    return rewriteTree(context, this, [...edits.values()], (leaf, own) =>
      leaf && own.every(({ part }) => part === undefined)
        ? this.deleteRows(context, leaf, own)
        : this.recode(context, style, leaf, own),
    );
  }

  private estimate(ranges: readonly PartRange[]): number {
    const ranks = Array.from({ length: SAMPLED_CHUNKS }, (_, at) => ((at + 0.5) * this.rows) / SAMPLED_CHUNKS);
    let [found, seen] = [0, 0];
    for (const leaf of new Set(ranks.map((rank) => this.leafAt(rank)))) {
      if (leaf === undefined) return 0;
      found += countAllBits(this.chunkOf(leaf).match(ranges));
      seen += leaf.rows;
    }
    return seen === this.rows ? found : Math.max(Math.round((found * this.rows) / seen), 1);
  }

  private deleteRows(context: WritingContext, leaf: Branch, edits: readonly RowEdit[]): Link[] {
    const [chunk, ids, rows] = [this.chunkOf(leaf), edits.map(({ id }) => id), leaf.rows - edits.length];
    checkStored(rows >= 0 && ids.every((id) => chunk.has(id)), NOT_THE_ROWS);
    return rows > 0 ? [{ key: leaf.key, rows, place: context.write(chunk.without(ids)) }] : [];
  }

  /** The frame or dictionary is made anew, so a value outside the old one is nothing special. */
  private recode(
    context: WritingContext,
    style: ColumnStyle,
    leaf: Branch | undefined,
    edits: readonly RowEdit[],
  ): Link[] {
    const chunk = leaf && this.chunkOf(leaf);
    const parts = new Map<number, Part | undefined>();
    if (chunk) for (const id of chunk.ids()) parts.set(id, partOf(chunk.valueOfRow(id)));
    for (const { id, part } of edits) parts.set(id, part);
    const links: Link[] = [];
    const writer = new ChunkWriter(context, style, (link) => links.push(link));
    for (const id of Float64Array.from(parts.keys()).sort()) {
      const part = parts.get(id);
      if (part !== undefined) writer.add(id, part);
    }
    writer.finish();
    return links;
  }
}
