import type { DimensionTable, Extent } from '../encodings/reading.js';
import { checkStored } from '../errors.js';
import { Arena } from '../kernels/arena.js';
import type { Address, Heap } from '../kernels/heap.js';
import { decodePiece } from '../page/piece.js';
import type { BlockReader } from './block-reader.js';
import type { Tree } from './tree.js';

/** A span for each code; address 0 where its piece is not loaded yet. */
interface LoadedTable {
  spans: Address;
  capacity: number;
  texts: (string | undefined)[] | undefined;
  list: { entries: readonly string[]; empty: number };
}

/** What a string costs beyond its characters, roughly. */
const STRING_BYTES = 24;

/** Loads the pieces of dimension tables as codes need them. Segments that share a table share its spans. */
export class DimensionCache {
  private readonly arena: Arena;
  private readonly blocks: BlockReader;
  private readonly tree: Tree;
  /** Both by their first entry. */
  private readonly pieces = new Map<number, Address>();
  private readonly tables = new Map<number, LoadedTable>();
  private textBytes = 0;

  constructor(heap: Heap, blocks: BlockReader, tree: Tree) {
    this.arena = new Arena(heap);
    this.blocks = blocks;
    this.tree = tree;
  }

  get bytes(): number {
    return this.arena.bytes + this.textBytes;
  }

  clear(): void {
    this.pieces.clear();
    this.tables.clear();
    this.arena.release();
    this.textBytes = 0;
  }

  table(extents: readonly Extent[]): DimensionTable {
    const size = extents.reduce((sum, extent) => sum + extent.count, 0);
    const { heap, kernels } = this.arena;
    const [{ first }] = extents;
    return {
      lookUp: (codes, mask, count, out) => {
        const spans = this.tableOf(first, size).spans;
        for (let row = kernels.gatherSpans(codes, mask, 0, count, spans, size, out); row < count; ) {
          this.fill(spans, extents, Number(heap.i64[codes / 8 + row]));
          row = kernels.gatherSpans(codes, mask, row, count, spans, size, out);
        }
      },
      textOf: (code) => {
        checkStored(code >= 0 && code < size, 'a code is not in its dimension table');
        const table = this.tableOf(first, size);
        return this.textsOf(table)[code] ?? this.decode(table, extents, code);
      },
      list: () => {
        const table = this.tableOf(first, size);
        if (table.list.entries.length < size) {
          const texts = this.textsOf(table);
          const entries = Array.from({ length: size }, (_, code) => texts[code] ?? this.decode(table, extents, code));
          // Users get this very array, and sorting it would change what later scans give.
          table.list = { entries: Object.freeze(entries), empty: entries.indexOf('') };
        }
        return table.list;
      },
      texts: () => this.textsOf(this.tableOf(first, size)),
    };
  }

  private textsOf(table: LoadedTable): (string | undefined)[] {
    if (table.texts === undefined) {
      table.texts = new Array(table.capacity).fill(undefined);
      this.textBytes += 8 * table.capacity;
    }
    return table.texts;
  }

  private decode(table: LoadedTable, extents: readonly Extent[], code: number): string {
    const { heap } = this.arena;
    const span = table.spans / 4 + 2 * code;
    if (heap.u32[span] === 0) this.fill(table.spans, extents, code);
    if (heap.u32[span + 1] === 0) return '';
    const text = heap.u8.toString('utf8', heap.u32[span], heap.u32[span] + heap.u32[span + 1]);
    this.textsOf(table)[code] = text;
    this.textBytes += STRING_BYTES + 2 * text.length;
    return text;
  }

  private tableOf(first: number, size: number): LoadedTable {
    let table = this.tables.get(first);
    if (table === undefined || table.capacity < size) {
      // A shared table grows from segment to segment.
      const capacity = table === undefined ? size : 2 * size;
      table = { spans: this.arena.zeroed(8 * capacity), capacity, texts: undefined, list: { entries: [], empty: -1 } };
      this.tables.set(first, table);
    }
    return table;
  }

  /** Fills in the span of `code`, and those around it that the same piece holds. */
  private fill(spans: Address, extents: readonly Extent[], code: number): void {
    let base = 0;
    let index = 0;
    while (index < extents.length && base + extents[index].count <= code) base += extents[index++].count;
    checkStored(code >= 0 && index < extents.length, `code ${code} is not in its dimension table`);
    const { first, count } = extents[index];
    const piece = this.tree.find(0, first + code - base);
    const [start, entries] = [piece.starts[0], piece.weights[0]];
    const strings =
      this.pieces.get(start) ??
      this.blocks.read(piece, 'piece', (payload) => decodePiece(this.arena, payload, start, entries));
    this.pieces.set(start, strings);
    const [from, to] = [Math.max(first, start), Math.min(first + count, start + entries)];
    this.arena.heap.u8.copyWithin(
      spans + 8 * (base + from - first),
      strings + 8 * (from - start),
      strings + 8 * (to - start),
    );
  }
}
